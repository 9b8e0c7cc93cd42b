// @ts-check
/** The Snap page's map: sensors glide onto the grid, and a dial moves through Python's snappings. */
import { amount, element, iconButton, prefersStillness, setIcon, setText } from "./dom.js";
import { between, eased } from "./motion.js";
import { Stage } from "./stage.js";
import { listenForMapKeys } from "./transport.js";

/**
 * @typedef {import("./layers.js").MapLayer} MapLayer
 * @typedef {object} Snapped
 * @property {number} delta
 * @property {number} step the grid's width
 * @property {string} caption
 * @property {number[]} gridPoints
 * @property {number[]} gridPointOf for each sensor
 * @property {number[]} merged the grid points with several sensors
 * @property {number[]} pooled the battery of each of those
 * @property {string} sum the chosen sensor's battery and those that it merges with, added up
 * @property {MapLayer[]} layers the grid, the three discs and the targets
 * @typedef {{stops: Snapped[], stop: number, sensors: number[], chosen: number, range: number}} Dial
 */

/** One round, in seconds: the sensors stand, glide, and rest on the grid. */
const [STANDING, GLIDING, RESTING] = [0.9, 1.4, 4];
const MOST_SUMS_WRITTEN = 70;
const CLOSE_UP_STEPS = 1.3;

/** @param {number[]} xy @param {number[]} indices */
function pointsAt(xy, indices) {
  return indices.flatMap((index) => [xy[2 * index], xy[2 * index + 1]]);
}

/** @param {Dial} dial @param {Snapped} snapped @param {number} progress @returns {MapLayer[]} */
export function glidingLayers(
  { sensors, chosen, range },
  { gridPoints, gridPointOf, merged, pooled, sum },
  progress,
) {
  const now = between(sensors, pointsAt(gridPoints, gridPointOf), progress);
  const trails = gridPointOf.flatMap((_, sensor) => [
    ...pointsAt(sensors, [sensor]),
    ...pointsAt(now, [sensor]),
  ]);
  const hasLanded = progress === 1;
  const mergedNow = hasLanded ? pointsAt(gridPoints, merged) : [];
  const others = [...merged.keys()].filter((index) => merged[index] !== gridPointOf[chosen]);
  const written = hasLanded && merged.length <= MOST_SUMS_WRITTEN ? others : [];
  const ring = pointsAt(now, [chosen]);
  return [
    { kind: "segments", tone: "sensor", xy: trails, size: 1.4, stroke: 0.6, label: "Move" },
    { kind: "marks", tone: "sensor", xy: now, size: 3.8, radius: range, label: "Sensor" },
    {
      kind: "marks",
      tone: "cut",
      shape: "square",
      xy: mergedNow,
      size: 6,
      radius: range,
      label: "Merged, batteries added up",
    },
    { kind: "marks", tone: "ink", xy: ring, size: 10, fill: 0, stroke: 1, label: "Chosen" },
    {
      kind: "labels",
      tone: "ink",
      xy: hasLanded && sum ? ring : [],
      texts: [sum],
      size: 14,
      lift: 1.3,
      dodges: true,
    },
    {
      kind: "labels",
      tone: "cut",
      xy: pointsAt(mergedNow, written),
      texts: written.map((index) => amount(pooled[index])),
      size: 11,
      dodges: true,
      radius: range,
    },
  ];
}

export class SnapStage extends Stage {
  dial = /** @type {Dial} */ ({});
  progress = 1;
  animation = 0;
  slider = element("input", { type: "range", min: 0, step: 1, "aria-label": "Coarseness of the grid, δ" });
  readout = element("span", { class: "readout" });
  playButton = iconButton("play", "Play", () => this.setPlaying(!this.animation));

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    super(root, send, signal);
    root.classList.add("stage");
    this.playButton.classList.add("primary");
    this.slider.oninput = () => this.setPlaying(false);
    this.slider.onchange = () => send("delta", { delta: this.snapped.delta });
    const controls = [this.playButton, this.readout, this.slider];
    this.legend.root.before(element("div", { class: "transport dial" }, ...controls));
    listenForMapKeys(root, () => ({ " ": () => this.setPlaying(!this.animation) }), signal);
    signal.addEventListener("abort", () => cancelAnimationFrame(this.animation));
  }

  get snapped() {
    return this.dial.stops[this.slider.valueAsNumber];
  }

  /** @param {import("./stage.js").Scene & {dial: Dial}} scene @param {import("./dom.js").Palette} palette */
  update(scene, palette) {
    const isNew = scene.identity !== this.scene.identity;
    // An answer to an earlier move must not pull the dial out of the user's hand.
    const held = this.slider.matches(":focus, :active") ? this.snapped.delta : null;
    const heldStop = scene.dial.stops.findIndex(({ delta }) => delta === held);
    this.dial = scene.dial;
    this.slider.max = String(this.dial.stops.length - 1);
    this.slider.value = String(heldStop < 0 ? this.dial.stop : heldStop);
    super.update(scene, palette);
    if (isNew) this.setPlaying(Boolean(scene.plays) && !prefersStillness());
    else this.refresh();
  }

  /** Paused, the sensors rest on the grid. @param {boolean} playing */
  setPlaying(playing) {
    cancelAnimationFrame(this.animation);
    setIcon(this.playButton, playing ? "pause" : "play", playing ? "Pause" : "Play");
    const began = performance.now();
    const tick = () => {
      const seconds = ((performance.now() - began) / 1000) % (STANDING + GLIDING + RESTING);
      const progress = eased((seconds - STANDING) / GLIDING);
      if (progress !== this.progress) this.surface.redraw();
      this.progress = progress;
      this.animation = requestAnimationFrame(tick);
    };
    this.progress = playing ? 0 : 1;
    this.animation = playing ? requestAnimationFrame(tick) : 0;
    this.refresh();
  }

  refresh() {
    const delta = `δ = ${this.snapped.delta.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 6 })}`;
    setText(this.readout, delta);
    this.slider.setAttribute("aria-valuetext", delta);
    this.announce();
    this.showLegend(this.surface.palette);
    this.surface.redraw();
  }

  get captionNow() {
    return this.snapped.caption;
  }

  get everyLayer() {
    return this.layersAt(1);
  }

  get progressNow() {
    return this.progress;
  }

  get closeUp() {
    const { gridPoints, gridPointOf, step } = this.snapped;
    const [x, y] = pointsAt(gridPoints, [gridPointOf[this.dial.chosen]]);
    const reach = CLOSE_UP_STEPS * step;
    return step
      ? /** @type {import("./camera.js").Bounds} */ ([x - reach, y - reach, x + reach, y + reach])
      : null;
  }

  /** @param {number} progress */
  layersAt(progress) {
    const { under, over } = this.scene;
    return [...under, ...this.snapped.layers, ...over, ...glidingLayers(this.dial, this.snapped, progress)];
  }
}
