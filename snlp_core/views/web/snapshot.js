// @ts-check
/** A map or a chart with its caption and legend, as a PNG or an SVG file. The same painters draw both. */
import { element } from "./dom.js";
import { contextOf, fontOf, inGroup } from "./layers.js";
import { paintSwatch, SWATCH } from "./legend.js";
import { SvgContext } from "./svg_context.js";

/**
 * @typedef {object} Figure
 * @property {string} name what it is, in a word or two
 * @property {string} description
 * @property {number} width
 * @property {number} height without the caption and the legend
 * @property {import("./dom.js").Palette} palette
 * @property {(context: CanvasRenderingContext2D) => void} paint
 * @property {string} caption
 * @property {import("./layers.js").MapLayer[]} legend
 */

const PICTURE_WIDTH = 1920;
const FIGURE_MARGIN = 12;
const LEGEND_LINE = 22;
const LEGEND_TYPE = 13;
const CAPTION_TYPE = 15;
/** Room for a program that sets the text in a wider font. */
const TEXT_SLACK = 1.06;

/** Break a text into lines, within a word only if it must. @param {CanvasRenderingContext2D} context @param {string} text @param {number} width */
export function linesOf(context, text, width) {
  const fits = (/** @type {string} */ line) => context.measureText(line.trim()).width * TEXT_SLACK <= width;
  const lines = [""];
  for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? [word] : [...word]))) {
    if (lines.at(-1) && !fits(lines.at(-1) + piece)) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}

/** Place the caption's lines and the legend's entries beneath the picture. @param {CanvasRenderingContext2D} context @param {Figure} figure */
function layOutFigure(context, { width, height, caption, legend }) {
  const room = width - 2 * FIGURE_MARGIN;
  context.font = fontOf(CAPTION_TYPE);
  const captionLines = linesOf(context, caption, room);
  context.font = fontOf(LEGEND_TYPE);
  let left = 0;
  let top = height + 8 + captionLines.length * LEGEND_LINE;
  let bottom = top;
  const entries = legend.map((layer) => {
    const lines = linesOf(context, layer.label ?? "", room - SWATCH - 5);
    const wide =
      SWATCH + 5 + TEXT_SLACK * Math.max(0, ...lines.map((line) => context.measureText(line).width));
    if (left + wide > room) [left, top] = [0, bottom];
    const entry = { layer, lines, left: FIGURE_MARGIN + left, top };
    left += wide + 14;
    bottom = Math.max(bottom, top + lines.length * LEGEND_LINE);
    return entry;
  });
  return { captionLines, entries, height: Math.ceil(bottom + 4) };
}

/** @param {CanvasRenderingContext2D} context @param {Figure} figure @param {ReturnType<typeof layOutFigure>} layout */
function paintFigure(context, figure, layout) {
  const { width, height, palette } = figure;
  context.fillStyle = palette.paper;
  context.fillRect(0, 0, width, layout.height);
  inGroup(context, figure.name, () => {
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    figure.paint(context);
  });
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(CAPTION_TYPE) });
  for (const [row, line] of layout.captionLines.entries())
    context.fillText(line, FIGURE_MARGIN, height + 19 + row * LEGEND_LINE);
  context.font = fontOf(LEGEND_TYPE);
  inGroup(context, "Legend", () => {
    for (const { layer, lines, left, top } of layout.entries) {
      context.save();
      context.translate(left, top);
      paintSwatch(context, layer, palette);
      for (const [row, line] of lines.entries()) context.fillText(line, SWATCH + 5, 13.5 + row * LEGEND_LINE);
      context.restore();
    }
  });
}

function blankSvg() {
  const ruler = contextOf(element("canvas"));
  const svg = new SvgContext((text, font) => Object.assign(ruler, { font }).measureText(text).width);
  return /** @type {SvgContext & CanvasRenderingContext2D} */ (svg);
}

/** Return the height that the caption and the legend add in SVG. @param {Figure} figure */
export function footerHeightOf(figure) {
  return layOutFigure(blankSvg(), figure).height - figure.height;
}

/** Return the text of the figure's SVG file. @param {Figure} figure */
export function svgOf(figure) {
  const context = blankSvg();
  const layout = layOutFigure(context, figure);
  paintFigure(context, figure, layout);
  return context.toSvg(figure.width, layout.height, figure.description);
}

/** Return the figure as a PNG file's data URL. @param {Figure} figure */
function pngOf(figure) {
  const canvas = element("canvas");
  const context = contextOf(canvas);
  const layout = layOutFigure(context, figure);
  const zoom = PICTURE_WIDTH / figure.width;
  Object.assign(canvas, { width: PICTURE_WIDTH, height: Math.floor(layout.height * zoom) });
  context.scale(zoom, zoom);
  paintFigure(context, figure, layout);
  return canvas.toDataURL("image/png");
}

/** @param {string} name @param {"png" | "svg"} format @param {string} content a PNG's data URL, or an SVG's text */
export function downloadPicture(name, format, content) {
  const href =
    format === "svg" ? URL.createObjectURL(new Blob([content], { type: "image/svg+xml" })) : content;
  element("a", { href, download: `snlp-${name.toLowerCase().replace(/\W+/g, "-")}.${format}` }).click();
  // Some browsers read the file only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Figure} figure @param {"png" | "svg"} format */
export function saveFigure(figure, format) {
  downloadPicture(figure.name, format, format === "svg" ? svgOf(figure) : pngOf(figure));
}
