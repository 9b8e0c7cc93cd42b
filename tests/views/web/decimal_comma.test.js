// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { plainNumber } from "../../../snlp_core/views/web/decimal_comma.js";

test("a comma that cannot group thousands is a decimal point", () => {
  const typed = [",", " 12,5 ", "0,125", "1,25", "1,2500", "1234,567", "-1,5e3"];
  assert.deepEqual(typed.map(plainNumber), [".", "12.5", "0.125", "1.25", "1.2500", "1234.567", "-1.5e3"]);
});

test("thousands lose their separators", () => {
  const typed = ["1,000", "-2,500", "1,000,000", "1,250.5", "1.250,5", "1.250,500", "1.000.000"];
  const read = ["1000", "-2500", "1000000", "1250.5", "1250.5", "1250.500", "1000000"];
  assert.deepEqual(typed.map(plainNumber), read);
});

test("a single point stays a decimal point", () => {
  assert.equal(plainNumber("1.000"), "1.000");
});

test("anything else is unclear", () => {
  const typed = ["1,2,3", "1,00,000", "1,000,00", "1,5.2", "1,5 m"];
  assert.deepEqual(typed.map(plainNumber), [null, null, null, null, null]);
});
