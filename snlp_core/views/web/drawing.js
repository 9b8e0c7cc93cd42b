/** The editor's document and its selection. The site that it shows, and the history, are Python's. */
import { editBetween, unusedId } from "./edits.js";

/**
 * @typedef {[number, number]} Point
 * @typedef {{id: string, at: Point, battery: number, full_battery?: number, range?: number, heading?: number, view?: number, z?: number}} Sensor
 * @typedef {object} SiteDraft
 * @property {Sensor[]} sensors
 * @property {Point[][][]} parts each an outer ring and then its holes, all unclosed
 * @property {Point[]} targets
 * @property {number[]} [targetHeights] only in three dimensions
 * @property {Point[][][]} [buildings] in the form of `parts`
 * @property {Point[][]} [walls]
 * @property {Point[]} [sinks] only with radio
 * @property {"area" | "targets"} watch
 * @property {number} range
 * @property {import("./camera.js").Bounds} bounds
 * @property {import("./placement.js").Placement} [backdrop]
 * @property {{levels?: number[][], radio?: {range: number}}} rest what the editor only draws
 */

export class Drawing {
  /** Selected sensors, corners and targets, by the identity of their points. @type {Set<Point>} */
  selected = new Set();
  draft = /** @type {SiteDraft} */ ({});
  /** The draft as it was before the stroke that is under way. */
  committed = /** @type {SiteDraft} */ ({});

  /** Show this draft. Selected sensors stay so, and all else does if nothing drawn differs. @param {SiteDraft} draft */
  adopt(draft) {
    const isSame = this.draft.sensors && !editBetween(this.draft, draft);
    const selectedIds = new Set(this.draft.sensors ? this.selectedSensors.map((sensor) => sensor.id) : []);
    this.committed = draft;
    if (isSame) {
      Object.assign(this.draft, { range: draft.range, rest: draft.rest });
      return;
    }
    this.draft = structuredClone(draft);
    this.selected = new Set(this.draft.sensors.filter(({ id }) => selectedIds.has(id)).map(({ at }) => at));
  }

  /** End a stroke. @returns {import("./edits.js").Edit | null} what it changed */
  commit() {
    const edit = editBetween(this.committed, this.draft);
    if (edit) this.committed = structuredClone(this.draft);
    return edit;
  }

  /** Every sensor, target, sink and corner. */
  get points() {
    return [
      ...this.sensorPoints,
      ...this.targets,
      ...this.sinks,
      ...this.rings.flat(),
      ...this.obstacleCorners,
    ];
  }

  get rings() {
    return this.draft.watch === "area" ? this.draft.parts.flat() : [];
  }

  get buildingRings() {
    return this.draft.buildings?.flat() ?? [];
  }

  get walls() {
    return this.draft.walls ?? [];
  }

  get obstacleEdges() {
    return edgesOf([...this.buildingRings.map(closed), ...this.walls]);
  }

  /** The walls, and the outlines of the buildings and of the area, each as a run of corners. */
  get lines() {
    return [...[...this.rings, ...this.buildingRings].map(closed), ...this.walls];
  }

  get obstacleCorners() {
    return [...this.buildingRings, ...this.walls].flat();
  }

  get targets() {
    return this.draft.watch === "targets" ? this.draft.targets : [];
  }

  get sinks() {
    return this.draft.sinks ?? [];
  }

  get sensorPoints() {
    return this.draft.sensors.map((sensor) => sensor.at);
  }

  get selectedSensors() {
    return this.draft.sensors.filter((sensor) => this.selected.has(sensor.at));
  }

  /** As indices. */
  get selectedTargets() {
    return this.targets.flatMap((target, index) => (this.selected.has(target) ? [index] : []));
  }

  /** @param {Point} at @param {number} battery */
  addSensor(at, battery) {
    const id = unusedId(new Set(this.draft.sensors.map((sensor) => sensor.id)));
    this.draft.sensors.push({ id, at, battery });
  }

  /** @param {Point} at */
  addTarget(at) {
    this.draft.watch = "targets";
    this.draft.targets.push(at);
    this.draft.targetHeights?.push(0);
  }

  /** @param {Point[]} corners @param {boolean} isBuilding */
  addObstacle(corners, isBuilding) {
    const { draft } = this;
    if (isBuilding) draft.buildings = [...(draft.buildings ?? []), [corners]];
    else draft.walls = [...this.walls, corners];
  }

  /** @param {Point[]} ring @param {boolean} isHole @returns {boolean} false for a hole that is in no part */
  addRing(ring, isHole) {
    const hosts = this.draft.parts.filter(([outer]) => ring.some((corner) => encloses(outer, corner)));
    if (isHole && !hosts.length) return false;
    if (isHole) for (const host of hosts) host.push(structuredClone(ring));
    else this.draft.parts.push([ring]);
    this.draft.watch = "area";
    return true;
  }

  /** Delete the selection. A ring goes with fewer than three corners, and a part with its outer ring. */
  deleteSelected() {
    const { draft } = this;
    const stays = (/** @type {Point} */ point) => !this.selected.has(point);
    draft.sensors = draft.sensors.filter((sensor) => stays(sensor.at));
    const thinned = (/** @type {Point[][][]} */ parts) =>
      parts
        .map((rings) => rings.map((ring) => ring.filter(stays)))
        .filter(([outer]) => outer.length >= 3)
        .map((rings) => rings.filter((ring) => ring.length >= 3));
    draft.targetHeights &&= draft.targetHeights.filter((_, index) => stays(draft.targets[index]));
    draft.targets = draft.targets.filter(stays);
    draft.sinks &&= draft.sinks.filter(stays);
    draft.parts = thinned(draft.parts);
    draft.buildings &&= thinned(draft.buildings);
    draft.walls &&= draft.walls.map((wall) => wall.filter(stays)).filter((wall) => wall.length >= 2);
    if (!draft.targets.length) draft.watch = "area";
    this.selected.clear();
  }
}

/** @param {Point[]} ring */
function closed(ring) {
  return [...ring, ring[0]];
}

/** @param {Point[][]} lines */
export function edgesOf(lines) {
  return lines.flatMap((line) =>
    line
      .slice(1)
      .map((head, index) => /** @type {import("./shadows.js").Edge} */ ([...line[index], ...head])),
  );
}

/** @param {Point[]} ring @param {Point} point */
export function encloses(ring, [x, y]) {
  let inside = false;
  for (const [index, [x0, y0]] of ring.entries()) {
    const [x1, y1] = ring[(index + 1) % ring.length];
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
  }
  return inside;
}
