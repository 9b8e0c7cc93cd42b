/** Small panels in a corner of a stage: a close-up, and a lifetime that rises to meet its bound. */
import { Camera } from "./camera.js";
import { amount } from "./dom.js";
import { fontOf, paint, TURN } from "./layers.js";

/** @typedef {import("./layers.js").Brush} Brush @typedef {{lifetime: number[], bound: number[], unit: string}} ProgressCurves */

/** @param {Brush} brush @param {number} width @param {number} height @param {() => void} paintInside */
function paintInset({ context, camera, palette }, width, height, paintInside) {
  const traceFrame = () => {
    context.beginPath();
    context.roundRect(0, 0, width, height, 8);
  };
  context.save();
  context.translate(camera.width - width - 10, camera.height - height - 10);
  context.fillStyle = palette.paper;
  traceFrame();
  context.fill();
  context.clip();
  paintInside();
  Object.assign(context, { strokeStyle: palette.muted, lineWidth: 3 });
  traceFrame();
  context.stroke();
  context.restore();
}

/** Paints a title on a strip that hides the marks beneath it. @param {Brush} brush @param {string} title @param {number} width */
function paintInsetTitle({ context, palette }, title, width) {
  context.fillStyle = palette.paper;
  context.fillRect(0, 0, width, 25);
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(12) });
  context.fillText(title, 9, 18, width - 16);
}

/** @param {Brush} brush @param {import("./camera.js").Bounds} bounds @param {import("./layers.js").MapLayer[]} layers */
export function paintCloseUp(brush, bounds, layers) {
  const { context, camera, palette } = brush;
  const side = Math.min(camera.width, camera.height) * 0.31;
  const lens = new Camera().fit(bounds, side, side);
  const enlarged = layers
    .filter(({ kind }) => !["gaps", "discs", "labels"].includes(kind))
    .map((layer) => ({ ...layer, size: (layer.size ?? 1) * (layer.kind === "grid" ? 1.5 : 1.6) }));
  paintInset(brush, side, side, () => {
    paint({ context, camera: lens, palette }, enlarged);
    paintInsetTitle(brush, `Close-up, ${Math.round(lens.scale / camera.scale)}×`, side);
  });
}

/**
 * @typedef {object} FarView
 * @property {string} title
 * @property {import("./camera.js").Bounds} bounds
 * @property {number} width of its squares
 * @property {import("./layers.js").MapLayer[]} layers
 */

/** The map's own cuts, spaced as in the theorem and seen from afar. @param {Brush} brush @param {FarView} view @param {import("./layers.js").MapLayer[]} onTheMap */
export function paintFarView(brush, { title, bounds, width, layers }, onTheMap) {
  const { context, camera, palette } = brush;
  const side = Math.max(Math.min(camera.width, camera.height) * 0.31, 112);
  const lens = new Camera().fit(bounds, side, side);
  const cuts = onTheMap
    .filter(({ kind }) => kind === "grid" || kind === "hexagons")
    .map((cut) => ({ ...cut, radius: width, size: 1.2 }));
  paintInset(brush, side, side, () => {
    paint({ context, camera: lens, palette }, [...layers, ...cuts]);
    paintInsetTitle(brush, title, side);
  });
}

/** Paint both curves, up to the frame on show. @param {Brush} brush @param {ProgressCurves} curves @param {number} frame */
export function paintCurves(brush, { lifetime, bound, unit }, frame) {
  const { context, camera, palette } = brush;
  const width = Math.max(camera.width * 0.27, 150);
  const [height, type] = [width * 0.62, Math.max(12, width / 17)];
  const x = (/** @type {number} */ index) => 12 + ((width - 24) * index) / Math.max(bound.length - 1, 1);
  const y = (/** @type {number} */ value) => height - 10 - ((height - 3 * type - 16) * value) / bound[0];
  const curves = {
    Bound: { values: bound, colour: palette.trouble },
    Lifetime: { values: lifetime, colour: palette.ink },
  };
  paintInset(brush, width, height, () => {
    for (const [line, [name, { values, colour }]] of Object.entries(curves).entries()) {
      Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 2, font: fontOf(type) });
      context.fillText(`${name} ${amount(values[frame], unit)}`, 10, (line + 1) * (type + 3) + 2);
      context.beginPath();
      for (const [index, value] of values.slice(0, frame + 1).entries()) context.lineTo(x(index), y(value));
      context.stroke();
      context.beginPath();
      context.arc(x(frame), y(values[frame]), 3.5, 0, TURN);
      context.fill();
    }
  });
}
