/** A still map, or one with frames to step through. Clicks go back to Python as places. */
import { element, setText } from "./dom.js";
import { paintCloseUp, paintCurves } from "./insets.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { Surface } from "./surface.js";
import { Transport } from "./transport.js";

/**
 * @typedef {import("./layers.js").Layer} Layer
 * @typedef {{layers: Layer[], caption: string, name: string, notable: boolean, shared?: number}} Frame
 * @typedef {object} Scene
 * @property {import("./camera.js").Bounds} bounds
 * @property {string} unit
 * @property {string} description
 * @property {Layer[]} under
 * @property {Frame[]} frames
 * @property {Layer[][]} shared layers that many frames have in common
 * @property {Layer[]} over
 * @property {number} frame
 * @property {string} identity the frame on show is kept for as long as this stays the same
 * @property {{xy: number[], texts: string[]} | null} tips
 * @property {import("./camera.js").Bounds | null} closeUp
 * @property {import("./insets.js").Curves | null} curves
 * @property {number[] | null} handle a point that can be dragged
 * @property {boolean} clickable
 */

export class Stage {
  legend = new Legend();
  caption = element("div", { class: "caption", "aria-live": "polite" });
  frame = 0;
  /** @type {number[] | null} */
  dragged = null;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.root = root;
    this.scene = /** @type {Scene} */ ({});
    const pick = (/** @type {{x: number, y: number}} */ { x, y }) =>
      send("pick", { x, y, at: performance.now() });
    this.surface = new Surface(this.legend, (brush) => this.paint(brush), {
      tap: (at) => this.scene.clickable && pick(at),
      hover: (at) => this.hover(at),
      grab: (at) => this.grab(at, pick),
    });
    this.transport = new Transport(
      (time) => this.showFrame(Math.floor(time)),
      () => send("frame", { frame: this.frame, at: performance.now() }),
    );
    this.transport.listenForKeys(root, signal);
    this.surface.root.append(this.caption);
    root.append(this.surface.root, this.transport.root, this.legend.root);
    document.addEventListener("snlp-step", (event) => this.stepAsSlide(/** @type {CustomEvent} */ (event)), {
      signal,
    });
    signal.addEventListener("abort", () => this.surface.destroy());
  }

  /** @param {Scene} scene @param {import("./dom.js").Palette} palette */
  update(scene, palette) {
    const isNew = scene.identity !== this.scene.identity;
    const count = scene.frames.length;
    this.scene = scene;
    this.dragged = null;
    this.frame = Math.max(Math.min(this.frame, count - 1), 0);
    this.surface.canvas.style.cursor = scene.clickable ? "pointer" : "grab";
    this.transport.load(count > 1 ? count - 0.001 : 0, [...scene.frames.keys()], Math.min(count * 0.9, 40));
    this.transport.seek(isNew ? scene.frame : this.transport.time);
    const everyFrame = [...scene.shared.flat(), ...scene.frames.flatMap((frame) => frame.layers)];
    this.legend.show([...scene.under, ...everyFrame, ...scene.over], palette);
    this.surface.show(scene, palette);
  }

  /** @param {number} index */
  showFrame(index) {
    const frame = this.scene.frames[index];
    if (index !== this.frame) this.surface.redraw();
    this.frame = index;
    this.root.dataset.frame = String(index);
    this.transport.say(frame?.name ?? "");
    setText(this.caption, frame?.caption ?? "");
  }

  /** In a presentation the clicker visits the notable frames before it turns the page. @param {CustomEvent} event */
  stepAsSlide(event) {
    const notable = [...this.scene.frames.keys()].filter((index) => this.scene.frames[index].notable);
    this.transport.seek(this.frame);
    if (this.transport.step(event.detail, notable)) event.preventDefault();
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    const { under, frames, shared, over, closeUp, curves } = this.scene;
    const frame = frames[this.frame];
    const layers = [...under, ...(shared[frame?.shared ?? -1] ?? []), ...(frame?.layers ?? []), ...over];
    if (this.dragged) layers.push({ kind: "marks", xy: this.dragged, tone: "ink", size: 7, fill: 0.5 });
    paint(brush, layers);
    if (closeUp) paintCloseUp(brush, closeUp, layers);
    if (curves) paintCurves(brush, curves, this.frame);
  }

  /** @param {import("./gestures.js").Touchpoint | null} at */
  hover(at) {
    const { tips } = this.scene;
    this.surface.tell(
      at,
      at && tips ? tips.texts[this.surface.camera.nearest(tips.xy, at.left, at.top)] : "",
    );
  }

  /** @param {import("./gestures.js").Touchpoint} at @param {(place: {x: number, y: number}) => void} drop */
  grab(at, drop) {
    if (this.surface.camera.nearest(this.scene.handle ?? [], at.left, at.top, 3 * at.reach) < 0) return null;
    const move = (/** @type {{x: number, y: number}} */ { x, y }) => {
      this.dragged = [x, y];
      this.surface.redraw();
    };
    return { move, drop };
  }
}
