// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { amount } from "../../../snlp_core/views/web/dom.js";
import UNITS_OF_ONE from "../../cases/units-of-one.json" with { type: "json" };

test("one takes the singular", () => {
  for (const [plural, singular] of Object.entries(UNITS_OF_ONE)) {
    const said = [1, 1.0004, 1.5, 0].map((value) => amount(value, plural));
    assert.deepEqual(said, [`1 ${singular}`, `1 ${singular}`, `1.5 ${plural}`, `0 ${plural}`]);
  }
});
