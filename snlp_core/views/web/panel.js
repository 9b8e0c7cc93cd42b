/** One schedule on its map: discs that wake and sleep, and batteries that drain. */
import { CachedPicture } from "./cached_picture.js";
import { inWords } from "./census.js";
import { amount, element, setText } from "./dom.js";
import { chosenFootprints, meanFootprint, optionPlaces } from "./footprints.js";
import { eachOnScreen, inGroup, isVector, markScale, paint, TURN } from "./layers.js";
import { NOTHING, Playback, SINK } from "./playback.js";
import { routeLayers } from "./routes.js";
import { Surface } from "./surface.js";
import { isWatched } from "./watch_time.js";
import { WatchTime } from "./watch_time_layer.js";

/** @param {import("./player.js").Show} show @returns {import("./layers.js").MapLayer[]} */
export function sensorLegend({ hardware }) {
  const empty = hardware?.reserve ? "At reserve" : "Empty";
  return [
    { kind: "discs", tone: "awake", fill: 0.2, stroke: 0.9, label: "Awake" },
    { kind: "marks", tone: "sensor", size: 5, label: "Asleep (the pie is its battery)" },
    { kind: "marks", tone: "muted", shape: "cross", size: 3.5, fill: 0, stroke: 1, label: empty },
    { kind: "gaps", label: "Not watched" },
  ];
}

/** @type {import("./layers.js").MapLayer} */
export const UNWATCHED_TARGET = {
  kind: "marks",
  tone: "trouble",
  shape: "triangle",
  size: 6.5,
  label: "Not watched",
};

/** @type {import("./layers.js").MapLayer} */
export const DEAD = {
  kind: "marks",
  tone: "trouble",
  shape: "cross",
  size: 6,
  fill: 0,
  stroke: 1,
  label: "Dead",
};

/** A gap may be too small for its hatching to show. @type {import("./layers.js").MapLayer} */
export const GAP_OPENED = {
  kind: "marks",
  tone: "trouble",
  size: 15,
  fill: 0,
  stroke: 0.9,
  label: "The gap opened here",
};

const MANY_SENSORS = 2000;

export class Panel {
  ground = new CachedPicture();
  /** Set while the map shows the time watched instead of one moment. @type {WatchTime | null} */
  watchTime = null;
  title = element("strong");
  status = element("span", { class: "status" });

  /** @param {import("./legend.js").Legend} legend @param {import("./player.js").Show} show @param {import("./playback.js").PlayedRun} run */
  constructor(legend, show, run) {
    this.show = show;
    this.playback = new Playback(run, show.batteries, show.hardware);
    this.options = optionPlaces(show);
    this.largestBattery = show.batteries.reduce((most, battery) => Math.max(most, battery), 0);
    this.meanFootprint = meanFootprint(show.shapes) * run.radius ** 2;
    this.title.textContent = run.title;
    this.surface = new Surface(legend, (brush) => this.paint(brush), { hover: (at) => this.hover(at) });
    this.surface.caption = () => this.caption;
    this.root = element(
      "div",
      { class: "panel" },
      element("header", {}, this.title, this.status),
      this.surface.root,
    );
  }

  /** @param {number} time */
  seek(time) {
    const { playback } = this;
    playback.seek(time);
    setText(this.status, this.statusWords());
    this.status.classList.toggle("dark", (playback.isOver || playback.hasGap) && !this.watchTime);
    this.describe();
    this.surface.draw();
  }

  /** Say how the watch stands. @param {string} [counted] what the first number counts, where there is room */
  statusWords(counted = "") {
    const { playback, show } = this;
    const lifetime = amount(playback.run.lifetime, show.timeUnit);
    if (this.watchTime) return `Over all ${lifetime}`;
    if (playback.isOver) return playback.run.lifetime ? `Dark after ${lifetime}` : "Never watched";
    const share = playback.shareWatched;
    const watched =
      share === undefined ? "" : `${(Math.floor(share * 1000 + 1e-3) / 10).toFixed(1)}% watched`;
    const watchers = `${playback.watchingCount.toLocaleString("en")} ${counted}`.trim();
    const busy = show.nearestSinks.length
      ? `${watchers} watching, ${playback.relayCount.toLocaleString("en")} relaying`
      : `${watchers} awake`;
    return [busy, watched, playback.phase?.name, playback.hasGap && "a gap"].filter(Boolean).join(" · ");
  }

