// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import PALETTES from "../../../snlp_core/views/web/palette.json" with { type: "json" };
import { luminanceOf, shadeOf } from "../../../snlp_core/views/web/shades.js";

/** WCAG's ratio. @param {string[]} colours two of them */
function contrast(...colours) {
  const levels = colours.map((colour) => luminanceOf((colour.match(/\d+/g) ?? []).map(Number)) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

const TONES = /** @type {const} */ (["outline", "sensor", "cut"]);
const SCALES = Object.entries(PALETTES).flatMap(([name, palette]) =>
  TONES.map((tone) => ({ theme: `${name}, ${tone}`, palette, tone })),
);

for (const { theme, palette, tone } of SCALES) {
  const shades = Array.from({ length: 101 }, (_, step) => shadeOf(step / 100, palette, tone));

  test(`${theme}: every shade carries legible text`, () => {
    for (const { background, color } of shades) assert.ok(contrast(background, color) >= 6);
  });

  test(`${theme}: each tenth of the scale moves further from its start`, () => {
    const fromStart = (/** @type {number} */ step) => contrast(shades[0].background, shades[step].background);
    for (let step = 10; step <= 100; step += 10) assert.ok(fromStart(step) > 1.05 * fromStart(step - 10));
    assert.ok(fromStart(100) > 7);
  });
}
