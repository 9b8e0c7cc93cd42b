// @ts-check
/** Paints for how much of the time each place is watched: the less, the redder. */
import { optionPlaces } from "./footprints.js";
import { contextOf, footprintsOnScreen, isVector, paint, traceRings } from "./layers.js";
import { spansOf, timeWatched, timeWatchedAt } from "./watch_time.js";
import { traceOutline, watchedOutlines } from "./watched_outline.js";

/** Most watched first. A place falls in the first class whose `least` it reaches. */
const WATCH_CLASSES = [
  { least: 0.9995, fill: 0, label: "" },
  { least: 0.9, fill: 0.14, label: "Watched 90% of the time or more" },
  { least: 0.5, fill: 0.38, label: "50% to 90%" },
  { least: 1e-9, fill: 0.66, label: "Under 50%" },
  { least: 0, fill: 1, label: "Never" },
];
const PIXELS_A_CELL = 1.5;
const MOST_CELL_VISITS = 1.5e8;

/** @type {import("./layers.js").MapLayer[]} */
export const WATCH_TIME_LEGEND = WATCH_CLASSES.slice(1).map(({ fill, label }) => ({
  kind: "shape",
  tone: "trouble",
  fill,
  stroke: 0,
  label,
}));

/** @param {number} share */
function classOf(share) {
  return WATCH_CLASSES.find(({ least }) => share >= least) ?? WATCH_CLASSES[0];
}

export class WatchTime {
  /** @param {import("./player.js").Show} show @param {import("./playback.js").PlayedRun} run */
  constructor(show, run) {
    this.show = show;
    this.radius = run.radius;
    this.spans = spansOf(run);
    this.ofTargets = timeWatchedAt(this.spans, show, run);
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    paint(brush, this.show.under);
    if (this.show.rings.length) this.paintArea(brush);
    paint(brush, this.show.over);
    for (const own of WATCH_CLASSES.slice(1)) {
      const xy = this.show.targets.filter((_, index) => classOf(this.ofTargets[index >> 1]) === own);
      paint(brush, [{ kind: "marks", tone: "trouble", xy, size: 12, fill: 0.85 * own.fill, stroke: 0.8 }]);
    }
  }

  /** @param {import("./layers.js").Brush} brush */
  paintArea(brush) {
    const { context } = brush;
    context.save();
    traceRings(brush, this.show.rings);
    context.clip("evenodd");
    if (isVector(brush)) this.paintOutlines(brush);
    else this.paintCells(brush);
    context.restore();
  }

  /** Fill each class between its own outline and that of the class before. @param {import("./layers.js").Brush} brush */
  paintOutlines(brush) {
    const { context, camera, palette } = brush;
    const { shapes, watchers } = this.show;
    const footprints = footprintsOnScreen(brush, {
      xy: optionPlaces(this.show),
      radius: this.radius,
      ...shapes,
    });
    const leasts = WATCH_CLASSES.slice(0, -1).map(({ least }) => least);
    const outlines = watchedOutlines(footprints, this.spans, watchers, leasts);
    for (const [index, { fill }] of WATCH_CLASSES.slice(1).entries()) {
      context.beginPath();
      traceOutline(context, outlines[index]);
      if (outlines[index + 1]) traceOutline(context, outlines[index + 1]);
      else context.rect(0, 0, camera.width, camera.height);
      Object.assign(context, { fillStyle: palette.trouble, globalAlpha: fill });
      context.fill("evenodd");
    }
  }

  /** @param {import("./layers.js").Brush} brush */
  paintCells(brush) {
    const { context, camera, palette } = brush;
    // A long schedule gets larger cells, so that the page does not freeze.
    const visits = 2 * this.spans.length * camera.width * camera.height;
    const cell = Math.max(PIXELS_A_CELL, Math.sqrt(visits / MOST_CELL_VISITS));
    const [columns, rows] = [Math.ceil(camera.width / cell), Math.ceil(camera.height / cell)];
    const centres = optionPlaces(this.show).map(
      (at, index) => (index % 2 ? camera.y(at) : camera.x(at)) / cell,
    );
    const watched = timeWatched(this.spans, {
      columns,
      rows,
      centres,
      radius: (this.radius * camera.scale) / cell,
      shapes: this.show.shapes,
      watchers: this.show.watchers,
    });
    const colour = [1, 3, 5].map((start) => Number.parseInt(palette.trouble.slice(start, start + 2), 16));
    const image = new ImageData(columns, rows);
    for (const [index, share] of watched.entries()) {
      image.data.set(colour, 4 * index);
      image.data[4 * index + 3] = 255 * classOf(share).fill;
    }
    const cells = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
    contextOf(cells).putImageData(image, 0, 0);
    context.drawImage(cells, 0, 0, columns * cell, rows * cell);
  }
}
