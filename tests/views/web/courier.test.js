// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { TO_SITES } from "../../../snlp_core/views/web/mailbox.js";
import { FakeStore, loadedCourier } from "./stores.js";

/** A tab that has greeted its visit and posted one edit. */
function withAnEdit() {
  const shared = new FakeStore();
  const ofTab = new FakeStore();
  shared.setItem("snlp-explorer:site:1", "old text");
  const courier = loadedCourier(shared, ofTab);
  courier.receive({ visit: "visit", heard: 0, holdings: null, bookmark: null });
  courier.mailbox.post(TO_SITES, "edit", "a sensor");
  /** Python confirms the edit. @param {import("../../../snlp_core/views/web/shelf.js").StoredSite[]} writes */
  const confirm = (writes) => {
    const holdings = { revisions: { 1: "new" }, writes, forgotten: [], refused: [] };
    courier.receive({ visit: "visit", heard: courier.mailbox.letters[0].number, holdings, bookmark: null });
  };
  const afterAReload = () => loadedCourier(shared, ofTab).mailbox.letters.map(({ value }) => value);
  return { shared, confirm, afterAReload };
}

const WRITE = { id: "1", revision: "new", text: "text" };

test("an edit outlasts a reload until what it did is in the storage", () => {
  const { confirm, afterAReload } = withAnEdit();
  assert.deepEqual(afterAReload(), ["a sensor"]);
  confirm([]);
  assert.deepEqual(afterAReload(), ["a sensor"]);
  confirm([WRITE]);
  assert.deepEqual(afterAReload(), []);
});

test("an edit outlasts a reload while another tab's change keeps it out of the storage", () => {
  const { shared, confirm, afterAReload } = withAnEdit();
  shared.setItem("snlp-explorer:site:1", "theirs text");
  confirm([WRITE]);
  assert.deepEqual(afterAReload(), ["a sensor"]);
});
