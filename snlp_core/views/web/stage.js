/** A still map, or one with frames to step through. Clicks go back to Python as places. */
import { inWords } from "./census.js";
import { CoverStrip, stripFigure } from "./cover_strip.js";
import { element, prefersStillness, setText } from "./dom.js";
import { paintCloseUp, paintCurves, paintFarView } from "./insets.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { loadLayers } from "./loads.js";
import { Glide, underWay } from "./motion.js";
import { Surface } from "./surface.js";
import { Transport } from "./transport.js";

/**
 * @typedef {import("./layers.js").MapLayer} MapLayer
 * @typedef {{layers: MapLayer[], caption: string, name: string, notable: boolean, spoken: string}} SceneFrame
 * @typedef {object} Scene
 * @property {import("./camera.js").Bounds} bounds
 * @property {string} unit
 * @property {string} description
 * @property {MapLayer[]} under
 * @property {SceneFrame[]} frames
 * @property {MapLayer[]} over
 * @property {number} frame
 * @property {string} identity the frame on show is kept for as long as this stays the same
 * @property {{xy: number[], texts: string[]} | null} tips
 * @property {import("./insets.js").ProgressCurves | null} curves
 * @property {number[] | null} handle a point that can be dragged
 * @property {boolean} clickable
 * @property {string} [slide] the page and the view that it is on
 * @property {boolean} [plays] whether it starts by itself
 * @property {number} [secondsAFrame]
 * @property {number[]} [durations] of the frames, if they are covers
 * @property {string} [timeUnit] of the durations
 * @property {import("./loads.js").Loads} [loads] if the frames are shifts
 * @property {import("./insets.js").FarView} [farView]
 */

const LONGEST_PLAY_SECONDS = 40;
const LONGEST_GLIDE_MILLISECONDS = 900;

export class Stage {
  legend = new Legend();
  caption = element("div", { class: "caption", "aria-live": "polite" });
  frame = 0;
  glide = new Glide();
  /** What was last painted, for whatever drives the browser. */
  drawn = { layers: /** @type {MapLayer[]} */ ([]), frame: 0 };
  /** @type {number[] | null} */
  dragged = null;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.root = Object.assign(root, { stage: this });
    this.scene = /** @type {Scene} */ ({});
    const pick = (/** @type {{x: number, y: number}} */ { x, y }) => send("pick", { x, y });
    this.surface = new Surface(this.legend, (brush) => this.paint(brush), {
      tap: (at) => this.scene.clickable && pick(at),
      hover: (at) => this.hover(at),
      grab: (at) => this.grab(at, pick),
    });
    this.surface.caption = () => this.captionNow;
    this.surface.charts = () =>
      this.strip.root.hidden ? [] : [() => stripFigure(this.scene, this.frame, this.surface.palette)];
    this.transport = new Transport(
      (time) => this.showFrame(Math.floor(time)),
      () => send("frame", { frame: this.frame }),
    );
    this.strip = new CoverStrip(
      (cover) => this.showFrame(cover ?? Math.floor(this.transport.time)),
      (cover) => {
        this.transport.scrubTo(cover);
        this.transport.onRest();
      },
    );
    this.transport.slider.before(this.strip.root);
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
    const seconds = Math.min(count * (scene.secondsAFrame ?? 0.9), LONGEST_PLAY_SECONDS);
    this.transport.load(count > 1 ? count - 0.001 : 0, [...scene.frames.keys()], seconds);
    this.strip.load(scene.durations ?? []);
    this.transport.slider.hidden = !this.strip.root.hidden;
    this.surface.show(scene, palette);
    this.transport.seek(isNew ? scene.frame : this.transport.time);
    if (isNew) {
      this.glide.finish();
      this.transport.setPlaying(Boolean(scene.plays) && count > 1 && !prefersStillness());
    }
    this.announce();
    this.showLegend(palette);
  }

  /** @param {import("./dom.js").Palette} palette */
  showLegend(palette) {
    this.legend.show(this.everyLayer, palette);
  }

  /** @param {number} index */
  showFrame(index) {
    const { frames } = this.scene;
    const before = this.frame;
    this.frame = index;
    this.root.dataset.frame = String(index);
    if (index === before) return;
    const milliseconds = (500 * this.transport.secondsToPlay) / frames.length;
    if (index === (before + 1) % frames.length && this.scene.loads)
      this.glide.start(Math.min(milliseconds, LONGEST_GLIDE_MILLISECONDS));
    else this.glide.finish();
    this.announce();
    this.surface.redraw();
  }

  /** Put into words what is on show. */
  announce() {
    const frame = this.scene.frames[this.frame];
    this.transport.say(frame?.name ?? "");
    this.strip.light(this.frame);
    // A screen reader would never finish with a caption that changes by itself.
    this.caption.ariaLive = this.transport.playing ? "off" : "polite";
    setText(this.caption, this.captionNow);
    this.surface.describe(
      inWords([this.captionNow, this.scene.description, frame?.spoken], this.layersAt(1)),
    );
  }

  get captionNow() {
    return this.scene.frames[this.frame]?.caption ?? "";
  }

  get progressNow() {
    return this.glide.progress;
  }

  get closeUp() {
    return /** @type {import("./camera.js").Bounds | null} */ (null);
  }

  /** @returns {MapLayer[]} */
  get everyLayer() {
    const { under, frames, loads, over } = this.scene;
    return [
      ...under,
      ...frames.flatMap((frame) => frame.layers),
      ...(loads ? loadLayers(loads, 0, 1) : []),
      ...over,
    ];
  }

  /** @param {number} progress from the frame before to this one @returns {MapLayer[]} */
  layersAt(progress) {
    const { under, frames, loads, over } = this.scene;
    const own = (frames[this.frame]?.layers ?? []).map((layer) => underWay(layer, progress));
    return [...under, ...own, ...(loads ? loadLayers(loads, this.frame, progress) : []), ...over];
  }

  /** Step to the next notable frame, so that a clicker visits those before it turns the page. @param {CustomEvent} event */
  stepAsSlide(event) {
    // The map of the slide before stays on show until this one's has come.
    if (event.detail.slide !== this.scene.slide) return;
    const notable = [...this.scene.frames.keys()].filter((index) => this.scene.frames[index].notable);
    this.transport.seek(this.frame);
    if (this.transport.step(event.detail.by, notable)) event.preventDefault();
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    const { closeUp } = this;
    const { curves, farView } = this.scene;
    // Asked first, so that the last picture of a glide is always its end.
    if (this.glide.progress < 1) this.surface.redraw();
    const layers = this.layersAt(this.progressNow);
    if (this.dragged) layers.push({ kind: "marks", xy: this.dragged, tone: "ink", size: 7, fill: 0.5 });
    paint(brush, layers);
    if (closeUp) paintCloseUp(brush, closeUp, layers);
    if (curves) paintCurves(brush, curves, this.frame);
    if (farView) paintFarView(brush, farView, layers);
    this.drawn = { layers, frame: this.frame };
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
