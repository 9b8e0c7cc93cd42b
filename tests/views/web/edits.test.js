// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { edited, labelOf } from "../../../snlp_core/views/web/edits.js";
import { blankDrawing, square } from "./drafts.js";

/** A drawing with four sensors, all committed. */
function withSensors() {
  const drawing = blankDrawing();
  for (const corner of square(0, 1)) drawing.addSensor(corner, 1);
  drawing.commit();
  return drawing;
}

/** @param {ReturnType<typeof blankDrawing>} drawing */
function stroke(drawing) {
  const edit = drawing.commit();
  if (!edit) throw new Error("Nothing changed");
  return edit;
}

test("a stroke that changes nothing is no edit", () => {
  assert.equal(withSensors().commit(), null);
});

test("an edit turns the draft before it into the draft after it", () => {
  const drawing = withSensors();
  drawing.draft.sensors[0].range = 3;
  drawing.commit();
  const before = structuredClone(drawing.draft);
  drawing.draft.sensors[0].range = undefined;
  drawing.draft.sensors[1].at[0] = 7;
  drawing.addSensor([5, 5], 2);
  drawing.selected.add(drawing.sensorPoints[2]);
  drawing.deleteSelected();
  drawing.addRing(square(0, 9), false);
  assert.deepEqual(edited(before, stroke(drawing)), JSON.parse(JSON.stringify(drawing.draft)));
});

test("an edit leaves alone what changed meanwhile, and takes no id that has been given since", () => {
  const [mine, theirs] = [withSensors(), withSensors()];
  theirs.draft.range = 60;
  theirs.draft.sensors[0].battery = 9;
  theirs.addSensor([8, 8], 1);
  mine.draft.sensors[0].at = [-1, -1];
  mine.addSensor([5, 5], 1);
  const { range, sensors } = edited(theirs.draft, stroke(mine));
  assert.deepEqual([range, sensors[0]], [60, { id: "s1", at: [-1, -1], battery: 9 }]);
  assert.deepEqual(sensors.slice(4), [
    { id: "s5", at: [8, 8], battery: 1 },
    { id: "s6", at: [5, 5], battery: 1 },
  ]);
});

test("the history names an edit by what it did", () => {
  const drawing = withSensors();
  drawing.draft.sensors[0].at = [3, 3];
  assert.equal(labelOf(stroke(drawing)), "Move 1 sensor");
  drawing.addRing(square(0, 9), false);
  assert.equal(labelOf(stroke(drawing)), "Change the area");
});

test("Python's answer keeps the selected sensors selected", () => {
  const drawing = withSensors();
  drawing.selected.add(drawing.sensorPoints[1]);
  drawing.adopt({ ...structuredClone(drawing.draft), parts: [[square(0, 9)]] });
  assert.deepEqual([drawing.rings.length, drawing.selectedSensors.map(({ id }) => id)], [1, ["s2"]]);
});
