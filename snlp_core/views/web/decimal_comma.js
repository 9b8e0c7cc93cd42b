// @ts-check
/**
 * A browser in English drops a comma typed into a number box, so that 12,5 becomes 125.
 * Here a comma goes in as a point, and is remembered: only when typing ends is it known whether it marked
 * decimals or thousands.
 */
import { element } from "./dom.js";

const THOUSANDS_BY_COMMA = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const THOUSANDS_BY_POINT = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*|\.\d{3})$/;
const WHOLE_THOUSANDS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/;
const COMMITTING_KEYS = ["Enter", "ArrowUp", "ArrowDown"];
const NOTE_MILLISECONDS = 10_000;

/**
 * The number with a decimal point and no separators of thousands, or null if it is unclear. 1,250 is 1250.
 * @param {string} typed
 */
export function plainNumber(typed) {
  const text = typed.trim();
  if (THOUSANDS_BY_COMMA.test(text)) return text.replaceAll(",", "");
  if (THOUSANDS_BY_POINT.test(text)) return text.replaceAll(".", "").replace(",", ".");
  const pointed = text.replace(",", ".");
  return pointed === "." || Number.isFinite(Number(pointed)) ? pointed : null;
}

/** @param {string} text */
function withoutSeparators(text) {
  return text.replace(/[.,]/g, "");
}

/** What the user is told of a reading that they may not have meant. @param {string} typed */
function remarkOn(typed) {
  const number = plainNumber(typed);
  if (number === null) return `“${typed}” is no clear number. Check what the box holds.`;
  const mayBeDecimal = /^[^.,]*,\d{3}$/.test(typed) && THOUSANDS_BY_COMMA.test(typed);
  return mayBeDecimal ? `${typed} is read as ${number}. For decimals, type ${typed.replace(",", ".")}.` : "";
}

/** Sets a box's value as typing does. React would overlook a plain assignment. @param {HTMLInputElement} box @param {string} value */
function retype(box, value) {
  Reflect.set(HTMLInputElement.prototype, "value", value, box);
  box.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
}

/** A box that is being typed in, and what its one point stands for. */
class NumberEntry {
  /** What was typed where the box has its point. */
  separator = ".";
  /** What was typed before that, if it had separators of thousands. */
  thousands = "";
  hasLostSeparator = false;

  /** @param {HTMLInputElement} box */
  constructor(box) {
    this.box = box;
  }

  /** The box's text, with the separators that were typed. */
  get typed() {
    const [whole, fraction] = this.box.value.split(".");
    if (fraction === undefined) return whole;
    return `${whole === withoutSeparators(this.thousands) ? this.thousands : whole}${this.separator}${fraction}`;
  }

  get remark() {
    const { value } = this.box;
    this.hasLostSeparator &&= value.includes(".");
    return this.hasLostSeparator
      ? `A second separator was left out, so this is read as ${plainNumber(this.typed) ?? value}.`
      : remarkOn(this.typed);
  }

  /** Take a second separator. A box holds only one, so the earlier goes if it marked thousands. @param {string} separator */
  addSecond(separator) {
    const { typed } = this;
    this.hasLostSeparator = !WHOLE_THOUSANDS.test(typed);
    if (this.hasLostSeparator) return;
    this.thousands = typed;
    this.separator = separator;
    this.box.select();
    document.execCommand("insertText", false, `${withoutSeparators(typed)}.`);
  }
}

/** A remark under a box. It outlasts the typing, so that it is seen after a quick Enter too. */
class CommaNote {
  root = element("div", { class: "comma-note", role: "alert" });
  timer = 0;

  /** Show the text beside the box. An empty text takes the remark away. @param {HTMLInputElement} box @param {string} text */
  show(box, text) {
    clearTimeout(this.timer);
    if (!text) return this.root.remove();
    this.root.textContent = text;
    document.body.append(this.root);
    const { left, top, bottom } = box.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = this.root;
    const fitsBelow = bottom + offsetHeight + 6 < innerHeight;
    this.root.style.left = `${Math.min(left, innerWidth - offsetWidth - 6)}px`;
    this.root.style.top = `${fitsBelow ? bottom + 6 : top - offsetHeight - 6}px`;
    this.timer = setTimeout(() => this.root.remove(), NOTE_MILLISECONDS);
  }
}

/** Accept decimal commas in every number box on the page, ours and Streamlit's. @param {AbortSignal} signal */
export function readDecimalCommas(signal) {
  const first = { signal, capture: true };
  const note = new CommaNote();
  /** @type {NumberEntry | null} */
  let entry = null;

  /** @param {InputEvent} event */
  function hear(event) {
    const box = event.composedPath()[0];
    const text = (event.data ?? event.dataTransfer?.getData("text") ?? "").trim();
    if (!(box instanceof HTMLInputElement) || box.type !== "number") return;
    if (entry?.box !== box) entry = null;
    if (!entry && text) note.show(box, "");
    if (!/[.,]/.test(text)) return;
    const number = plainNumber(text);
    if (number !== text) event.preventDefault();
    if (number === null) return note.show(box, `“${text}” is no clear number, so it was not pasted.`);
    if (text.length === 1 && box.value.includes(".") && !String(getSelection()).includes(".")) {
      if (entry) {
        event.preventDefault();
        entry.addSecond(text);
        note.show(box, entry.remark);
      } else if (text === ",") note.show(box, "This number has a decimal point already.");
      return;
    }
    // After a Backspace, the thousands typed so far may still be there.
    const thousands = entry?.thousands ?? "";
    const separator = text.includes(",") && !text.includes(".") ? "," : ".";
    entry = Object.assign(new NumberEntry(box), { separator, thousands });
    // Neither event need leave a shadow root, so they are heard at the box.
    for (const type of ["change", "blur"]) box.addEventListener(type, settle, first);
    if (number !== text) document.execCommand("insertText", false, number);
    if (text.length > 1) note.show(box, remarkOn(text));
  }

  /** Puts the number that was meant into the box, before the box's owner reads it. @param {Event} event */
  function settle(event) {
    if (!entry || event.composedPath()[0] !== entry.box) return;
    const { box, typed, remark } = entry;
    const number = plainNumber(typed);
    entry = null;
    if (remark) note.show(box, remark);
    if (number === null || number === box.value) return;
    retype(box, number);
    // The browser announces no change of its own once a script has set the value.
    if (event.type !== "change") box.dispatchEvent(new Event("change", { bubbles: true }));
  }

  document.addEventListener("beforeinput", hear, first);
  document.addEventListener("input", () => entry && note.show(entry.box, entry.remark), first);
  document.addEventListener(
    "keydown",
    (event) => COMMITTING_KEYS.includes(event.key) && settle(event),
    first,
  );
}
