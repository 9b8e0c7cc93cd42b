// @ts-check
/** Layers on their way from how they were to how they are. Only the way is made up; both ends are data. */
import { prefersStillness } from "./dom.js";

/** @param {number[]} from @param {number[]} to @param {number} progress */
export function between(from, to, progress) {
  return to.map((value, index) => from[index] + (value - from[index]) * progress);
}

/** Slow at both ends. @param {number} share of the time, which may lie outside 0 to 1 */
export function eased(share) {
  const within = Math.min(Math.max(share, 0), 1);
  return within * within * (3 - 2 * within);
}

/** @param {import("./layers.js").MapLayer} layer @param {number} progress @returns {import("./layers.js").MapLayer} */
export function underWay(layer, progress) {
  const { cameFrom, xy } = layer;
  return cameFrom && xy && progress < 1 ? { ...layer, xy: between(cameFrom, xy, progress) } : layer;
}

/** One move that runs by the clock. */
export class Glide {
  began = -Infinity;
  milliseconds = 1;

  /** @param {number} milliseconds */
  start(milliseconds) {
    if (!prefersStillness()) Object.assign(this, { began: performance.now(), milliseconds });
  }

  finish() {
    this.began = -Infinity;
  }

  get progress() {
    return eased((performance.now() - this.began) / this.milliseconds);
  }
}
