// @ts-check
/**
 * All that the widgets tell Python goes through here, as numbered letters. Streamlit drops a message when
 * the line is down or a run is overtaken, so each letter is kept, and sent again, until Python has heard it.
 */
import { unlessRefused } from "./shelf.js";

/** @typedef {{number: number, to: string, name: string, value: any}} Letter */

const UNSAVED_KEY = "snlp-explorer:unsaved-edits";
/** Letters to this address change a site, and so outlast a reload. */
export const TO_SITES = "sites";
/** An editor's briefing may lag behind the confirmation by a few letters. */
const SAVED_LETTERS_KEPT = 50;

export class Mailbox {
  /** Python has carried out the letters up to this number. */
  heard = 0;
  /** What the letters up to this number did is in the browser's storage, or could not be put there. */
  saved = 0;
  onPost = () => {};

  /** @param {() => import("./shelf.js").Store} ofTab session storage, which outlives a reload */
  constructor(ofTab) {
    this.ofTab = ofTab;
    const kept = unlessRefused(() => JSON.parse(ofTab().getItem(UNSAVED_KEY) ?? "[]"));
    /** @type {Letter[]} */
    this.letters = Array.isArray(kept) ? kept : [];
  }

  /** @param {string} to @param {string} name @param {unknown} value */
  post(to, name, value) {
    // From the clock, so that the numbers go on rising after a reload.
    const number = Math.max(Date.now(), this.heard + 1, (this.letters.at(-1)?.number ?? 0) + 1);
    this.letters.push({ number, to, name, value });
    if (to === TO_SITES) this.keepUnsaved();
    this.onPost();
  }

  /** The letters after a number, by default those that Python has yet to hear. */
  after(number = this.heard) {
    return this.letters.filter((letter) => letter.number > number);
  }

  /** @param {number} heard @returns {Letter[]} the letters that this confirms */
  confirm(heard) {
    const confirmed = this.after().filter((letter) => letter.number <= heard);
    this.heard = Math.max(this.heard, heard);
    return confirmed;
  }

  /** Let go of the confirmed letters, now that the browser holds what they did. */
  markSaved() {
    if (this.saved === this.heard) return;
    this.saved = this.heard;
    const edits = this.letters.filter(({ number, to }) => number <= this.saved && to === TO_SITES);
    this.letters = [...edits.slice(-SAVED_LETTERS_KEPT), ...this.after()];
    this.keepUnsaved();
  }

  /** Keep only the unsaved edits, to send again to a server that has forgotten this tab. */
  startOver() {
    this.heard = this.saved;
    this.letters = this.letters.filter(({ to }) => to === TO_SITES);
  }

  keepUnsaved() {
    const unsaved = this.after(this.saved).filter(({ to }) => to === TO_SITES);
    unlessRefused(() => this.ofTab().removeItem(UNSAVED_KEY));
    if (unsaved.length) unlessRefused(() => this.ofTab().setItem(UNSAVED_KEY, JSON.stringify(unsaved)));
  }
}

/** It outlives every widget. */
export const tabMailbox = new Mailbox(() => sessionStorage);