  get caption() {
    const { run, time, isOver, watchingCount } = this.playback;
    const { timeUnit } = this.show;
    const moment = time ? `${timeUnit ? "After" : "At time"} ${amount(time, timeUnit)}` : "At the start";
    const status = this.statusWords(watchingCount === 1 ? "sensor" : "sensors");
    return [run.title, isOver || this.watchTime ? "" : moment, status].filter(Boolean).join(" · ");
  }

  describe() {
    const { playback, show } = this;
    const sensors = `Sensors: ${show.ids.length.toLocaleString("en")}`;
    const marks = [...show.marks, ...(playback.isOver ? playback.run.afterwards : [])];
    const now = `${playback.run.title}: ${this.status.textContent}`;
    this.surface.describe(inWords([now, sensors], this.watchTime ? [] : marks));
  }

  /** @param {boolean} shows */
  showWatchTime(shows) {
    this.watchTime = shows ? new WatchTime(this.show, this.playback.run) : null;
    this.ground = new CachedPicture();
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    const { playback, surface } = this;
    const { watchTime } = this;
    const isOnScreen = brush.context.canvas === surface.canvas;
    if (watchTime) {
      if (isOnScreen) this.ground.paint(brush, "time watched", (own) => watchTime.paint(own));
      else watchTime.paint(brush);
      return paint(brush, [
        { kind: "marks", tone: "sensor", xy: this.show.sensors, size: 2.5, radius: playback.run.radius },
      ]);
    }
    const isCostly = this.show.ids.length >= MANY_SENSORS || playback.run.shares;
    if (!isCostly || !isOnScreen) this.paintGround(brush);
    else if (!this.ground.paint(brush, playback.state, (own) => this.paintGround(own))) surface.redraw();
    inGroup(brush.context, "Sensors", () => this.paintSensors(brush));
    if (playback.run.mishaps) {
      paint(brush, [{ ...DEAD, xy: this.show.sensors.filter((_, index) => playback.isDead(index >> 1)) }]);
      paint(brush, [{ ...GAP_OPENED, xy: playback.gap?.slice(2) ?? [] }]);
    }
    paint(brush, this.show.marks);
    if (playback.isOver) paint(brush, playback.run.afterwards);
  }

  /** Everything beneath the sensors. @param {import("./layers.js").Brush} brush */
  paintGround(brush) {
    const { playback, show } = this;
    const { radius, inReach } = playback.run;
    const awake = chosenFootprints(this.options, show.shapes, (option) => playback.watching[option]);
    // The more discs overlap, the fainter each, so that the ground still shows through.
    const depth = ((awake.xy.length / 2) * this.meanFootprint) / show.extent;
    const fill = Math.min(0.2, 0.5 / depth);
    const faintRims = playback.awakeCount < 300 ? [{ kind: "discs", stroke: 0.18 }] : [];
    const looks =
      fill < 0.06 ? [{ kind: "wash", fill: 0.2 }, ...faintRims] : [{ kind: "discs", fill, stroke: 4 * fill }];
    paint(brush, [...show.under, ...looks.map((look) => ({ ...look, tone: "awake", ...awake, radius }))]);
    const counted = inReach ? new Uint8Array(playback.watching.length) : playback.watching;
    for (const option of inReach ?? []) counted[option] = 1;
    if ((playback.isOver || playback.hasGap || playback.run.shares) && show.rings.length) {
      const footprints = chosenFootprints(this.options, show.shapes, (option) => counted[option]);
      paint(brush, [{ kind: "gaps", rings: show.rings, ...footprints, radius, watchers: show.watchers }]);
    }
    paint(brush, [...show.under.filter(({ label }) => label === "Wall"), ...show.over]);
    paint(brush, playback.phase?.layers ?? []);
    if (show.nearestSinks.length) paint(brush, routeLayers(playback, show));
    if (playback.hasGap || playback.run.shares) {
      const sensors = [...counted.keys()].filter((sensor) => counted[sensor]);
      const xy = show.targets.filter((_, index) => !isWatched(show, playback.run, index >> 1, sensors));
      paint(brush, [{ ...UNWATCHED_TARGET, xy }]);
    }
  }

