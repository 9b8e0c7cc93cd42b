// @ts-check
/** The heat map's scale of colours, and text that can be read on each of them. */

/** @typedef {import("./dom.js").Palette} Palette */

/** Above this luminance black has more contrast than white. Either then has at least 4.5 to 1. */
const BLACK_FROM = 0.179;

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
 * A shade's colour: from nearly the paper, through the sensors' blue, to nearly the ink.
 * @param {number} shade from 0 to 1 @param {Palette} palette
 */
export function shadeOf(shade, palette) {
  const [paper, blue, ink] = [palette.paper, palette.sensor, palette.ink].map(channelsOf);
  const along = 0.08 + 1.55 * shade;
  const channels = along < 1 ? blend(paper, blue, along) : blend(blue, ink, along - 1);
  return {
    background: `rgb(${channels.join(", ")})`,
    color: luminanceOf(channels) > BLACK_FROM ? "rgb(0, 0, 0)" : "rgb(255, 255, 255)",
  };
}
