/** Reads a schedule at any moment: who is awake, what each does, and what is left in each battery. */

/**
 * What each sensor does when. Sensor s owns the rows from first[s] up to first[s + 1].
 * @typedef {object} Duties
 * @property {number[]} first
 * @property {number[]} starts indices into `times`
 * @property {number[]} ends
 * @property {number[]} [rates] of its battery's drain, unless that is 1
 * @property {number[]} [ranks] of its level, from the narrowest, or NOTHING while it only relays
 * @property {number[]} [hops] the next sensor, SINK, or NOTHING without radio
 * @property {number[]} [messages] that it sends in a unit of time
 */

/**
 * What goes wrong in one run of a replay.
 * @typedef {object} Mishaps
 * @property {(number | null)[]} deaths when each sensor dies
 * @property {boolean[]} hasFailed whether it dies of a failure, and not of its battery
 * @property {number[][]} gaps the start and end of each, and the x and y at which it opens
 */

/**
 * An option is a sensor at one level: number sensor * levels + rank. Without levels it is the sensor.
 * @typedef {object} PlayedRun
 * @property {string} title
 * @property {number} lifetime
 * @property {number} radius
 * @property {number[]} first option o watches in the intervals from first[o] up to first[o + 1]
 * @property {number[]} starts indices into `times`
 * @property {number[]} ends
 * @property {number[]} times
 * @property {Duties} [duties] with levels or radio
 * @property {Mishaps} [mishaps]
 * @property {{start: number, name: string, layers: import("./layers.js").MapLayer[]}[]} phases
 * @property {{times: number[], values: number[]}} [shares] under a share: what is watched from each time on
 * @property {number[][]} [seenBy] each target's options, unless they are plain discs
 * @property {number[]} [inReach] for an empty schedule: hatch only what none of these options reaches
 * @property {import("./layers.js").MapLayer[]} afterwards shown once the lifetime is over
 */

/**
 * @typedef {object} Hardware
 * @property {number[]} sleep each sensor's drain asleep
 * @property {number} reserve the part of each battery that no schedule may spend
 * @property {number} warmUp what each spell awake costs, unless it starts at time 0
 */

const INSTANT = 1e-9; // Of the lifetime. The verifier counts no shorter pause as sleep.

export const SINK = -1;
export const NOTHING = -2;

export class Playback {
  /** @param {PlayedRun} run @param {number[]} batteries @param {Hardware} [hardware] */
  constructor(run, batteries, hardware = { sleep: [], reserve: 0, warmUp: 0 }) {
    this.run = run;
    this.batteries = batteries;
    this.hardware = hardware;
    this.levelCount = (run.first.length - 1) / batteries.length || 1;
    /** @type {Duties} */
    this.duties = run.duties ?? {
      ...run,
      first: run.first.filter((_, option) => option % this.levelCount === 0),
    };
    const { first, starts, ends } = this.duties;
    this.starts = Float64Array.from(starts, (index) => run.times[index]);
    this.ends = Float64Array.from(ends, (index) => run.times[index]);
    /** For each row of the duties, what its sensor has spent as it begins, with its warm-up. */
    this.spentBefore = new Float64Array(this.starts.length);
    for (let sensor = 0; sensor < batteries.length; sensor++) {
      for (let i = first[sensor]; i < first[sensor + 1]; i++) {
        const slept = this.starts[i] - (i > first[sensor] ? this.ends[i - 1] : 0);
        const warmUp = slept > INSTANT * run.lifetime ? hardware.warmUp : 0;
        this.spentBefore[i] = this.spentBy(sensor, i - 1, this.starts[i]) + warmUp;
      }
    }
    this.awake = new Uint8Array(batteries.length);
    /** For each option. */
    this.watching = new Uint8Array(run.first.length - 1);
    /** For each sensor that is awake, its row of the duties. */
    this.duty = new Int32Array(batteries.length);
    this.left = Float64Array.from(batteries);
    this.awakeCount = 0;
    this.relayCount = 0;
    this.time = 0;
  }

