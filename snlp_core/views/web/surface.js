/** A map's canvas with its camera, zoom buttons, scale bar and tooltip. Its owner paints the content. */
import { Camera } from "./camera.js";
import { amount, element, iconButton } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { contextOf, fontOf } from "./layers.js";
import { saveButton } from "./save_menu.js";
import { Underlay } from "./underlay.js";

export class Surface {
  camera = new Camera();
  canvas = element("canvas", { class: "map", role: "img", tabindex: 0 });
  tooltip = element("div", { class: "tooltip", hidden: "" });
  underlay = new Underlay(() => this.redraw());
  root = element("div", { class: "surface" }, this.canvas, this.underlay.root, this.tooltip);
  /** @type {import("./camera.js").Bounds} */
  bounds = [0, 0, 1, 1];
  unit = "";
  /** It comes with the first scene. */
  palette = /** @type {import("./dom.js").Palette} */ ({});
  userMovedCamera = false;
  pendingFrame = 0;
  /** What a saved picture says beneath the map. */
  caption = () => "";
  /** The charts that are saved with the same button. @type {() => (() => import("./snapshot.js").Figure)[]} */
  charts = () => [];

  /**
   * @param {import("./legend.js").Legend} legend
   * @param {(brush: import("./layers.js").Brush) => void} paintContent
   * @param {import("./gestures.js").Handlers} handlers
   */
  constructor(legend, paintContent, handlers) {
    this.legend = legend;
    this.paintContent = paintContent;
    this.onFit = () => this.fit();
    const buttons = [
      iconButton("plus", "Zoom in", () => this.zoom(1.5)),
      iconButton("minus", "Zoom out", () => this.zoom(1 / 1.5)),
      iconButton("fit", "Fit to view", () => this.onFit()),
      saveButton(() => [() => this.figure, ...this.charts()]),
    ];
    this.root.append(element("div", { class: "map-buttons" }, ...buttons));
    listenForGestures(this, handlers);
    this.resizing = new ResizeObserver(() => this.resize());
    this.resizing.observe(this.canvas);
  }

  /**
   * The camera stays where the user put it unless the bounds are new.
   * @param {{bounds: import("./camera.js").Bounds, unit: string, description: string, beneath?: import("./underlay.js").Beneath}} scene
   * @param {import("./dom.js").Palette} palette
   */
  show({ bounds, unit, description, beneath = {} }, palette) {
    this.underlay.show(beneath);
    const isNew = bounds.join() !== this.bounds.join();
    Object.assign(this, { bounds, unit, palette });
    this.describe(description);
    if (isNew) this.fit();
    else this.redraw();
  }

  /** @param {string} words what the map shows now */
  describe(words) {
    if (this.canvas.ariaLabel !== words) this.canvas.setAttribute("aria-label", words);
  }

  fit() {
    this.userMovedCamera = false;
    this.resize();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.camera.zoom(factor);
    this.cameraMoved();
  }

  cameraMoved() {
    this.userMovedCamera = true;
    this.redraw();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !height) return;
    if (this.userMovedCamera) Object.assign(this.camera, { width, height });
    else this.camera.fit(this.bounds, width, height);
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.draw();
  }

  redraw() {
    this.pendingFrame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.pendingFrame);
    this.pendingFrame = 0;
    if (this.camera.width <= 1 || !this.palette.paper) return;
    const context = contextOf(this.canvas);
    const sharpness = this.canvas.width / this.camera.width;
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    this.paintOn(context);
  }

  /** @param {CanvasRenderingContext2D} context */
  paintOn(context) {
    const { camera, palette } = this;
    context.fillStyle = palette.paper;
    context.fillRect(0, 0, camera.width, camera.height);
    const hasUnderlay = this.underlay.paint({ context, camera, palette }, context.canvas !== this.canvas);
    this.paintContent({ context, camera, palette, hasUnderlay });
    const decade = 10 ** Math.floor(Math.log10(90 / camera.scale));
    const length = decade * ([5, 2].find((factor) => factor * decade * camera.scale <= 90) ?? 1);
    Object.assign(context, { fillStyle: hasUnderlay ? palette.ink : palette.muted, font: fontOf(12) });
    context.fillRect(12, camera.height - 12, length * camera.scale, 2);
    context.fillText(amount(length, this.unit), 12, camera.height - 17);
  }

  /** The map as it is on show, to be saved. @returns {import("./snapshot.js").Figure} */
  get figure() {
    const { camera, palette } = this;
    return {
      name: "Map",
      description: this.canvas.ariaLabel ?? "",
      width: camera.width,
      height: camera.height,
      palette,
      paint: (context) => {
        this.paintOn(context);
        this.underlay.paintCredit({ context, camera, palette });
      },
      caption: this.caption(),
      legend: this.legend.entries,
    };
  }

  /** @param {import("./gestures.js").Touchpoint | null} at @param {string} [text] */
  tell(at, text) {
    this.tooltip.hidden = !at || !text;
    if (!at || !text) return;
    this.tooltip.textContent = text;
    const left = Math.max(0, Math.min(at.left + 12, this.camera.width - this.tooltip.offsetWidth - 4));
    this.tooltip.style.translate = `${left}px ${Math.max(at.top - 34, 2)}px`;
  }

  destroy() {
    this.resizing.disconnect();
    this.underlay.show({}); // It asks for no more tiles.
    cancelAnimationFrame(this.pendingFrame);
  }
}
