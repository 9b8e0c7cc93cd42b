// @ts-check
/** The keys of a presentation and of the tour. A clicker sends the same ones. */

/** @type {Record<string, number>} */
const SLIDE_KEYS = { ArrowRight: 1, PageDown: 1, ArrowDown: 1, ArrowLeft: -1, PageUp: -1, ArrowUp: -1 };
/** These need the arrow keys for themselves. A switch or a dial that was just used does not. */
const TEXT_ENTRY =
  "input:not([type=checkbox], [type=radio], [type=range], [aria-expanded=false]), textarea, [role=grid], [role=listbox]";
const SPACE_TAKERS = "button, input, [role=slider]";

/** Ask for the full screen. Browsers allow this only just after a click or a key, and some never do. */
function fillTheScreen() {
  document.documentElement.requestFullscreen?.().catch(() => {});
}

/** The element that has the keys, also inside a widget. */
function focusedElement() {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

export class Clicker {
  presenting = false;
  touring = false;
  /** The page and the view that Python is on. */
  slide = "";

  /**
   * @param {(by: number) => void} turn by 0 ends the presentation or the tour
   * @param {() => boolean} isTurning whether Python has yet to hear of a turn
   */
  constructor(turn, isTurning) {
    this.turn = turn;
    this.isTurning = isTurning;
    // Capturing puts the clicker ahead of the maps' and the controls' own keys.
    document.addEventListener("keydown", (event) => this.onKey(event), { capture: true });
    document.addEventListener("pointerup", () => setTimeout(() => this.takeBackKeys()));
  }

  /** @param {{presenting: boolean, touring: boolean, slide: string}} orders */
  update({ presenting, touring, slide }) {
    if (!presenting && document.fullscreenElement) document.exitFullscreen();
    else if (presenting && !this.presenting) fillTheScreen();
    Object.assign(this, { presenting, touring, slide });
  }

  /** Take the focus from a switch or a dial, so that Space plays and does not work it again. */
  takeBackKeys() {
    const focused = focusedElement();
    if (!this.presenting || !(focused instanceof HTMLElement) || !focused.matches(SPACE_TAKERS)) return;
    if (!focused.matches(TEXT_ENTRY) && !focused.closest("[role=dialog], [aria-haspopup]")) focused.blur();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!(this.presenting || this.touring) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") {
      // An open panel takes the first Escape for itself.
      const isInPanel = focusedElement()?.closest("[role=dialog]");
      if (!isInPanel && !document.querySelector("[role=dialog], [role=listbox]")) this.turn(0);
      return;
    }
    if (focusedElement()?.closest(TEXT_ENTRY) && !event.key.startsWith("Page")) return;
    if (event.key === "f" && this.presenting) fillTheScreen();
    const by = SLIDE_KEYS[event.key];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    if (this.touring || this.isTurning() || !this.stepsAMap(by)) this.turn(by);
  }

  /** Whether the map on this slide had a frame that way, and went to it. @param {number} by */
  stepsAMap(by) {
    const detail = { by, slide: this.slide };
    return !document.dispatchEvent(new CustomEvent("snlp-step", { detail, cancelable: true }));
  }
}
