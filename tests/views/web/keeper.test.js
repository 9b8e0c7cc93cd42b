// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { Keeper } from "../../../snlp_core/views/web/keeper.js";
import { FakeStore, loadedCourier } from "./stores.js";

const NO_NEWS = { changed: [], forgotten: [], lacking: [], refused: [] };

/** A tab whose visit holds all that was stored. @param {FakeStore} shared */
function openTab(shared) {
  const tab = loadedCourier(shared, new FakeStore()).keeper;
  const revisions = Object.fromEntries(tab.greet().news.changed.map(({ id, revision }) => [id, revision]));
  tab.hold({ revisions, writes: [], forgotten: [], refused: [] });
  return tab;
}

/** Python has changed a site. Its text serves as its revision. @param {Keeper} tab @param {string} id @param {string} text */
function write(tab, id, text, more = {}) {
  const revisions = { ...tab.holdings.revisions, [id]: text };
  tab.hold({ ...tab.holdings, revisions, writes: [{ id, revision: text, text, ...more }] });
  return tab.store();
}

/** What a new tab would find. @param {FakeStore} shared */
function found(shared) {
  return openTab(shared)
    .greet()
    .news.changed.map((site) => site.text);
}

/** A store with one site, and the tab that drew it. */
function drawn() {
  const shared = new FakeStore();
  const tab = openTab(shared);
  write(tab, "1", "three");
  return { shared, tab };
}

test("an edit takes the place of its old version, and another tab hears of it", () => {
  const { shared, tab } = drawn();
  const stale = openTab(shared);
  assert.deepEqual(write(tab, "1", "seven"), NO_NEWS);
  assert.deepEqual(stale.store().changed, [{ id: "1", revision: "seven", text: "seven" }]);
  assert.deepEqual(found(shared), ["seven"]);
});

test("a tab does not overwrite a revision that its Python has not seen", () => {
  const { shared, tab } = drawn();
  const other = openTab(shared);
  write(other, "1", "five");
  assert.equal(write(tab, "1", "seven").changed[0].text, "five");
  assert.deepEqual(found(shared), ["five"]);
});

test("a forgotten site does not come back from a tab that still edits it", () => {
  const { shared, tab } = drawn();
  openTab(shared).hold({ revisions: {}, writes: [], forgotten: ["1"], refused: [] });
  assert.deepEqual(write(tab, "1", "four").forgotten, ["1"]);
  assert.deepEqual(found(shared), []);
});

test("a site that has left the storage without being forgotten is asked for again", () => {
  const { shared, tab } = drawn();
  shared.items.clear();
  assert.deepEqual(tab.store().lacking, ["1"]);
});

test("the old version stays through refused edits, until there is room", () => {
  const { shared, tab } = drawn();
  shared.room = 12;
  assert.deepEqual(write(tab, "1", "thirteen").refused, ["1"]);
  assert.deepEqual(write(tab, "1", "fourteen").refused, ["1"]);
  assert.deepEqual(found(shared), ["three"]);
  shared.room = 100;
  assert.deepEqual(tab.store(), NO_NEWS);
  assert.deepEqual(found(shared), ["fourteen"]);
});

test("a site that is too large holds up no other", () => {
  const { shared, tab } = drawn();
  shared.room = 15;
  write(tab, "2", "far-too-large-for-the-store");
  assert.deepEqual(write(tab, "1", "four").refused, ["2"]);
  assert.deepEqual(found(shared), ["four"]);
});

test("the old version stays while the new one's text is missing", () => {
  const { shared, tab } = drawn();
  tab.hold({ ...tab.holdings, revisions: { 1: "four" }, writes: [] });
  assert.deepEqual([tab.store().lacking, found(shared)], [["1"], ["three"]]);
  assert.deepEqual([write(tab, "1", "four").lacking, found(shared)], [[], ["four"]]);
});

test("with storage blocked, a restarted server still gets the site and the bookmark", () => {
  const blocked = () => {
    throw new Error("Denied");
  };
  const tab = new Keeper(blocked, blocked);
  const bookmark = { own: "1", lesson: "settings" };
  assert.deepEqual(tab.greet(), { news: NO_NEWS, bookmarks: [], isOwnBookmark: false });
  assert.deepEqual(write(tab, "1", "three").refused, ["1"]);
  tab.mark(bookmark);
  const { news, bookmarks } = tab.greet();
  assert.deepEqual([news.changed, bookmarks], [[{ id: "1", revision: "three", text: "three" }], [bookmark]]);
});

test("of an earlier release's drawings, only the edited one leaves its key, and only once it fits", () => {
  const shared = new FakeStore();
  shared.setItem("snlp-explorer", "own earlier unreadable");
  shared.setItem("snlp-explorer:drawing:5", "second");
  const tab = openTab(shared);
  const { own } = tab.greet().bookmarks[0];
  shared.room = 40;
  write(tab, own, "edited-but-far-too-large");
  assert.equal(shared.getItem("snlp-explorer"), "own earlier unreadable");
  write(tab, own, "new");
  write(tab, "5", "next");
  assert.deepEqual(found(shared).sort(), ["earlier", "new", "next", "unreadable"]);
  assert.equal(shared.getItem("snlp-explorer:drawing:5"), null);
});

test("a tab returns to its own bookmark, a new tab to the latest, and none to a damaged one", () => {
  const { shared, tab } = drawn();
  tab.mark({ own: "1", lesson: "first" });
  openTab(shared).mark({ own: "1", lesson: "second" });
  const lessons = [tab, openTab(shared)].map((keeper) => keeper.greet().bookmarks[0].lesson);
  assert.deepEqual(lessons, ["first", "second"]);
  shared.setItem("snlp-explorer:bookmark", "{");
  assert.deepEqual(openTab(shared).greet().bookmarks, []);
});

test("a picture that came once is stored with every later version", () => {
  const { shared, tab } = drawn();
  write(tab, "1", "plan", { digest: "digest", picture: "pixels" });
  write(tab, "1", "edited", { digest: "digest" });
  assert.deepEqual(found(shared), ["edited~pixels"]);
});

test("a site whose picture never came is lacking, and its old version stays", () => {
  const { shared, tab } = drawn();
  assert.deepEqual(
    [write(tab, "1", "plan", { digest: "digest" }).lacking, found(shared)],
    [["1"], ["three"]],
  );
});
