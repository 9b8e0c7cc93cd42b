/** The legend. Each swatch is its own layer in miniature, so the two cannot disagree. */
import { Camera } from "./camera.js";
import { element } from "./dom.js";
import { ON_THE_CIRCLE } from "./footprints.js";
import { contextOf, paint } from "./layers.js";

export const SWATCH = 18;
const SWATCH_SHARPNESS = 4;
const SWATCH_FAN = [0.7, 5.6, ON_THE_CIRCLE, ON_THE_CIRCLE];

/** @param {CanvasRenderingContext2D} context @param {import("./layers.js").MapLayer} layer @param {import("./dom.js").Palette} palette */
export function paintSwatch(context, layer, palette) {
  const camera = Object.assign(new Camera(), { width: SWATCH, height: SWATCH });
  const xy = { segments: [-7, -4, 7, 4], gaps: [] }[String(layer.kind)] ?? [0, 0];
  const radius = { discs: 7.5, grid: 20, hexagons: 16 }[String(layer.kind)];
  const size = layer.size && Math.min(layer.size, 5.5);
  const fill = layer.kind === "discs" && layer.fill ? Math.max(layer.fill, 0.3) : layer.fill;
  const rings = [[-7, -6, 7, -6, 7, 6, -7, 6]];
  const { kind, tone, stroke, dashed, shape, texts } = layer;
  context.save();
  context.beginPath();
  context.rect(0, 0, SWATCH, SWATCH);
  context.clip();
  paint({ context, camera, palette }, [
    {
      kind,
      tone,
      stroke,
      dashed,
      shape,
      texts,
      xy,
      radius,
      size,
      fill,
      rings,
      fans: layer.fans && [SWATCH_FAN],
    },
  ]);
  context.restore();
}

/** @param {import("./layers.js").MapLayer} layer @param {import("./dom.js").Palette} palette */
function swatchOf(layer, palette) {
  const canvas = element("canvas", { width: SWATCH * SWATCH_SHARPNESS, height: SWATCH * SWATCH_SHARPNESS });
  const context = contextOf(canvas);
  context.scale(SWATCH_SHARPNESS, SWATCH_SHARPNESS);
  paintSwatch(context, layer, palette);
  return canvas;
}

export class Legend {
  root = element("div", { class: "legend" });
  /** One layer for each label. @type {import("./layers.js").MapLayer[]} */
  entries = [];
  shown = "";

  /** @param {import("./layers.js").MapLayer[]} layers @param {import("./dom.js").Palette} palette */
  show(layers, palette) {
    const labelled = new Map(layers.flatMap((layer) => (layer.label ? [[layer.label, layer]] : [])));
    const signature = [...labelled.keys(), palette.paper].join();
    if (signature === this.shown) return;
    this.shown = signature;
    this.entries = [...labelled.values()];
    const entries = [...labelled].map(([label, layer]) =>
      element("span", {}, swatchOf(layer, palette), label),
    );
    this.root.replaceChildren(...entries);
  }
}
