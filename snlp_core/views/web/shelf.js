// @ts-check
/** The browser's storage, as a shelf with one place for each site. All tabs share it. */

/** @typedef {Pick<Storage, "getItem" | "setItem" | "removeItem" | "key" | "length">} Store */
/** @typedef {{id: string, revision: string, text: string}} StoredSite */

const SITE_PREFIX = "snlp-explorer:site:";
const FORGOTTEN_KEY = "snlp-explorer:forgotten";
/** Enough for every tab that is still open to hear of each. */
const FORGOTTEN_IDS_KEPT = 200;
/** Earlier releases kept drawings under these two. Each stays until it is edited or forgotten. */
const FIRST_RELEASE_KEY = "snlp-explorer";
const SECOND_RELEASE_PREFIX = "snlp-explorer:drawing:";
const RELEASED = "released";

/** Storage may be full or blocked at any call. @template T @param {() => T} action @returns {T | undefined} */
export function unlessRefused(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** An id for the first release's drawing, from the checksum that ends it. It sorts as the oldest. @param {string} text */
function firstReleaseId(text) {
  return `0-${text.length}-${text.slice(-12)}`;
}

/** Every method throws where the browser blocks storage. */
export class Shelf {
  /** @param {() => Store} store */
  constructor(store) {
    this.store = store;
  }

  /** Newest first, since an id begins with its time. @returns {Map<string, StoredSite>} */
  sites() {
    const released = [
      ...this.firstReleaseTexts().map((text) => [firstReleaseId(text), text]),
      ...this.under(SECOND_RELEASE_PREFIX),
    ].map(([id, text]) => ({ id, revision: RELEASED, text }));
    const current = this.under(SITE_PREFIX).map(([id, value]) => {
      const space = value.indexOf(" ");
      return { id, revision: value.slice(0, Math.max(space, 0)), text: value.slice(space + 1) };
    });
    const newestFirst = [...released, ...current].sort(
      (one, other) => Number(one.id < other.id) - Number(one.id > other.id),
    );
    return new Map(newestFirst.map((site) => [site.id, site]));
  }

  /** The ids of the sites that the user has thrown away in any tab. */
  forgotten() {
    return (this.store().getItem(FORGOTTEN_KEY) ?? "").split(" ").filter(Boolean);
  }

  /** Store a site in place of its older version, which stays if the new one does not fit. @param {StoredSite} site */
  put({ id, revision, text }) {
    const store = this.store();
    const released = [FIRST_RELEASE_KEY, SECOND_RELEASE_PREFIX + id].map((key) => ({
      key,
      value: store.getItem(key),
    }));
    this.removeReleased(id);
    try {
      store.setItem(SITE_PREFIX + id, `${revision} ${text}`);
    } catch (refusal) {
      for (const { key, value } of released) if (value !== null) store.setItem(key, value);
      throw refusal;
    }
  }

  /** @param {string} id */
  forget(id) {
    this.store().removeItem(SITE_PREFIX + id);
    this.removeReleased(id);
    const ids = [...this.forgotten().filter((other) => other !== id), id];
    this.store().setItem(FORGOTTEN_KEY, ids.slice(-FORGOTTEN_IDS_KEPT).join(" "));
  }

  /** @param {string} id */
  removeReleased(id) {
    const store = this.store();
    store.removeItem(SECOND_RELEASE_PREFIX + id);
    const texts = this.firstReleaseTexts();
    const staying = texts.filter((text) => firstReleaseId(text) !== id);
    if (staying.length === texts.length) return;
    if (staying.length) store.setItem(FIRST_RELEASE_KEY, staying.join(" "));
    else store.removeItem(FIRST_RELEASE_KEY);
  }

  /** The rest of each key that starts so, with its value. @param {string} prefix */
  under(prefix) {
    const store = this.store();
    return Array.from({ length: store.length }, (_, index) => store.key(index) ?? "")
      .filter((key) => key.startsWith(prefix))
      .map((key) => [key.slice(prefix.length), store.getItem(key) ?? ""]);
  }

  /** The first release's key holds the open drawing and an earlier one, with a space between. */
  firstReleaseTexts() {
    return (this.store().getItem(FIRST_RELEASE_KEY) ?? "").split(" ").filter(Boolean);
  }

  /** Where the first release's user was, which it kept inside their drawing. */
  firstReleaseBookmarks() {
    return this.firstReleaseTexts().map((text) => ({ own: firstReleaseId(text), lesson: text }));
  }
}
