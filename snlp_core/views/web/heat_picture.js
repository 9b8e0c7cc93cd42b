// @ts-check
/** A sweep's heat maps, each with its scale, as one picture for slides. */
import { fontOf, inGroup } from "./layers.js";
import { shadeOf } from "./shades.js";

const HEAT_SIZES = { cellWidth: 58, cellHeight: 28, left: 66, top: 62, bottom: 52, right: 16 };
const HEAT_ACROSS = 3;

/** @param {import("./sweep.js").HeatMap} map @param {import("./dom.js").Palette} palette @returns {import("./snapshot.js").Figure} */
export function heatFigure(map, palette) {
  const { cellWidth, cellHeight, left, top, bottom, right } = HEAT_SIZES;
  // A small grid still leaves room for the titles.
  const width = left + Math.max(map.columns.values.length, 6) * cellWidth + right;
  const height = top + Math.max(map.rows.values.length, 6) * cellHeight + bottom;
  return {
    name: "Heat maps",
    description: `${map.measures.map(({ title }) => title).join(", ")}, by ε and δ`,
    width: width * HEAT_ACROSS,
    height: height * Math.ceil(map.measures.length / HEAT_ACROSS),
    palette,
    caption: map.site,
    legend: [],
    paint(context) {
      context.textBaseline = "middle";
      for (const [index, measure] of map.measures.entries()) {
        inGroup(context, measure.title, () => {
          context.translate(
            (index % HEAT_ACROSS) * width + left,
            Math.floor(index / HEAT_ACROSS) * height + top,
          );
          paintHeatScale(context, measure, palette, width - left - right);
          paintHeatCells(context, measure, palette);
          paintHeatAxes(context, map, palette);
        });
      }
    },
  };
}

/**
 * @param {CanvasRenderingContext2D} context @param {import("./heat_table.js").Measure} measure
 * @param {import("./dom.js").Palette} palette @param {number} width
 */
function paintHeatScale(context, { title, hint, tone, ends, cells }, palette, width) {
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(16), textAlign: "left" });
  context.fillText(title, 0, -40, width);
  if (!ends.length) return;
  context.font = fontOf(12);
  const start = context.measureText(ends[0]).width + 6;
  const star = cells.flat().some((cell) => cell?.text.endsWith("*")) ? "; * time limit" : "";
  context.fillText(ends[0], 0, -16);
  context.fillText(`${ends[1]} (${hint}${star})`, start + 86, -16, width - start - 86);
  for (let x = 0; x < 80; x += 2) {
    context.fillStyle = shadeOf(x / 78, palette, tone).background;
    context.fillRect(start + x, -22, 80 - x, 11); // Each lies over the last, which leaves no seam.
  }
}

/**
 * @param {CanvasRenderingContext2D} context @param {import("./heat_table.js").Measure} measure
 * @param {import("./dom.js").Palette} palette
 */
function paintHeatCells(context, { cells, tone }, palette) {
  const { cellWidth, cellHeight } = HEAT_SIZES;
  Object.assign(context, { font: fontOf(13), textAlign: "center" });
  for (const [line, row] of cells.toReversed().entries()) {
    for (const [column, cell] of row.entries()) {
      if (!cell) continue;
      const { background, color } = shadeOf(cell.shade, palette, tone);
      context.fillStyle = background;
      context.fillRect(column * cellWidth + 1, line * cellHeight + 1, cellWidth - 2, cellHeight - 2);
      context.fillStyle = color;
      context.fillText(cell.text, (column + 0.5) * cellWidth, (line + 0.5) * cellHeight, cellWidth - 4);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} context @param {import("./sweep.js").HeatMap} map
 * @param {import("./dom.js").Palette} palette
 */
function paintHeatAxes(context, { columns, rows }, palette) {
  const { cellWidth, cellHeight } = HEAT_SIZES;
  const foot = rows.values.length * cellHeight;
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(13), textAlign: "center" });
  for (const [column, value] of columns.values.entries())
    context.fillText(String(value), (column + 0.5) * cellWidth, foot + 12, cellWidth - 4);
  for (const [row, value] of rows.values.entries())
    context.fillText(String(value), -19, foot - (row + 0.5) * cellHeight, 34);
  context.fillText(columns.title, Math.max((columns.values.length * cellWidth) / 2, 90), foot + 32);
  context.rotate(-Math.PI / 2);
  context.fillText(rows.title, -Math.max(foot / 2, 40), -50);
}
