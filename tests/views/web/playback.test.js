// @ts-check
import * as assert from "node:assert/strict";
import { test } from "node:test";
import { NOTHING, Playback, SINK } from "../../../snlp_core/views/web/playback.js";
import { routeLayers } from "../../../snlp_core/views/web/routes.js";

/** Sensor 0 is on in [0, 1) and [2, 4), sensor 1 never, and sensor 2 in [1, 2). @param {number} time */
function at(time) {
  const phases = [
    { start: 0, name: "first", layers: [] },
    { start: 2, name: "second", layers: [] },
  ];
  const intervals = { times: [0, 1, 2, 4], first: [0, 2, 2, 3], starts: [0, 2, 1], ends: [1, 3, 2] };
  const playback = new Playback(
    { title: "", lifetime: 4, radius: 1, phases, afterwards: [], ...intervals },
    [3, 5, 2],
  );
  playback.seek(3.5);
  playback.seek(time);
  return playback;
}

test("at a switch the next sensor is awake and the last is not", () => {
  assert.deepEqual([...at(0).awake], [1, 0, 0]);
  assert.deepEqual([...at(1).awake], [0, 0, 1]);
  assert.deepEqual([at(2).awakeCount, at(4).awakeCount], [1, 0]);
});

test("a battery drains only while its sensor is awake", () => {
  assert.deepEqual([...at(0.5).left], [2.5, 5, 2]);
  assert.deepEqual([...at(1.5).left], [2, 5, 1.5]);
  assert.deepEqual([...at(3).left], [1, 5, 1]);
  assert.deepEqual(
    [0, 1, 2].map((sensor) => at(9).isEmpty(sensor)),
    [true, false, false],
  );
});

test("the phases end with the lifetime", () => {
  assert.deepEqual(
    [1.9, 2, 4].map((time) => at(time).phase?.name),
    ["first", "second", undefined],
  );
  assert.deepEqual([at(3.9).isOver, at(4).isOver], [false, true]);
});

test("the state changes only at a switch", () => {
  assert.equal(at(2).state, at(3.9).state);
  assert.notEqual(at(0.9).state, at(1).state);
});

/** With two levels: sensor 0 watches narrow and then wide, and sensor 1 relays for it at first. */
function routed() {
  const duties = {
    first: [0, 2, 3],
    starts: [0, 1, 0],
    ends: [1, 2, 1],
    rates: [0.25, 2, 0.5],
    ranks: [0, 1, NOTHING],
    hops: [1, SINK, SINK],
    messages: [1, 1, 4],
  };
  const intervals = { times: [0, 2, 3], first: [0, 1, 2, 2, 2], starts: [0, 1], ends: [1, 2] };
  return new Playback(
    { title: "", lifetime: 3, radius: 1, phases: [], afterwards: [], duties, ...intervals },
    [3, 1],
  );
}

test("a level picks the option that watches, and the rate drains the battery", () => {
  const playback = routed();
  playback.seek(1);
  assert.deepEqual(
    [[...playback.watching], [...playback.left], playback.relayCount],
    [[1, 0, 0, 0], [2.75, 0.5], 1],
  );
  playback.seek(2.5);
  assert.deepEqual(
    [[...playback.watching], [...playback.left], playback.relayCount],
    [[0, 1, 0, 0], [1.5, 0], 0],
  );
});

test("the routes lead to the next sensor or the nearest sink, and more traffic is heavier", () => {
  const playback = routed();
  playback.seek(1);
  const [lines, relays] = routeLayers(playback, { sensors: [5, 0, 3, 1], nearestSinks: [9, 9, 0, 0] });
  assert.deepEqual(
    [lines.xy, lines.sizes, relays.xy],
    [
      [5, 0, 3, 1, 3, 1, 0, 0],
      [1, 2],
      [3, 1],
    ],
  );
});

test("with hardware a battery drains asleep, drops at a warm-up, and is empty at its reserve", () => {
  const hardware = { sleep: [0.25, 0.25, 0.5], reserve: 0.25, warmUp: 0.5 };
  const playback = new Playback(at(0).run, [5, 5, 4], hardware);
  const left = (/** @type {number} */ time) => {
    playback.seek(time);
    return [...playback.left];
  };
  assert.deepEqual(left(0.5), [4.5, 4.875, 3.75]);
  assert.deepEqual(left(1), [4, 4.75, 3]);
  assert.deepEqual([playback.leftWhenDone(0), playback.isEmpty(0)], [undefined, false]);
  assert.deepEqual(left(4), [1.25, 4, 1]);
  assert.deepEqual([playback.leftWhenDone(1), playback.leftWhenDone(2)], [undefined, 2]);
  assert.deepEqual([playback.isEmpty(0), playback.isEmpty(1)], [true, false]);
});

test("a change of level costs no warm-up", () => {
  const duties = { first: [0, 2], starts: [1, 2], ends: [2, 3], rates: [1, 2] };
  const run = { ...at(0).run, first: [0, 1], starts: [1], ends: [3], duties };
  const playback = new Playback(run, [9], { sleep: [0], reserve: 0, warmUp: 0.5 });
  playback.seek(4);
  assert.equal(playback.left[0], 9 - 0.5 - 1 - 4);
});

test("in a replay, a dead relay cuts its watcher off and opens a gap", () => {
  const watching = { times: [0, 2, 8], first: [0, 1, 1], starts: [0], ends: [2] };
  const duties = { first: [0, 1, 2], starts: [0, 0], ends: [2, 1], ranks: [0, NOTHING], hops: [1, SINK] };
  const mishaps = { deaths: [null, 2], hasFailed: [false, true], gaps: [[2, 8, 5, 6]] };
  const playback = new Playback(
    { title: "", lifetime: 8, radius: 1, phases: [], afterwards: [], ...watching, duties, mishaps },
    [10, 10],
  );
  const seen = [1, 2].map((time) => {
    playback.seek(time);
    return [playback.watching[0], playback.awake[0], playback.isDead(0), playback.isDead(1), playback.hasGap];
  });
  assert.deepEqual(seen, [
    [1, 1, false, false, false],
    [0, 1, false, true, true],
  ]);
});
