// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { blankDrawing, square } from "./drafts.js";

test("a new sensor takes no id that is in use", () => {
  const drawing = blankDrawing();
  for (const corner of square(0, 1)) drawing.addSensor(corner, 1);
  drawing.selected.add(drawing.sensorPoints[0]);
  drawing.deleteSelected();
  drawing.addSensor([9, 9], 1);
  assert.deepEqual(
    drawing.draft.sensors.map((sensor) => sensor.id),
    ["s2", "s3", "s4", "s5"],
  );
});

test("a hole goes into the part that it lies in, and into no other", () => {
  const drawing = blankDrawing();
  drawing.addRing(square(0, 10), false);
  drawing.addRing(square(20, 30), false);
  assert.equal(drawing.addRing(square(22, 24), true), true);
  assert.equal(drawing.addRing(square(12, 14), true), false);
  assert.deepEqual(drawing.draft.parts, [[square(0, 10)], [square(20, 30), square(22, 24)]]);
});

test("a ring needs three corners, and a part needs its outer ring", () => {
  const drawing = blankDrawing();
  drawing.addRing(square(0, 10), false);
  drawing.addRing(square(2, 4), true);
  drawing.addRing(square(20, 30), false);
  drawing.addRing(square(22, 24), true);
  const [outer, hole, otherOuter] = drawing.rings;
  drawing.selected = new Set([outer[0], ...hole.slice(2), ...otherOuter.slice(2)]);
  drawing.deleteSelected();
  assert.deepEqual(drawing.draft.parts, [[square(0, 10).slice(1)]]);
});

test("targets hide the area until the last one goes", () => {
  const drawing = blankDrawing();
  drawing.addRing(square(0, 10), false);
  drawing.addTarget([5, 5]);
  assert.deepEqual(drawing.rings, []);
  drawing.selected.add(drawing.targets[0]);
  drawing.deleteSelected();
  assert.deepEqual(drawing.rings, [square(0, 10)]);
});
