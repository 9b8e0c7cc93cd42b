// @ts-check
/**
 * Keeps one tab's sites and the shelf in step. It overwrites only a revision that Python has seen, and
 * passes on any other, so no tab undoes another's work. `browser_store.py` is the other half.
 */
import { Shelf, unlessRefused } from "./shelf.js";

/**
 * @typedef {import("./shelf.js").StoredSite} StoredSite
 * @typedef {object} Bookmark where the user was. It is small, and losing it loses no site.
 * @property {string} own the id of the open site, or nothing for a sample
 * @property {string} lesson the sample, the settings and the step
 * @typedef {object} Holdings
 * @property {Record<string, string>} revisions of every site that Python holds, by id
 * @property {(StoredSite & {digest?: string, picture?: string})[]} writes those that it has not sent before
 * @property {string[]} forgotten
 * @property {string[]} refused those that it warns of
 * @typedef {object} News
 * @property {StoredSite[]} changed what the shelf holds and Python has not seen
 * @property {string[]} forgotten in another tab
 * @property {string[]} lacking revisions whose text never came
 * @property {string[]} refused those for which the browser has no room
 */

const BOOKMARK_KEY = "snlp-explorer:bookmark";

export class Keeper {
  /** For each site, the revision on the shelf that Python has read or written. @type {Map<string, string>} */
  seen = new Map();
  /** Python's revisions that are not on the shelf yet. @type {Map<string, StoredSite>} */
  waiting = new Map();
  /** Each site's picture comes once, and is stored with every revision. @type {Map<string, {digest: string, picture: string}>} */
  pictures = new Map();
  /** @type {Holdings} */
  holdings = { revisions: {}, writes: [], forgotten: [], refused: [] };
  /** @type {Bookmark | null} */
  bookmark = null;

  /**
   * @param {() => import("./shelf.js").Store} shared local storage
   * @param {() => import("./shelf.js").Store} ofTab session storage, which outlives a reload
   */
  constructor(shared, ofTab) {
    this.shared = shared;
    this.ofTab = ofTab;
    this.shelf = new Shelf(shared);
  }

  /** List all that a new visit can open. After the server restarts, that includes what was never stored. */
  greet() {
    const forgotten = unlessRefused(() => this.shelf.forgotten()) ?? [];
    const sites = new Map([...this.shelved(), ...this.waiting]);
    for (const { id, revision } of sites.values()) if (!this.waiting.has(id)) this.seen.set(id, revision);
    const own = this.bookmark ?? bookmarkIn(this.ofTab);
    const released = unlessRefused(() => this.shelf.firstReleaseBookmarks()) ?? [];
    const shared = bookmarkIn(this.shared);
    return {
      news: { changed: [...sites.values()], forgotten, lacking: [], refused: [] },
      bookmarks: own ? [own] : shared ? [shared] : released,
      isOwnBookmark: Boolean(own),
    };
  }

  /** Note that Python has taken in these news. @param {News} news */
  told({ changed }) {
    for (const { id, revision } of changed) this.seen.set(id, revision);
  }

  /** @param {Holdings} holdings */
  hold(holdings) {
    const newlyForgotten = holdings.forgotten.filter((id) => !this.holdings.forgotten.includes(id));
    const shelved = this.shelved();
    for (const id of newlyForgotten) {
      if (shelved.has(id) || id in this.holdings.revisions) unlessRefused(() => this.shelf.forget(id));
    }
    this.holdings = holdings;
    for (const { id, revision, text, digest, picture } of holdings.writes) {
      if (digest && picture) this.pictures.set(id, { digest, picture });
      const atHand = this.pictures.get(id);
      if (!digest) this.waiting.set(id, { id, revision, text });
      else if (atHand?.digest === digest)
        this.waiting.set(id, { id, revision, text: `${text}~${atHand.picture}` });
    }
    for (const id of this.waiting.keys()) {
      const isShelved = holdings.revisions[id] === shelved.get(id)?.revision;
      if (isShelved || !(id in holdings.revisions)) this.waiting.delete(id);
    }
  }

  /** Bring the shelf up to date. @returns {News} */
  store() {
    const { revisions } = this.holdings;
    const forgotten = (unlessRefused(() => this.shelf.forgotten()) ?? []).filter((id) => id in revisions);
    const shelved = this.shelved();
    const changed = [...shelved.values()].filter(({ id, revision }) => revision !== this.seen.get(id));
    const isDisputed = (/** @type {string} */ id) =>
      forgotten.includes(id) || changed.some((site) => site.id === id);
    const refused = [];
    for (const site of this.waiting.values()) {
      if (isDisputed(site.id)) continue;
      if (this.put(site)) shelved.set(site.id, site);
      else refused.push(site.id);
    }
    const lacking = Object.keys(revisions).filter(
      (id) => !isDisputed(id) && revisions[id] !== (this.waiting.get(id) ?? shelved.get(id))?.revision,
    );
    return { changed, forgotten, lacking, refused: refused.sort() };
  }

  /** Whether each of Python's revisions is on the shelf, or never will be. @param {News} news */
  hasStoredAll({ forgotten, refused }) {
    return Object.entries(this.holdings.revisions).every(
      ([id, revision]) => this.seen.get(id) === revision || forgotten.includes(id) || refused.includes(id),
    );
  }

  /** Whether Python has yet to hear any of this. @param {News} news */
  isWorthTelling({ changed, forgotten, lacking, refused }) {
    return (
      changed.length + forgotten.length + lacking.length > 0 ||
      refused.join() !== this.holdings.refused.join()
    );
  }

  /** Store the bookmark. A reload returns to this tab's, and a new tab starts from the latest. @param {Bookmark} bookmark */
  mark(bookmark) {
    const text = JSON.stringify(bookmark);
    if (text === JSON.stringify(this.bookmark)) return;
    this.bookmark = bookmark;
    for (const store of [this.ofTab, this.shared]) unlessRefused(() => store().setItem(BOOKMARK_KEY, text));
  }

  /** @param {StoredSite} site @returns {boolean} whether the browser took it */
  put(site) {
    try {
      this.shelf.put(site);
    } catch {
      return false;
    }
    this.seen.set(site.id, site.revision);
    this.waiting.delete(site.id);
    return true;
  }

  /** @returns {Map<string, StoredSite>} */
  shelved() {
    return unlessRefused(() => this.shelf.sites()) ?? new Map();
  }
}

/** @param {() => import("./shelf.js").Store} store @returns {Bookmark | null} */
function bookmarkIn(store) {
  const found = unlessRefused(() => JSON.parse(store().getItem(BOOKMARK_KEY) ?? ""));
  return typeof found?.own === "string" && typeof found.lesson === "string" ? found : null;
}
