// @ts-check
/** The heat map's scale of colours, and text that can be read on each of them. */

/** @typedef {import("./dom.js").Palette} Palette */

/** The contrast of figures and their cell. More is easier to read, and leaves a wider gap in the scale. */
const LEAST_CONTRAST = 6;
const WHITE_UP_TO = 1.05 / LEAST_CONTRAST - 0.05;
const BLACK_FROM = 0.05 * LEAST_CONTRAST - 0.05;
/** @type {Map<string, number[][]>} */
const ramps = new Map();

/** @param {string} hex */
function channelsOf(hex) {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

/** @param {number[]} from @param {number[]} to @param {number} share */
function blend(from, to, share) {
  return from.map((channel, index) => Math.round(channel + share * (to[index] - channel)));
}

/** A colour's relative luminance, as WCAG defines it. @param {number[]} channels */
export function luminanceOf(channels) {
  const [red, green, blue] = channels
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * The colours from nearly the paper, through the tone, to nearly the ink.
 * Those in the middle are left out, since neither black nor white stands out on them.
 * @param {Palette} palette @param {keyof Palette} tone
 */
function rampOf(palette, tone) {
  const stops = [palette.paper, palette[tone], palette.ink];
  const known = ramps.get(stops.join());
  if (known) return known;
  const [paper, colour, ink] = stops.map(channelsOf);
  const ramp = Array.from({ length: 156 }, (_, step) => 0.08 + step / 100)
    .map((along) => (along < 1 ? blend(paper, colour, along) : blend(colour, ink, along - 1)))
    .filter((channels) => luminanceOf(channels) <= WHITE_UP_TO || luminanceOf(channels) >= BLACK_FROM);
  ramps.set(stops.join(), ramp);
  return ramp;
}

/** A shade's colour, and its text's. @param {number} shade from 0 to 1 @param {Palette} palette @param {keyof Palette} tone */
export function shadeOf(shade, palette, tone) {
  const ramp = rampOf(palette, tone);
  const channels = ramp[Math.round(shade * (ramp.length - 1))];
  return {
    background: `rgb(${channels.join(", ")})`,
    color: luminanceOf(channels) >= BLACK_FROM ? "rgb(0, 0, 0)" : "rgb(255, 255, 255)",
  };
}

/** Evenly spaced colours of the whole scale, for a legend. @param {Palette} palette @param {keyof Palette} tone */
export function scaleColours(palette, tone) {
  return Array.from({ length: 11 }, (_, step) => shadeOf(step / 10, palette, tone).background);
}
