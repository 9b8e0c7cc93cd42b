import assert from "node:assert/strict";
import { test } from "node:test";
import { isInFan } from "../../../snlp_core/views/web/footprints.js";
import { traceOutline, watchedOutlines } from "../../../snlp_core/views/web/watched_outline.js";

const QUARTER = Math.PI / 2;
const LEASTS = [0.999, 0.45, 1e-9];
const FANS = [
  undefined,
  [0, QUARTER, -1, -1],
  [QUARTER, 3 * QUARTER, -1, -1],
  [0, 1, -1, -1, 1, 2, 0.5, 0.7, 2, 4 * QUARTER, -1, -1],
  [0, 1, 0.8, 0.4, 3, 5, -1, -1],
];

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Return the outline as fine polygons. */
function loopsOf(stretches) {
  const loops = [];
  const lineTo = (x, y) => loops.at(-1).push([x, y]);
  const arc = (x, y, radius, from, to) => {
    for (let i = 0; i <= 100; i++) {
      const angle = from + ((to - from) * i) / 100;
      lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
  };
  const closePath = () => {
    const [first, last] = [loops.at(-1)[0], loops.at(-1).at(-1)];
    assert.ok(Math.hypot(first[0] - last[0], first[1] - last[1]) < 1e-6, "a loop is left open");
  };
  traceOutline({ moveTo: (x, y) => loops.push([[x, y]]), lineTo, arc, closePath }, stretches);
  return loops;
}

function encloses(loops, x, y) {
  let isInside = false;
  for (const loop of loops) {
    for (const [index, [x1, y1]] of loop.entries()) {
      const [x2, y2] = loop.at(index - 1);
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
    }
  }
  return isInside;
}

function sees({ x, y, pixels, fan }, left, top) {
  const [east, north] = [(left - x) / pixels, (y - top) / pixels];
  return Math.hypot(east, north) <= 1 && (!fan || isInFan(fan, east, north));
}

// On a lattice, footprints coincide, touch, share edges, and pass through one point.
for (const step of [0.001, 25]) {
  test(`the outlines hold what a count at each point finds, with sensors on a grid of ${step}`, () => {
    for (let seed = 1; seed <= 12; seed++) {
      const random = seeded(seed * 7919);
      const place = () => step * Math.round((100 * random()) / step);
      const watchers = 1 + (seed % 3);
      const footprints = Array.from({ length: 40 }, () => ({
        x: place(),
        y: place(),
        pixels: 25,
        fan: seed % 2 ? undefined : FANS[Math.floor(random() * FANS.length)],
      }));
      const spans = [0.5, 0.3, 0.2].map((share) => ({
        share,
        awake: [...footprints.keys()].filter(() => random() < 0.6),
      }));
      const outlines = watchedOutlines(new Map(footprints.entries()), spans, watchers, LEASTS).map(loopsOf);
      let wrong = 0;
      for (let trial = 0; trial < 400; trial++) {
        const [x, y] = [140 * random() - 20, 140 * random() - 20];
        const share = spans
          .filter(({ awake }) => awake.filter((index) => sees(footprints[index], x, y)).length >= watchers)
          .reduce((sum, span) => sum + span.share, 0);
        wrong += LEASTS.some((least, level) => encloses(outlines[level], x, y) !== share >= least);
      }
      // A point may fall within the nudge of a rim.
      assert.ok(wrong <= 2, `seed ${seed}: ${wrong} of 400 points are on the wrong side`);
    }
  });
}
