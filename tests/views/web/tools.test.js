// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { Camera } from "../../../snlp_core/views/web/camera.js";
import { Tools } from "../../../snlp_core/views/web/tools.js";
import { blankDrawing, square } from "./drafts.js";

const camera = new Camera().fit([0, 0, 100, 100], 1016, 1016);

/** @param {number} x @param {number} y */
function touch(x, y, shift = false) {
  return { x, y, left: camera.x(x), top: camera.y(y), reach: 8, shift };
}

/** @param {Tools["tool"]} tool @param {number[][]} taps */
function afterTapping(tool, taps) {
  const drawing = blankDrawing();
  const tools = new Tools(
    drawing,
    () => camera,
    () => {},
    () => drawing.commit(),
  );
  tools.tool = tool;
  for (const [x, y] of taps) tools.tap(touch(x, y));
  return tools;
}

test("a tap adds a sensor at a rounded place, and a tap on it selects it", () => {
  const { drawing } = afterTapping("Sensor", [
    [10.123456, 20],
    [10.5, 20],
  ]);
  assert.deepEqual(drawing.sensorPoints, [[10.12, 20]]);
  assert.equal(drawing.selectedSensors.length, 1);
});

test("a ring closes on its first corner, once it has three", () => {
  assert.deepEqual(
    afterTapping("Area", [
      [10, 10],
      [50, 10],
      [10, 10],
    ]).drawing.rings,
    [],
  );
  assert.deepEqual(afterTapping("Area", [...square(10, 50), [10, 10]]).drawing.rings, [square(10, 50)]);
});

test("a hole outside the area is refused with a reason", () => {
  const tools = afterTapping("Hole", [...square(10, 50), [10, 10]]);
  assert.deepEqual([tools.warning, tools.drawing.rings], ["A hole must lie in the area.", []]);
});

test("dragging the middle of an edge inserts a corner there", () => {
  const tools = afterTapping("Area", [...square(10, 50), [10, 10]]);
  tools.grab(touch(30, 10))?.move(touch(30, 2));
  assert.deepEqual(tools.drawing.rings[0].slice(0, 3), [
    [10, 10],
    [30, 2],
    [50, 10],
  ]);
});

test("what a box selects moves together, as one step of undo", () => {
  const tools = afterTapping("Sensor", square(10, 50));
  let steps = 0;
  tools.commit = () => steps++;
  tools.tool = "Select";
  tools.grab(touch(60, 20))?.move(touch(0, 0));
  const drag = tools.grab(touch(10, 10));
  drag?.move(touch(11, 11));
  drag?.move(touch(12, 13));
  drag?.drop(touch(12, 13));
  assert.deepEqual(tools.drawing.sensorPoints, [
    [12, 13],
    [52, 13],
    [50, 50],
    [10, 50],
  ]);
  assert.equal(steps, 1);
});

test("dragging bare ground is left to the map", () => {
  assert.equal(afterTapping("Sensor", [[10, 10]]).grab(touch(80, 80)), null);
});

test("a wall ends on its last corner, becomes a building on its first, and takes a sensor", () => {
  const corners = [
    [10, 10],
    [40, 20],
    [40, 50],
  ];
  assert.deepEqual(afterTapping("Wall", [...corners, corners[2]]).drawing.walls, [corners]);
  const tools = afterTapping("Wall", [...corners, corners[0]]);
  assert.deepEqual(tools.drawing.draft.buildings, [[corners]]);
  tools.tool = "Sensor";
  tools.tap(touch(39.8, 30));
  assert.deepEqual(tools.drawing.sensorPoints, [[40, 30]]);
});

test("a corner clicked a pixel off lands on a wall's corner, on the area's, or on a sensor", () => {
  const tools = afterTapping("Sensor", [[50.03, 90.07]]);
  const { drawing } = tools;
  drawing.addObstacle(
    [
      [10.01, 10.02],
      [90.03, 10.04],
    ],
    false,
  );
  tools.tool = "Area";
  for (const [x, y] of [
    [10.1, 10.1],
    [90.1, 9.9],
    [50.1, 90.2],
  ])
    tools.tap(touch(x, y));
  tools.closeRing();
  assert.deepEqual(drawing.rings, [[[10.01, 10.02], [90.03, 10.04], drawing.sensorPoints[0]]]);
  drawing.draft.parts = [[square(20.01, 40.01)]];
  tools.tool = "Wall";
  for (const [x, y] of [
    [20.1, 20.1],
    [40.1, 30],
  ])
    tools.tap(touch(x, y));
  assert.deepEqual([tools.open[0], tools.open[1][0]], [[20.01, 20.01], 40.01]);
});
