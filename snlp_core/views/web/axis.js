// @ts-check
/** The axis of time beneath a saved chart. */
import { amount } from "./dom.js";
import { fontOf } from "./layers.js";

export const AXIS_HEIGHT = 42;
const PIXELS_A_TICK = 80;

/**
 * Paint an axis from 0 to `end`, from the origin to the right.
 * @param {CanvasRenderingContext2D} context @param {import("./dom.js").Palette} palette
 * @param {{width: number, end: number, unit?: string}} axis
 */
export function paintAxis(context, palette, { width, end, unit }) {
  const least = (end * PIXELS_A_TICK) / width;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(12), textAlign: "center" });
  context.fillRect(0, 0, width, 1);
  for (let tick = 0; tick * step <= end * (1 + 1e-9); tick++) {
    const x = (width * tick * step) / end;
    context.fillRect(x - 0.5, 0, 1, 5);
    context.fillText(amount(tick * step), x, 18);
  }
  context.fillText(unit ? `Time (${unit})` : "Time", width / 2, 36, width);
}
