import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf, placeAt } from "../../../snlp_core/views/web/lesson_address.js";

const SIZES = [
  { size: "epsilon=0.2", epsilon: 0.2, k: 50 },
  { size: "epsilon=0.35", epsilon: 0.35, k: 29 },
  { size: "epsilon=0.5", epsilon: 0.5, k: 20 },
  { size: "k=20", epsilon: null, k: 20 },
];
const settings = [0, 0.2, 0.6].flatMap((delta) => SIZES.map((size) => ({ ...size, delta })));
/** @type {any} */
const contents = { chapters: [{ steps: [{ address: "schedule/play" }] }], settings };

function corrected(query) {
  const usual = contents.settings.at(-1);
  return addressOf(placeAt(`#schedule/play?${query}`, contents, usual)).split("?")[1];
}

test("the address of a solved setting stays as it is", () => {
  for (const { size, delta } of settings)
    assert.equal(corrected(`${size}&delta=${delta}`), `${size}&delta=${delta}`);
});

test("an unsolved setting opens the nearest solved one", () => {
  assert.equal(corrected("epsilon=0.3&delta=0.25"), "epsilon=0.35&delta=0.2");
  assert.equal(corrected("epsilon=9&delta=-1"), "epsilon=0.5&delta=0");
  assert.equal(corrected("k=45&delta=0.5"), "epsilon=0.2&delta=0.6");
});

test("what is missing or no number is taken from the usual setting", () => {
  assert.equal(corrected("epsilon=0.2"), "epsilon=0.2&delta=0.6");
  assert.equal(corrected("k=x&delta=0.1999"), "k=20&delta=0.2");
  assert.equal(corrected("epsilon=&delta=Infinity"), "k=20&delta=0.6");
});
