// @ts-check
/**
 * Shows the schedule for a slider's next step at once, if Python has solved it and sent it ahead.
 * The slider still asks Python as ever, and the answer confirms the picture or replaces it.
 */
import { tabMailbox } from "./mailbox.js";

/**
 * @typedef {import("./player.js").Show} Show
 * @typedef {{basis: string, epsilon: number, delta: number}} Sliders `basis` stands for the site and all other settings
 * @typedef {Pick<Show, "sliders" | "identity" | "runs">} ShowAhead
 */

/** Without an answer by then, the picture goes back to the one that the page's figures belong to. */
const UNCONFIRMED_MILLISECONDS = 3000;
/** A slider rounds a setting that came in a link. */
const HALF_A_STEP = 0.0051;
const SLIDERS = ":is(.st-key-epsilon, .st-key-delta):not([data-retained])";

/** @type {ShowAhead[]} */
let showsAhead = [];

/** An invisible widget. It brings the shows, some time after the page. */
export class AheadDelivery {
  /** @param {{shows: ShowAhead[]}} delivery */
  update({ shows }) {
    showsAhead = shows;
  }
}

/** @param {Sliders | undefined} one @param {Sliders} other */
function isSameSetting(one, other) {
  return one?.basis === other.basis && one.epsilon === other.epsilon && one.delta === other.delta;
}

/** Chooses between Python's latest answer and a show that came ahead. */
export class Ahead {
  answer = /** @type {Show} */ ({});
  /** The setting on show, while Python has yet to confirm it. @type {Sliders | null} */
  awaited = null;
  /** Whether the visitor may have changed anything else since the answer, such as the site. */
  isInDoubt = false;
  timer = 0;
  onChange = () => {};

  /** @param {(show: Show) => void} present @param {() => void} onMiss when a setting has to wait for Python */
  constructor(present, onMiss) {
    this.onMiss = onMiss;
    this.present = present;
  }

  /** @param {Show} answer */
  hear(answer) {
    this.answer = answer;
    this.isInDoubt = false;
    // The answer to an earlier step must not pull the picture back.
    const { awaited } = this;
    const lags =
      awaited && awaited.basis === answer.sliders?.basis && !isSameSetting(answer.sliders, awaited);
    if (!lags) this.presentAnswer();
    this.onChange();
  }

  presentAnswer() {
    clearTimeout(this.timer);
    this.awaited = null;
    this.present(this.answer);
  }

  /** @param {Partial<Sliders>} values where the sliders now stand */
  slideTo(values) {
    const { answer } = this;
    if (!answer.sliders) return;
    const wanted = { ...answer.sliders, ...values };
    if (isSameSetting(this.awaited ?? answer.sliders, wanted)) return;
    const show = [answer, ...showsAhead].find(({ sliders }) => isSameSetting(sliders, wanted));
    this.awaited = null;
    if (!show || this.isInDoubt || tabMailbox.after().length) return this.onMiss();
    this.awaited = wanted;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.presentAnswer(), UNCONFIRMED_MILLISECONDS);
    this.present({ ...answer, ...show, startAt: null });
  }

  /** Whether the latest answer is for another setting. @param {Partial<Sliders>} values of the sliders */
  isBehind(values) {
    const { sliders } = this.answer;
    if (!sliders) return false;
    const { epsilon, delta } = { ...sliders, ...values };
    return Math.max(Math.abs(epsilon - sliders.epsilon), Math.abs(delta - sliders.delta)) > HALF_A_STEP;
  }

  /** Follow the side bar's sliders. @param {HTMLElement} player @param {AbortSignal} signal */
  watch(player, signal) {
    const markPage = (/** @type {boolean} */ isAhead) =>
      document.documentElement.toggleAttribute("data-sliders-ahead", isAhead);
    this.onChange = () => markPage(this.isBehind(sliderValues()));
    // Streamlit's slider raises no event. A drag counts when the hand lets go, as it does for Python.
    const observer = new MutationObserver((changes) => {
      const hasSlid = changes.some(({ target }) => /** @type {Element} */ (target).closest(SLIDERS));
      if (hasSlid) this.onChange();
      if (hasSlid && !document.querySelector(`${SLIDERS} [data-dragging]`)) this.slideTo(sliderValues());
    });
    observer.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext", "data-dragging"] });
    const doubt = (/** @type {Event} */ event) => {
      const isOurs =
        event.composedPath().includes(player) || /** @type {Element} */ (event.target).closest(SLIDERS);
      const onlyMovesFocus = event instanceof KeyboardEvent && ["Tab", "Shift"].includes(event.key);
      if (!isOurs && !onlyMovesFocus) this.isInDoubt = true;
    };
    for (const name of ["pointerdown", "keydown", "input"])
      document.addEventListener(name, doubt, { signal, capture: true });
    signal.addEventListener("abort", () => {
      observer.disconnect();
      markPage(false);
      clearTimeout(this.timer);
    });
  }
}

/** Return the values of those sliders that are on the page. */
function sliderValues() {
  const entries = ["epsilon", "delta"].flatMap((name) => {
    const slider = document.querySelector(`${SLIDERS}.st-key-${name} input`);
    return slider instanceof HTMLInputElement ? [[name, slider.valueAsNumber]] : [];
  });
  return Object.fromEntries(entries);
}
