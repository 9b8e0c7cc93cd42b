/** Plays one schedule with its timeline, or two side by side on one clock. */
import { Ahead } from "./ahead.js";
import { amount, element, prefersStillness } from "./dom.js";
import { Legend } from "./legend.js";
import { DEAD, GAP_OPENED, Panel, sensorLegend, UNWATCHED_TARGET } from "./panel.js";
import { RADIO_LEGEND } from "./routes.js";
import { Timeline, timelineFigure } from "./timeline.js";
import { Transport } from "./transport.js";
import { WATCH_TIME_LEGEND } from "./watch_time_layer.js";

/**
 * @typedef {object} Show
 * @property {string} identity
 * @property {import("./ahead.js").Sliders} [sliders] the setting, where the next ones are sent ahead
 * @property {number | null} [startAt] a time at which to open, paused
 * @property {import("./camera.js").Bounds} bounds
 * @property {string} unit
 * @property {string} timeUnit
 * @property {string} description
 * @property {string[]} ids
 * @property {number[]} sensors
 * @property {number[]} batteries
 * @property {import("./playback.js").Hardware} [hardware]
 * @property {number[][]} rings
 * @property {number[]} targets
 * @property {import("./layers.js").MapLayer[]} marks drawn on top of the sensors
 * @property {import("./footprints.js").Shapes} shapes of each option
 * @property {number[]} levels their ranges, from the narrowest
 * @property {number[]} nearestSinks each sensor's, or none without radio
 * @property {number} watchers how many a place needs
 * @property {number} extent the size of the ground that the sensors stand on
 * @property {import("./layers.js").MapLayer[]} under
 * @property {import("./layers.js").MapLayer[]} over
 * @property {import("./playback.js").PlayedRun[]} runs
 */

export class Player {
  legend = new Legend();
  stands = element("div", { class: "panels" });
  /** @type {Panel[]} */
  panels = [];
  identity = "";
  ahead = new Ahead(
    (show) => this.present(show),
    () => this.transport.hold(),
  );
  /** It comes with the first show. */
  palette = /** @type {import("./dom.js").Palette} */ ({});
  showsWatchTime = false;
  watchTimeButton = element("button", { type: "button" }, "Time watched");

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.root = Object.assign(root, { player: this }); // For whatever drives the browser.
    this.tellMoment = () => send("rest", { time: this.transport.playing ? null : this.transport.time });
    this.transport = new Transport((time) => this.seek(time), this.tellMoment, this.tellMoment);
    this.transport.listenForKeys(root, signal);
    this.ahead.watch(root, signal);
    this.timeline = new Timeline(
      (share) => this.transport.scrubTo(share * this.transport.end),
      this.tellMoment,
    );
    this.watchTimeButton.onclick = () => this.showWatchTime(!this.showsWatchTime);
    this.transport.root.append(this.watchTimeButton);
    root.append(this.stands, this.timeline.root, this.transport.root, this.legend.root);
    signal.addEventListener("abort", () => {
      for (const panel of this.panels) panel.surface.destroy();
      this.timeline.resizing.disconnect();
    });
  }

  /** @param {Show} show @param {import("./dom.js").Palette} palette */
  update(show, palette) {
    this.palette = palette;
    this.ahead.hear(show);
  }

  /** @param {Show} show */
  present(show) {
    const { palette } = this;
    if (show.identity !== this.identity) this.load(show);
    for (const panel of this.panels) {
      panel.surface.show(show, palette);
      panel.describe();
    }
    this.showLegend();
    if (!this.timeline.root.hidden) this.timeline.show(this.panels[0].playback, palette);
  }

  /** @param {boolean} shows */
  showWatchTime(shows) {
    this.showsWatchTime = shows;
    this.watchTimeButton.ariaPressed = String(shows);
    for (const panel of this.panels) panel.showWatchTime(shows);
    if (shows && this.transport.playing) this.transport.toggle();
    this.transport.seek(this.transport.time);
    this.showLegend();
  }

  showLegend() {
    const { show, surface } = this.panels[0];
    if (this.showsWatchTime) {
      return this.legend.show([...show.under, ...show.over, ...WATCH_TIME_LEGEND], surface.palette);
    }
    const ofRuns = show.runs.flatMap((run) => [
      ...run.phases.flatMap((phase) => phase.layers),
      ...run.afterwards,
    ]);
    const ofSensors = sensorLegend(show).filter((layer) => layer.kind !== "gaps" || show.rings.length);
    if (show.targets.length && show.runs.some((run) => run.shares || run.mishaps))
      ofSensors.push(UNWATCHED_TARGET);
    if (show.runs.some((run) => run.mishaps)) ofSensors.push(DEAD, GAP_OPENED);
    if (show.nearestSinks.length)
      ofSensors.splice(0, 1, { ...ofSensors[0], label: "Watching" }, ...RADIO_LEGEND);
    this.legend.show([...show.under, ...show.over, ...ofSensors, ...ofRuns, ...show.marks], surface.palette);
  }

  /** @param {Show} show */
  load(show) {
    const { transport } = this;
    const startAt = show.startAt ?? null;
    const playOn = transport.end ? transport.playing : !prefersStillness() && startAt === null;
    const end = Math.max(...show.runs.map((run) => run.lifetime));
    const stops = [...new Set(show.runs.flatMap((run) => run.times))].filter((time) => time <= end);
    for (const panel of this.panels) panel.surface.destroy();
    this.identity = show.identity;
    this.root.dataset.identity = show.identity;
    this.panels = show.runs.map((run) => new Panel(this.legend, show, run));
    this.stands.replaceChildren(...this.panels.map((panel) => panel.root));
    this.showsWatchTime = false;
    this.watchTimeButton.ariaPressed = "false";
    this.watchTimeButton.hidden = !show.runs.some((run) => run.shares);
    this.timeline.root.hidden = show.runs.length > 1 || !end;
    for (const { surface, playback } of this.panels) {
      if (playback.run.lifetime)
        surface.charts = () => [() => timelineFigure(playback, show, surface.palette)];
    }
    transport.load(
      end,
      stops.sort((one, other) => one - other),
      Math.min(Math.max(stops.length * 1.2, 8), 30),
    );
    transport.seek(playOn ? 0 : (startAt ?? 0));
    // The samples are chosen further down the page than they play.
    if (this.root.getBoundingClientRect().top < 0) this.root.scrollIntoView({ block: "end" });
    transport.setPlaying(playOn && end > 0);
  }

  /** @param {number} time */
  seek(time) {
    const { end, playing } = this.transport;
    const hasMoved = playing || String(time) !== this.root.dataset.time;
    if (this.showsWatchTime && hasMoved) return this.showWatchTime(false);
    const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(end || 1)), 0), 20);
    this.root.dataset.time = String(time);
    this.transport.say(`${time.toFixed(decimals)} of ${amount(end, this.panels[0].show.timeUnit)}`);
    this.timeline.moveTo(time / (end || 1));
    for (const panel of this.panels) panel.seek(time);
  }
}
