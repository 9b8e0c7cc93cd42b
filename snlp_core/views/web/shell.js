/** An invisible widget on every page. It keeps the user's work in the browser, and hears the clicker. */
import { isTyping } from "./dom.js";

const STORAGE_KEY = "snlp-explorer";
/** @type {Record<string, number>} */
const SLIDE_KEYS = { ArrowRight: 1, PageDown: 1, ArrowDown: 1, ArrowLeft: -1, PageUp: -1, ArrowUp: -1 };

/** It outlives the widget, so that a mere page change never overwrites what another tab stored. */
let lastWritten = "";
let wasPresenting = false;

/** Browsers allow this only just after a click or a key, and some never do. */
function fillTheScreen() {
  document.documentElement.requestFullscreen?.().catch(() => {});
}

export class Shell {
  presenting = false;
  greeted = "";

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.root = root;
    this.send = send;
    // Capturing puts the clicker ahead of the maps' own keys.
    document.addEventListener("keydown", (event) => this.onKey(event), { signal, capture: true });
  }

  /**
   * A new visit asks what is stored before it writes anything, so that a restart overwrites nothing.
   * @param {{visit: string, asks: boolean, keep: string, presenting: boolean}} orders
   */
  update({ visit, asks, keep, presenting }) {
    this.presenting = presenting;
    if (!presenting && document.fullscreenElement) document.exitFullscreen();
    else if (presenting && !wasPresenting) fillTheScreen();
    wasPresenting = presenting;
    let stored = null;
    try {
      stored = localStorage.getItem(STORAGE_KEY);
      if (keep && keep !== lastWritten) localStorage.setItem(STORAGE_KEY, keep);
    } catch {
      if (keep && keep !== lastWritten) this.send("refused", visit);
    }
    lastWritten = keep;
    if (asks && visit !== this.greeted) this.send("stored", { visit, text: stored ?? "" });
    this.greeted = visit;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!this.presenting || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") {
      // An open panel takes the first Escape for itself.
      if (!document.querySelector("[role=dialog], [role=listbox]"))
        this.send("turn", { by: 0, at: performance.now() });
      return;
    }
    if (isTyping(event) && !event.key.startsWith("Page")) return;
    if (event.key === "f") fillTheScreen();
    const by = SLIDE_KEYS[event.key];
    if (!by) return;
    event.preventDefault();
    const noMapTookIt = document.dispatchEvent(
      new CustomEvent("snlp-step", { detail: by, cancelable: true }),
    );
    if (noMapTookIt) this.send("turn", { by, at: performance.now() });
  }
}
