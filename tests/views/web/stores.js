// @ts-check
import { Courier } from "../../../snlp_core/views/web/courier.js";
import { Keeper } from "../../../snlp_core/views/web/keeper.js";
import { Mailbox } from "../../../snlp_core/views/web/mailbox.js";

/** A browser's storage, with room for so many letters. Bookmarks take none. */
export class FakeStore {
  items = /** @type {Map<string, string>} */ (new Map());
  room = Infinity;

  get length() {
    return this.items.size;
  }
  key = (/** @type {number} */ index) => [...this.items.keys()][index] ?? null;
  getItem = (/** @type {string} */ key) => this.items.get(key) ?? null;
  removeItem = (/** @type {string} */ key) => void this.items.delete(key);

  /** @param {string} key @param {string} text */
  setItem(key, text) {
    const after = new Map(this.items).set(key, text);
    after.delete("snlp-explorer:bookmark");
    if ([...after.values()].join("").length > this.room) throw new Error("Quota exceeded");
    this.items.set(key, text);
  }
}

/** What a tab builds when its page loads. @param {FakeStore} shared @param {FakeStore} ofTab */
export function loadedCourier(shared, ofTab) {
  const keeper = new Keeper(
    () => shared,
    () => ofTab,
  );
  return new Courier(new Mailbox(() => ofTab), keeper);
}
