// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { Ahead, AheadDelivery } from "../../../snlp_core/views/web/ahead.js";

/** @param {string} basis @param {number} delta */
function showAt(basis, delta) {
  const show = { identity: `${basis} ${delta}`, runs: [], sliders: { basis, epsilon: 0.2, delta } };
  return /** @type {import("../../../snlp_core/views/web/ahead.js").Show} */ (/** @type {unknown} */ (show));
}

/** The orchard at δ = 0.2, with its neighbours delivered. */
function onTheOrchard() {
  /** @type {string[]} */
  const shown = [];
  const ahead = new Ahead(
    ({ identity }) => shown.push(identity),
    () => shown.push("wait"),
  );
  ahead.hear(showAt("orchard", 0.2));
  new AheadDelivery().update({ shows: [showAt("orchard", 0.19), showAt("orchard", 0.21)] });
  shown.length = 0;
  return { ahead, shown };
}

test("shows that came for another site are not shown", () => {
  const { ahead, shown } = onTheOrchard();
  ahead.hear(showAt("lake", 0.2));
  ahead.slideTo({ delta: 0.21 });
  assert.deepEqual(shown, ["lake 0.2", "wait"]);
});

test("an answer for another site replaces what was shown ahead", () => {
  const { ahead, shown } = onTheOrchard();
  ahead.slideTo({ delta: 0.21 });
  ahead.hear(showAt("lake", 0.2));
  assert.deepEqual(shown, ["orchard 0.21", "lake 0.2"]);
});

test("a late answer to an earlier step does not pull the picture back", () => {
  const { ahead, shown } = onTheOrchard();
  ahead.slideTo({ delta: 0.21 });
  ahead.slideTo({ delta: 0.2 });
  ahead.hear(showAt("orchard", 0.21));
  ahead.hear(showAt("orchard", 0.2));
  assert.deepEqual(shown, ["orchard 0.21", "orchard 0.2", "orchard 0.2"]);
});

test("beyond the steps that came ahead, every answer is shown", () => {
  const { ahead, shown } = onTheOrchard();
  ahead.slideTo({ delta: 0.21 });
  ahead.slideTo({ delta: 0.22 });
  ahead.hear(showAt("orchard", 0.22));
  assert.deepEqual(shown, ["orchard 0.21", "wait", "orchard 0.22"]);
});
