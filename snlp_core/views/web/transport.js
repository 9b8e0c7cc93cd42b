/** Play, pause, step, scrub and speed for a clock that runs from 0 to `end`. */
import { element, iconButton, isTyping, setIcon, setText } from "./dom.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];
const SECONDS_AT_THE_END = 1.5;
const LONGEST_HOLD_MILLISECONDS = 600;

export class Transport {
  time = 0;
  end = 0;
  /** The times that a step lands on, in order. */
  stops = [0];
  secondsToPlay = 20;
  playing = false;
  animation = 0;
  heldUntil = 0;

  /**
   * @param {(time: number) => void} onTime
   * @param {() => void} onRest after the user has chosen a time
   * @param {() => void} [onPlay] after they have set it going
   */
  constructor(onTime, onRest, onPlay = () => {}) {
    this.onPlay = onPlay;
    this.onTime = onTime;
    this.onRest = onRest;
    this.playButton = iconButton("play", "Play", () => this.toggle());
    this.playButton.classList.add("primary");
    this.slider = element("input", { type: "range", min: 0, step: "any", "aria-label": "Position" });
    this.slider.oninput = () => this.scrubTo(this.slider.valueAsNumber);
    this.slider.onchange = () => this.onRest();
    this.readout = element("span", { class: "readout" });
    const options = SPEEDS.map((speed) => new Option(`${speed}×`, String(speed), false, speed === 1));
    this.speed = element("select", { "aria-label": "Speed" }, ...options);
    const back = iconButton("back", "Step back", () => this.step(-1));
    const forward = iconButton("forward", "Step forward", () => this.step(1));
    const controls = [back, this.playButton, forward, this.slider, this.readout, this.speed];
    this.root = element("div", { class: "transport" }, ...controls);
  }

  /** @param {number} end @param {number[]} stops @param {number} secondsToPlay */
  load(end, stops, secondsToPlay) {
    Object.assign(this, { end, stops, secondsToPlay, heldUntil: 0 });
    this.slider.max = String(end);
    this.root.hidden = !end;
    if (!end) this.setPlaying(false);
  }

  /** Stop the clock for a moment, or until the next load. The browser then has its time for other work. */
  hold() {
    this.heldUntil = performance.now() + LONGEST_HOLD_MILLISECONDS;
  }

  /** @param {number} time */
  seek(time) {
    this.time = Math.min(Math.max(time, 0), this.end);
    this.slider.value = String(this.time);
    this.onTime(this.time);
  }

  /** @param {number} time */
  scrubTo(time) {
    this.setPlaying(false);
    this.seek(time);
  }

  /** @param {string} text */
  say(text) {
    setText(this.readout, text);
    this.slider.setAttribute("aria-valuetext", text);
  }

  /** @param {number} direction @returns {boolean} whether there was a stop that way */
  step(direction, stops = this.stops) {
    const time = direction > 0 ? stops.find((it) => it > this.time) : stops.findLast((it) => it < this.time);
    this.scrubTo(time ?? this.time);
    this.onRest();
    return time !== undefined;
  }

  toggle() {
    if (!this.playing && this.time >= this.end) this.seek(0);
    this.setPlaying(!this.playing);
    if (this.playing) this.onPlay();
    else this.onRest();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    if (playing === this.playing) return;
    this.playing = playing;
    setIcon(this.playButton, playing ? "pause" : "play", playing ? "Pause" : "Play");
    cancelAnimationFrame(this.animation);
    let [before, rested] = [performance.now(), 0];
    const tick = (/** @type {number} */ now) => {
      const seconds = Math.min(Math.max(now - before, 0) / 1000, 0.25);
      before = now;
      rested = this.time < this.end ? 0 : rested + seconds;
      if (rested > SECONDS_AT_THE_END) this.seek(0);
      else if (!rested && now > this.heldUntil)
        this.seek(this.time + (seconds * Number(this.speed.value) * this.end) / this.secondsToPlay);
      this.animation = requestAnimationFrame(tick);
    };
    if (playing) this.animation = requestAnimationFrame(tick);
  }

  /** @param {HTMLElement} widget @param {AbortSignal} signal */
  listenForKeys(widget, signal) {
    const faster = (/** @type {number} */ change) => {
      this.speed.selectedIndex = Math.min(Math.max(this.speed.selectedIndex + change, 0), SPEEDS.length - 1);
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      " ": () => this.toggle(),
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
      Home: () => this.step(-1, [0]),
      End: () => this.step(1, [this.end]),
      "+": () => faster(1),
      "-": () => faster(-1),
    };
    listenForMapKeys(widget, () => (this.end ? actions : {}), signal);
    signal.addEventListener("abort", () => this.setPlaying(false));
  }
}

/**
 * Keys work while the widget has the focus, or while nothing else does.
 * @param {HTMLElement} widget
 * @param {() => Record<string, () => void>} actions by key
 * @param {AbortSignal} signal
 */
export function listenForMapKeys(widget, actions, signal) {
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    const path = event.composedPath();
    const target = /** @type {Element} */ (path[0]);
    const action = actions()[event.key];
    const isIdle = target === document.body || target.matches("section, main");
    const isMine = path.includes(widget) && (target.matches("[type=range]") || !isTyping(event));
    const pressesButton = event.key === " " && target.matches("button");
    const modified = event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented;
    if (!action || !(isIdle || isMine) || pressesButton || modified) return;
    event.preventDefault();
    action();
  };
  document.addEventListener("keydown", onKey, { signal });
}
