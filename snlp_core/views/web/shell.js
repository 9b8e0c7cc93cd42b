/** An invisible widget on every page. It keeps the user's work in the browser, and hears the clicker. */
import { isTyping } from "./dom.js";

const STORAGE_KEY = "snlp-explorer";
/** @type {Record<string, number>} */
const SLIDE_KEYS = { ArrowRight: 1, PageDown: 1, ArrowDown: 1, ArrowLeft: -1, PageUp: -1, ArrowUp: -1 };

export class Shell {
  presenting = false;
  greeted = "";
  /** @type {string | null} */
  written = null;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.root = root;
    this.send = send;
    // Capturing puts the clicker ahead of the maps' own keys.
    document.addEventListener("keydown", (event) => this.onKey(event), { signal, capture: true });
  }

  /**
   * A new visit asks what is stored before it writes anything, so that a restart overwrites nothing.
   * @param {{visit: string, asks: boolean, keep: string | null, presenting: boolean}} orders
   */
  update({ visit, asks, keep, presenting }) {
    this.presenting = presenting;
    if (!presenting && document.fullscreenElement) document.exitFullscreen();
    let stored = null;
    try {
      stored = localStorage.getItem(STORAGE_KEY);
      if (keep && keep !== this.written) localStorage.setItem(STORAGE_KEY, keep);
    } catch {
      if (keep && keep !== this.written) this.send("refused", visit);
    }
    this.written = keep;
    if (asks && visit !== this.greeted) this.send("stored", { visit, text: stored });
    this.greeted = visit;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!this.presenting || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") return this.send("turn", { by: 0, at: performance.now() });
    if (isTyping(event) && !event.key.startsWith("Page")) return;
    if (event.key === "f") document.documentElement.requestFullscreen();
    const by = SLIDE_KEYS[event.key];
    if (!by) return;
    event.preventDefault();
    const noMapTookIt = document.dispatchEvent(
      new CustomEvent("snlp-step", { detail: by, cancelable: true }),
    );
    if (noMapTookIt) this.send("turn", { by, at: performance.now() });
  }
}
