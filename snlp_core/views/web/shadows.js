// @ts-check
/** What the editor's sensors see, worked out here so that it follows the hand. Python's verdict comes after. */
import { encloses } from "./drawing.js";
import { ON_THE_CIRCLE } from "./footprints.js";

/**
 * @typedef {import("./drawing.js").Point} Point
 * @typedef {import("./drawing.js").Sensor} Sensor
 * @typedef {[number, number, number, number]} Edge
 * @typedef {object} Sight
 * @property {number} watchers
 * @property {number} wallTolerance what is this near to a wall stands on it
 * @property {number} northPerX on a real map, true north leans by so many degrees for each metre east
 */

const ROUND = 2 * Math.PI;
const MOST_EDGES_TO_CROSS = 400;

/** @param {number} x @param {number} y */
const angleOf = (x, y) => (Math.atan2(y, x) + ROUND) % ROUND;

/** The point of an edge that is nearest to a place. @param {Edge} edge @param {Point} place @returns {Point} */
export function footOn([x0, y0, x1, y1], [x, y]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return [x0 + share * dx, y0 + share * dy];
}

/** Keeps each sensor's fan until that sensor or a wall changes. */
export class Shadows {
  /** @type {WeakMap<Sensor, {state: string, fan: number[]}>} */
  known = new WeakMap();
  /** @type {Edge[]} */
  edges = [];
  /** @type {Point[][][]} */
  buildings = [];
  checksum = 0;

  /** @param {import("./drawing.js").Drawing} drawing */
  lookAt(drawing) {
    this.edges = drawing.obstacleEdges;
    this.buildings = drawing.draft.buildings ?? [];
    this.checksum = this.edges.reduce(
      (sum, [x, y, u, v], index) => sum + (index + 1) * (x + 1.3 * y + 1.7 * u + 2.3 * v),
      0,
    );
  }

  /** @param {Sensor} sensor @param {number} range @param {Sight} sight */
  fanOf(sensor, range, sight) {
    const facing = facingOf(sensor, sight);
    const state = `${sensor.at} ${range} ${facing} ${sensor.view} ${this.checksum}`;
    const known = this.known.get(sensor);
    if (known?.state === state) return known.fan;
    const fan = this.castFrom(
      sensor.at,
      range,
      facing,
      ((sensor.view ?? 360) * Math.PI) / 360,
      sight.wallTolerance,
    );
    this.known.set(sensor, { state, fan });
    return fan;
  }

  /** @param {Point} place */
  isIndoors(place) {
    return this.buildings.some(
      ([outer, ...holes]) => encloses(outer, place) && !holes.some((hole) => encloses(hole, place)),
    );
  }

  /** @param {Point} eye @param {number} range @param {number} facing @param {number} spread @param {number} tolerance */
  castFrom([x, y], range, facing, spread, tolerance) {
    const near = this.edges
      .map(
        ([x0, y0, x1, y1]) =>
          /** @type {Edge} */ ([(x0 - x) / range, (y0 - y) / range, (x1 - x) / range, (y1 - y) / range]),
      )
      .map((edge) => ({ edge, distance: Math.hypot(...footOn(edge, [0, 0])) }))
      .filter(({ distance }) => distance < 1);
    const walls = near.filter(({ distance }) => distance * range > tolerance).map(({ edge }) => edge);
    const isOnAWall = walls.length < near.length;
    if (!isOnAWall && this.isIndoors([x, y])) return [];
    const angles = [0, ROUND, (facing - spread + 2 * ROUND) % ROUND, (facing + spread + ROUND) % ROUND];
    angles.push(...near.flatMap(({ edge }) => turningAngles(edge)), ...crossingAngles(walls));
    angles.sort((one, other) => one - other);

    /** @type {number[]} */
    const fan = [];
    for (const [index, end] of angles.slice(1).entries()) {
      const [start, middle] = [angles[index], (angles[index] + end) / 2];
      if (end - start < 1e-9 || Math.cos(middle - facing) < Math.cos(spread) - 1e-12) continue;
      const { wall, distance } = firstHit(walls, middle);
      const halfway = (range * distance) / 2;
      if (isOnAWall && this.isIndoors([x + halfway * Math.cos(middle), y + halfway * Math.sin(middle)]))
        continue;
      if (wall)
        fan.push(start, end, Math.min(distanceTo(wall, start), 1), Math.min(distanceTo(wall, end), 1));
      else if (fan.at(-1) === ON_THE_CIRCLE && start - fan[fan.length - 3] < 1e-8) fan[fan.length - 3] = end;
      else fan.push(start, end, ON_THE_CIRCLE, ON_THE_CIRCLE);
    }
    return fan;
  }
}

/** Where a sensor faces, in radians anticlockwise from east. @param {Sensor} sensor @param {Sight} sight */
export function facingOf({ at, heading = 0 }, { northPerX }) {
  return (((((90 - heading - northPerX * at[0]) % 360) + 360) * Math.PI) / 180) % ROUND;
}

/** The angles of an edge's ends, and of where it meets the unit circle. @param {Edge} edge */
function turningAngles([x0, y0, x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const squaredLength = dx * dx + dy * dy || 1;
  const foot = -(x0 * dx + y0 * dy) / squaredLength;
  const halfChord = Math.sqrt(Math.max(1 - (x0 * dy - y0 * dx) ** 2 / squaredLength, 0) / squaredLength);
  return [Math.max(foot - halfChord, 0), Math.min(foot + halfChord, 1)].map((share) =>
    angleOf(x0 + share * dx, y0 + share * dy),
  );
}

/** @param {Edge[]} walls */
function crossingAngles(walls) {
  const angles = [];
  for (const [index, [x0, y0, x1, y1]] of walls.slice(0, MOST_EDGES_TO_CROSS).entries()) {
    for (let other = 0; other < index; other++) {
      const [u0, v0, u1, v1] = walls[other];
      const turn = (x1 - x0) * (v1 - v0) - (y1 - y0) * (u1 - u0);
      const own = ((u0 - x0) * (v1 - v0) - (v0 - y0) * (u1 - u0)) / turn;
      const theirs = ((u0 - x0) * (y1 - y0) - (v0 - y0) * (x1 - x0)) / turn;
      if (own > 0 && own < 1 && theirs > 0 && theirs < 1)
        angles.push(angleOf(x0 + own * (x1 - x0), y0 + own * (y1 - y0)));
    }
  }
  return angles;
}

/** @param {Edge[]} walls @param {number} angle */
function firstHit(walls, angle) {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  let hit = { wall: /** @type {Edge | null} */ (null), distance: 1 };
  for (const wall of walls) {
    const isAcross = (cosine * wall[1] - sine * wall[0]) * (cosine * wall[3] - sine * wall[2]) < 0;
    const distance = isAcross ? distanceTo(wall, angle) : 1;
    if (distance > 0 && distance < hit.distance) hit = { wall, distance };
  }
  return hit;
}

/** The distance along a ray to the line of a wall. @param {Edge} wall @param {number} angle */
function distanceTo([x0, y0, x1, y1], angle) {
  return (x0 * y1 - y0 * x1) / (Math.cos(angle) * (y1 - y0) - Math.sin(angle) * (x1 - x0));
}
