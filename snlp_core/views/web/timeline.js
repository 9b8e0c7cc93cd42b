/** A row for each sensor and a bar for each time it is on, under a moving line. */
import { AXIS_HEIGHT, paintAxis } from "./axis.js";
import { element } from "./dom.js";
import { contextOf, fontOf, inGroup } from "./layers.js";
import { NOTHING } from "./playback.js";

/** @typedef {import("./playback.js").Playback} Playback @typedef {import("./dom.js").Palette} Palette */

const PHASE_BAND = 15;
/** Saved, each row is high enough for its sensor's name, unless there are too many for a slide. */
const SAVED_TIMELINE = { width: 960, row: 11, mostNamed: 40, unnamedHeight: 410, widestName: 140 };

/** Return the sensors that ever wake, the earliest first. @param {Playback} playback */
function timelineRows({ duties: { first }, starts }) {
  const used = [...first.keys()].filter((sensor) => first[sensor] < first[sensor + 1]);
  return used.sort((one, other) => starts[first[one]] - starts[first[other]]);
}

/** Return the opacity of a bar. Narrower is paler. @param {number} rank @param {number} levelCount */
function barOpacity(rank, levelCount) {
  return rank === NOTHING ? 0.6 : (rank + 1.5) / (levelCount + 0.5);
}

/** @param {Playback} playback */
function firstRowTop({ run }) {
  return run.phases.length ? PHASE_BAND + 2 : 2;
}

/** @param {CanvasRenderingContext2D} context @param {Palette} palette @param {Playback} playback @param {number} width @param {number} height */
function paintTimeline(context, palette, playback, width, height) {
  const { run, duties, levelCount, starts, ends } = playback;
  const { first, ranks } = duties;
  const used = timelineRows(playback);
  const top = firstRowTop(playback);
  const [pitch, across] = [(height - top - 2) / used.length, width / run.lifetime];
  for (const [row, sensor] of used.entries()) {
    for (let i = first[sensor]; i < first[sensor + 1]; i++) {
      const rank = ranks?.[i] ?? levelCount - 1;
      context.fillStyle = rank === NOTHING ? palette.price : palette.awake;
      context.globalAlpha = barOpacity(rank, levelCount);
      const thickness = pitch > 3 ? pitch - 1 : pitch;
      context.fillRect(starts[i] * across, top + row * pitch, (ends[i] - starts[i]) * across, thickness);
    }
  }
  Object.assign(context, { fillStyle: palette.trouble, globalAlpha: 0.35 });
  for (const [from, to] of run.mishaps?.gaps ?? []) {
    context.fillRect(from * across, 0, Math.max((to - from) * across, 1), height);
  }
  context.font = fontOf(11);
  for (const [index, { start, name }] of run.phases.entries()) {
    const length = ((run.phases[index + 1]?.start ?? run.lifetime) - start) * across;
    Object.assign(context, { fillStyle: palette.cut, globalAlpha: index % 2 ? 0.42 : 0.2 });
    context.fillRect(start * across, 0, length, PHASE_BAND);
    Object.assign(context, { fillStyle: palette.ink, globalAlpha: 1 });
    if (context.measureText(name).width + 10 < length) context.fillText(name, start * across + 7, 11);
  }
}

/** @param {Playback} playback @param {number[]} levels @returns {import("./layers.js").MapLayer[]} */
function timelineLegend({ run, duties }, levels) {
  const entries = levels.map((level, rank) => ({
    tone: "awake",
    fill: barOpacity(rank, levels.length),
    label: levels.length > 1 ? `Awake at ${level} × its range` : "Awake",
  }));
  if (duties.ranks?.includes(NOTHING))
    entries.push({ tone: "price", fill: barOpacity(NOTHING, 0), label: "Only relaying" });
  if (run.mishaps?.gaps.length) entries.push({ tone: "trouble", fill: 0.35, label: "A gap" });
  if (run.phases.length) entries.push({ tone: "cut", fill: 0.3, label: "Shifts" });
  return entries.map(
    (entry) => /** @type {import("./layers.js").MapLayer} */ ({ kind: "shape", stroke: 0, ...entry }),
  );
}

/**
 * Return the timeline to be saved, with an axis and the sensors' names.
 * @param {Playback} playback @param {import("./player.js").Show} show @param {Palette} palette
 * @returns {import("./snapshot.js").Figure}
 */
export function timelineFigure(playback, { ids, levels, timeUnit }, palette) {
  const { width, row, mostNamed, unnamedHeight, widestName } = SAVED_TIMELINE;
  const used = timelineRows(playback);
  const names = used.length <= mostNamed ? used.map((sensor) => ids[sensor]) : [];
  const pitch = names.length ? Math.max(row, Math.min(24, 240 / names.length)) : unnamedHeight / used.length;
  const top = firstRowTop(playback);
  const height = Math.ceil(top + used.length * pitch + 2);
  const caption = `${playback.run.title}: a row for each sensor that wakes`;
  return {
    name: "Timeline",
    description: caption,
    width,
    height: 12 + height + AXIS_HEIGHT,
    palette,
    caption,
    legend: timelineLegend(playback, levels),
    paint(context) {
      Object.assign(context, { fillStyle: palette.ink, font: fontOf(9.5), textAlign: "right" });
      const widest = Math.max(0, ...names.map((name) => context.measureText(name).width));
      const left = 18 + Math.min(widest, widestName);
      const axis = {
        width: width - left - 24,
        end: playback.run.lifetime,
        unit: timeUnit,
      };
      context.translate(left, 12);
      for (const [index, name] of names.entries())
        context.fillText(name, -6, top + (index + 0.5) * pitch + 3, widestName);
      context.textAlign = "start";
      inGroup(context, "Bars", () => paintTimeline(context, palette, playback, axis.width, height));
      context.translate(0, height);
      paintAxis(context, palette, axis);
    },
  };
}

export class Timeline {
  canvas = element("canvas", {
    role: "img",
    "aria-label": "Timeline: a row for each sensor, a bar while it is awake",
  });
  cursor = element("div", { class: "cursor" });
  root = element(
    "div",
    { class: "timeline" },
    this.canvas,
    this.cursor,
    element("span", {}, "a row for each sensor"),
  );
  redraw = () => {};
  resizing = new ResizeObserver(() => this.redraw());

  /** @param {(share: number) => void} onScrub @param {() => void} onRest when the hand lets go */
  constructor(onScrub, onRest) {
    this.resizing.observe(this.canvas);
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      onScrub(event.offsetX / this.canvas.clientWidth);
    };
    this.canvas.onpointermove = (event) => {
      if (this.canvas.hasPointerCapture(event.pointerId)) onScrub(event.offsetX / this.canvas.clientWidth);
    };
    this.canvas.onpointerup = onRest;
    this.canvas.onpointercancel = onRest;
  }

  /** @param {Playback} playback @param {Palette} palette */
  show(playback, palette) {
    this.redraw = () => {
      const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
      Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
      const context = contextOf(this.canvas);
      context.scale(devicePixelRatio, devicePixelRatio);
      paintTimeline(context, palette, playback, width, height);
    };
    this.redraw();
  }

  /** @param {number} share */
  moveTo(share) {
    this.cursor.style.left = `${100 * share}%`;
  }
}