  /** @param {import("./layers.js").Brush} brush */
  paintSensors(brush) {
    const { context, palette } = brush;
    const { playback, show } = this;
    const size = 6 * markScale(brush, playback.run.radius);
    context.lineWidth = 1.2;
    for (const tone of /** @type {const} */ (["muted", "sensor", "price", "awake"])) {
      if (tone === "price" && !playback.relayCount) continue;
      context.fillStyle = context.strokeStyle = palette[tone];
      eachOnScreen(brush, show.sensors, size, (x, y, sensor) => {
        if (tone !== this.toneOf(sensor) || playback.isDead(sensor)) return;
        const charge = playback.left[sensor] / this.largestBattery;
        // Through the spent part of its pie, a sleeper at the same place would show.
        if (size > 3 && playback.awake[sensor]) paintBlank(brush, x, y, size);
        if (size > 3) paintGauge(context, x, y, size, tone === "muted" ? -1 : charge);
        else paintSpeck(brush, x, y, size * (0.4 + 0.8 * Math.sqrt(charge)));
      });
    }
  }

  /** @param {number} sensor */
  toneOf(sensor) {
    const { playback } = this;
    if (playback.awake[sensor]) return playback.isRelay(sensor) ? "price" : "awake";
    return playback.isEmpty(sensor) ? "muted" : "sensor";
  }

  /** @param {number} sensor */
  doing(sensor) {
    const { show, playback } = this;
    if (!playback.awake[sensor]) return "asleep";
    if (playback.run.mishaps && playback.isCutOff(sensor)) return "awake, but its route is broken";
    const { hops, messages = [] } = playback.duties;
    const [duty, level] = [playback.duty[sensor], show.levels[playback.rankOf(sensor)]];
    const task = playback.isRelay(sensor)
      ? "relaying"
      : level === 1
        ? "awake"
        : `awake at ${level} × its range`;
    const hop = hops?.[duty] ?? NOTHING;
    return hop === NOTHING
      ? task
      : `${task}, sends ${messages[duty]} to ${hop === SINK ? "a sink" : show.ids[hop]}`;
  }

  /** @param {import("./gestures.js").Touchpoint | null} at */
  hover(at) {
    const { show, playback, surface } = this;
    const sensor = at ? surface.camera.nearest(show.sensors, at.left, at.top) : -1;
    if (sensor < 0) return surface.tell(null);
    const { mishaps } = playback.run;
    if (mishaps && playback.isDead(sensor)) {
      const when = amount(mishaps.deaths[sensor] ?? 0, show.timeUnit);
      return surface.tell(
        at,
        `${show.ids[sensor]}: ${mishaps.hasFailed[sensor] ? "failed" : "ran flat"} after ${when}`,
      );
    }
    const left = `${amount(playback.left[sensor])} of ${amount(show.batteries[sensor], show.timeUnit)} left`;
    const whenDone = playback.leftWhenDone(sensor);
    const earlier = whenDone === undefined ? "" : ` (${amount(whenDone)} when last awake)`;
    surface.tell(at, `${show.ids[sensor]}: ${this.doing(sensor)}, ${left}${earlier}`);
  }
}

/** Paint a dot. On a canvas a square of its area looks the same, and is faster. @param {import("./layers.js").Brush} brush @param {number} x @param {number} y @param {number} side */
function paintSpeck(brush, x, y, side) {
  const { context } = brush;
  if (!isVector(brush)) return context.fillRect(x - side / 2, y - side / 2, side, side);
  context.beginPath();
  context.arc(x, y, side / Math.sqrt(Math.PI), 0, TURN);
  context.fill();
}

/** Hides what lies under a gauge. @param {import("./layers.js").Brush} brush @param {number} x @param {number} y @param {number} size */
function paintBlank({ context, palette }, x, y, size) {
  const { fillStyle } = context;
  context.fillStyle = palette.paper;
  context.beginPath();
  context.arc(x, y, size, 0, TURN);
  context.fill();
  context.fillStyle = fillStyle;
}

/**
 * Paint a pie of the charge left, or a cross when it is negative.
 * @param {CanvasRenderingContext2D} context @param {number} x @param {number} y @param {number} size @param {number} charge
 */
function paintGauge(context, x, y, size, charge) {
  context.beginPath();
  if (charge < 0) {
    for (const side of [-size / 2, size / 2]) {
      context.moveTo(x - size / 2, y - side);
      context.lineTo(x + size / 2, y + side);
    }
    return context.stroke();
  }
  context.arc(x, y, size, 0, TURN);
  context.stroke();
  context.beginPath();
  context.moveTo(x, y);
  context.arc(x, y, size, -TURN / 4, TURN * (charge - 0.25));
  context.fill();
}