  /** @param {number} sensor @param {number} duty the latest row to have begun @param {number} time */
  spentBy(sensor, duty, time) {
    const sleep = this.hardware.sleep[sensor] ?? 0;
    if (duty < this.duties.first[sensor]) return sleep * time;
    const end = Math.min(time, this.ends[duty]);
    const awake = (end - this.starts[duty]) * (this.duties.rates?.[duty] ?? 1);
    return this.spentBefore[duty] + awake + sleep * (time - end);
  }

  /** For a sensor that is done and drains on asleep: its charge when last awake. @param {number} sensor */
  leftWhenDone(sensor) {
    const last = this.duties.first[sensor + 1] - 1;
    const isDone = last >= this.duties.first[sensor] && this.time > this.ends[last];
    if (!isDone || !this.hardware.sleep[sensor]) return undefined;
    return Math.max(this.batteries[sensor] - this.spentBy(sensor, last, this.ends[last]), 0);
  }

  /** @param {number} time */
  seek(time) {
    const { first } = this.duties;
    this.time = time;
    this.awakeCount = this.relayCount = 0;
    this.watching.fill(0);
    for (let sensor = 0; sensor < this.awake.length; sensor++) {
      let [low, high] = [first[sensor], first[sensor + 1]];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.starts[middle] <= time) low = middle + 1;
        else high = middle;
      }
      const last = low - 1;
      const hasWoken = last >= first[sensor];
      this.awake[sensor] = Number(hasWoken && time < this.ends[last]);
      this.duty[sensor] = last;
      this.left[sensor] = Math.max(this.batteries[sensor] - this.spentBy(sensor, last, time), 0);
      this.awakeCount += this.awake[sensor];
      if (this.isRelay(sensor)) this.relayCount++;
      else if (this.awake[sensor]) this.watching[sensor * this.levelCount + this.rankOf(sensor)] = 1;
    }
    if (!this.run.mishaps) return;
    for (const option of this.watching.keys()) {
      if (this.watching[option] && this.isCutOff(Math.floor(option / this.levelCount)))
        this.watching[option] = 0;
    }
  }

  /** Whether the route of a sensor that is awake passes a dead one. @param {number} sensor */
  isCutOff(sensor) {
    for (let at = sensor; at >= 0; at = this.duties.hops?.[this.duty[at]] ?? NOTHING) {
      if (!this.awake[at]) return true;
    }
    return false;
  }

  /** @param {number} sensor */
  isDead(sensor) {
    return (this.run.mishaps?.deaths[sensor] ?? Infinity) <= this.time;
  }

  get watchingCount() {
    return this.watching.reduce((count, watches) => count + watches, 0);
  }

  /** The gap that is open, in a run of a replay. */
  get gap() {
    return this.run.mishaps?.gaps.find(([start, end]) => start <= this.time && this.time < end);
  }

  get hasGap() {
    return this.gap !== undefined;
  }

  /** The rank of the level of a sensor that is awake. @param {number} sensor */
  rankOf(sensor) {
    return this.duties.ranks?.[this.duty[sensor]] ?? this.levelCount - 1;
  }

  /** Whether it is awake only to pass messages on. @param {number} sensor */
  isRelay(sensor) {
    return this.awake[sensor] === 1 && this.rankOf(sensor) === NOTHING;
  }

  /** Equal at two moments just when no sensor wakes or sleeps between them. */
  get state() {
    return `${this.run.times.findLastIndex((time) => time <= this.time)} ${this.isOver} ${this.phase?.start}`;
  }

  get isOver() {
    return this.time >= this.run.lifetime;
  }

  /** Of the area or the targets, where the scenario asks for only a share. */
  get shareWatched() {
    const { shares } = this.run;
    return shares?.values[shares.times.findLastIndex((time) => time <= this.time)];
  }

  get phase() {
    return this.isOver ? undefined : this.run.phases.findLast((phase) => phase.start <= this.time);
  }

  /** Whether it sleeps with no more than its reserve. @param {number} sensor */
  isEmpty(sensor) {
    const least = (this.hardware.reserve + 1e-6) * this.batteries[sensor];
    return !this.awake[sensor] && this.left[sensor] <= least;
  }
}
