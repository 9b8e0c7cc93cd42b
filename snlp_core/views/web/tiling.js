// @ts-check
/** Which Web Mercator tiles a view needs, and how each must bend to lie on the site's own map. */
import { EQUATOR_LENGTH } from "./globe.js";

/**
 * @typedef {import("./camera.js").Camera} Camera
 * @typedef {import("./globe.js").Globe} Globe
 * @typedef {{z: number, x: number, y: number}} Tile
 * @typedef {object} Patch a square part of a tile, small enough to be drawn straight
 * @property {Tile} part named as the tile of a deeper zoom that it would be
 * @property {number[]} middle on the screen
 * @property {number[]} across from its left edge to its right, on the screen
 * @property {number[]} down
 */

export const DEEPEST_ZOOM = 19;
const TILE_PIXELS = 256;
/** Metres from the centre. Further out the flat map smears the world. */
const HORIZON = 9e6;
const [EDGE_STEP, INNER_STEP] = [4, 32];
/** Twice the pixels by which a patch may be off. */
const MOST_BEND = 0.5;
/** A few points cannot tell how a larger part of the world than a tile of this zoom bends. */
const COARSEST_PATCH = 4;
const FINEST_PATCH = 32;

/** The tiles in view, at the zoom nearest to the camera's. @param {Globe} globe @param {Camera} camera */
export function tilesInView(globe, camera) {
  const places = probes(camera)
    .map(([left, top]) => camera.toPlane(left, top))
    .filter(([x, y]) => Math.hypot(x, y) < HORIZON)
    .map(([x, y]) => onMercator(...globe.toLonLat(x, y)))
    .filter(([, down]) => down >= 0 && down < 1);
  const [, latitude] = globe.toLonLat(camera.centreX, camera.centreY);
  const worldPixels = EQUATOR_LENGTH * Math.cos((latitude * Math.PI) / 180) * camera.scale;
  const fitting = Math.min(Math.max(Math.round(Math.log2(worldPixels / TILE_PIXELS)), 0), DEEPEST_ZOOM);
  // Tiles shrink towards a pole, so a wide view there could ask for hundreds.
  const most = 2 * (camera.width / TILE_PIXELS + 2) * (camera.height / TILE_PIXELS + 2);
  for (let z = fitting; ; z--) {
    /** @type {Map<string, Tile>} */
    const tiles = new Map();
    for (const [across, down] of places) {
      const tile = { z, x: Math.floor(across * 2 ** z), y: Math.floor(down * 2 ** z) };
      tiles.set(`${tile.x}/${tile.y}`, tile);
    }
    if (tiles.size <= most) return [...tiles.values()];
  }
}

/** Points of the screen, close together along its edge, where the corner of a tile may poke in. @param {Camera} camera */
function probes({ width, height }) {
  const steps = (/** @type {number} */ length, /** @type {number} */ step) =>
    Array.from({ length: Math.ceil(length / step) + 1 }, (_, index) => Math.min(index * step, length));
  return [
    ...steps(width, INNER_STEP).flatMap((left) => steps(height, INNER_STEP).map((top) => [left, top])),
    ...[0, height].flatMap((top) => steps(width, EDGE_STEP).map((left) => [left, top])),
    ...[0, width].flatMap((left) => steps(height, EDGE_STEP).map((top) => [left, top])),
  ];
}

/** A place on Web Mercator, as fractions of the world's width and height. @param {number} longitude @param {number} latitude */
function onMercator(longitude, latitude) {
  const across = longitude / 360 + 0.5;
  return [
    across - Math.floor(across),
    0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI),
  ];
}

/** @param {Tile} tile @returns {Tile[]} */
export function quarters({ z, x, y }) {
  return [0, 1].flatMap((down) => [0, 1].map((across) => ({ z: z + 1, x: 2 * x + across, y: 2 * y + down })));
}

/** What is in view of a tile, quartered until it bends no more. @param {Globe} globe @param {Camera} camera @param {Tile} part @returns {Patch[]} */
export function patchesOf(globe, camera, part) {
  const split = () => quarters(part).flatMap((quarter) => patchesOf(globe, camera, quarter));
  if (part.z < COARSEST_PATCH) return split();
  const inPlane = (/** @type {number} */ across, /** @type {number} */ down) => {
    const northing = Math.PI * (1 - (2 * (part.y + down)) / 2 ** part.z);
    const latitude = (Math.atan(Math.sinh(northing)) * 180) / Math.PI;
    return globe.toPlane(((part.x + across) / 2 ** part.z - 0.5) * 360, latitude);
  };
  const places = [
    inPlane(0.5, 0.5),
    inPlane(0, 0),
    inPlane(1, 0),
    inPlane(0, 1),
    inPlane(1, 1),
    inPlane(0.5, 0),
  ];
  if (places.every(([x, y]) => Math.hypot(x, y) > HORIZON)) return [];
  const onScreen = places.map(([x, y]) => [camera.x(x), camera.y(y)]);
  const [middle, topLeft, topRight, bottomLeft, bottomRight, top] = onScreen;
  const across = [0, 1].map(
    (axis) => (topRight[axis] - topLeft[axis] + bottomRight[axis] - bottomLeft[axis]) / 2,
  );
  const down = [0, 1].map(
    (axis) => (bottomLeft[axis] - topLeft[axis] + bottomRight[axis] - topRight[axis]) / 2,
  );
  const miss = (/** @type {number[]} */ point, /** @type {number} */ right, /** @type {number} */ below) =>
    Math.hypot(
      ...[0, 1].map((axis) => middle[axis] + right * across[axis] + below * down[axis] - point[axis]),
    );
  const bend = 2 * Math.max(miss(topLeft, -0.5, -0.5), miss(topRight, 0.5, -0.5), miss(top, 0, -0.5));
  const isOutside = [camera.width, camera.height].some(
    (side, axis) =>
      onScreen.every((point) => point[axis] < -bend) || onScreen.every((point) => point[axis] > side + bend),
  );
  if (isOutside) return [];
  return bend > MOST_BEND && part.z < FINEST_PATCH ? split() : [{ part, middle, across, down }];
}
