// @ts-check
/** For how much of a schedule's time each place is watched. */
import { isInFan } from "./footprints.js";

/**
 * @typedef {object} Raster a grid of cells over the screen
 * @property {number} columns
 * @property {number} rows
 * @property {number[]} centres each sensor's column and row, which need not be whole
 * @property {number} radius in cells
 * @property {import("./footprints.js").Shapes} [shapes]
 * @property {number} [watchers]
 */

/**
 * Each span of time in which nobody switches, with the sensors that are awake in it.
 * @param {import("./playback.js").PlayedRun} run
 */
export function spansOf({ first, starts, ends, times, lifetime }) {
  const spans = times.slice(1).map((end, index) => ({
    share: Math.max(Math.min(end, lifetime) - times[index], 0) / lifetime,
    awake: /** @type {number[]} */ ([]),
  }));
  for (let sensor = 0; sensor + 1 < first.length; sensor++) {
    for (let interval = first[sensor]; interval < first[sensor + 1]; interval++) {
      for (let span = starts[interval]; span < ends[interval] && spans[span].share; span++) {
        spans[span].awake.push(sensor);
      }
    }
  }
  return spans.filter((span) => span.share > 0);
}

/**
 * The share of the time for which the middle of each cell is watched.
 * @param {ReturnType<typeof spansOf>} spans @param {Raster} raster
 */
export function timeWatched(spans, { columns, rows, centres, radius: common, shapes = {}, watchers = 1 }) {
  const watched = new Float32Array(columns * rows);
  const countedIn = new Int32Array(columns * rows).fill(-1);
  const counts = new Int32Array(columns * rows);
  /** @type {number[][]} each sensor's cells, as the first and the last of each run */
  const runsOf = [];
  for (const [span, { share, awake }] of spans.entries()) {
    for (const sensor of awake) {
      const [x, y, radius] = [
        centres[2 * sensor] - 0.5,
        centres[2 * sensor + 1] - 0.5,
        common * (shapes.radii?.[sensor] ?? 1),
      ];
      runsOf[sensor] ??= runsOfCells(x, y, radius, columns, rows, shapes.fans?.[sensor]);
      const runs = runsOf[sensor];
      for (let i = 0; i < runs.length; i += 2) {
        for (let cell = runs[i]; cell <= runs[i + 1]; cell++) {
          counts[cell] = countedIn[cell] === span ? counts[cell] + 1 : 1;
          countedIn[cell] = span;
          if (counts[cell] === watchers) watched[cell] += share;
        }
      }
    }
  }
  return watched;
}

/** @param {number} x @param {number} y @param {number} radius @param {number} columns @param {number} rows @param {number[]} [fan] */
function runsOfCells(x, y, radius, columns, rows, fan) {
  const runs = [];
  for (let row = Math.max(Math.ceil(y - radius), 0); row <= Math.min(y + radius, rows - 1); row++) {
    const half = Math.sqrt(Math.max(radius ** 2 - (row - y) ** 2, 0));
    const [first, last] = [Math.max(Math.ceil(x - half), 0), Math.min(Math.floor(x + half), columns - 1)];
    if (!fan) runs.push(row * columns + first, row * columns + last);
    for (let column = first; fan && column <= last; column++) {
      const cell = row * columns + column;
      if (!isInFan(fan, (column - x) / radius, (y - row) / radius)) continue;
      if (runs.at(-1) === cell - 1) runs[runs.length - 1] = cell;
      else runs.push(cell, cell);
    }
  }
  return runs;
}

/**
 * @typedef {{sensors: number[], targets: number[], watchers: number}} Setting
 * @typedef {{radius: number, seenBy?: number[][]}} Reach
 */

/** The same for each target. @param {ReturnType<typeof spansOf>} spans @param {Setting} setting @param {Reach} reach */
export function timeWatchedAt(spans, setting, reach) {
  return Array.from({ length: setting.targets.length / 2 }, (_, target) =>
    spans.reduce((sum, span) => sum + (isWatched(setting, reach, target, span.awake) ? span.share : 0), 0),
  );
}

/** @param {Setting} setting @param {Reach} reach @param {number} target @param {number[]} awake */
export function isWatched({ sensors, targets, watchers }, { radius, seenBy }, target, awake) {
  if (seenBy) return seenBy[target].filter((sensor) => awake.includes(sensor)).length >= watchers;
  const [x, y] = [targets[2 * target], targets[2 * target + 1]];
  // Places reach the browser rounded, so one at just the range must still count.
  return awake.some(
    (sensor) => (sensors[2 * sensor] - x) ** 2 + (sensors[2 * sensor + 1] - y) ** 2 <= (radius * 1.0002) ** 2,
  );
}
