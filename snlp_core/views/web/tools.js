/** What a tap or a drag does to the drawing, for each of the editor's tools. */
import { edgesOf } from "./drawing.js";
import { handlesOf, pullHandle } from "./handles.js";
import { Aligner } from "./placement.js";
import { footOn } from "./shadows.js";

/** @typedef {import("./drawing.js").Point} Point @typedef {import("./gestures.js").Touchpoint} Touchpoint */

export const TOOL_HINTS = {
  Sensor: "Click to add a sensor. Drag one to move it, or drag the ground to pan.",
  Area: "Click out the corners of a part. Drag a corner to move it, or a small dot to add one.",
  Hole: "Click out the corners of a hole inside the area.",
  Target: "Click to add a target. Targets are watched instead of the area, whose outline is kept.",
  Wall: "Click out a wall, which blocks sight. Close it to make a building.",
  Sink: "Click to add a sink, where messages must arrive. Drag one to move it.",
  Select: "Click or drag a box to select. Then drag, set the battery, or press Delete.",
  Backdrop: "To scale the picture, click two points whose distance you know. Drag it to move it.",
};

const MOST_HANDLES = 400;
/** As a part of the distance at which a point can be picked up. */
const SNAP_REACH = 0.625;

export class Tools {
  /** @type {keyof typeof TOOL_HINTS} */
  tool = "Sensor";
  battery = 1;
  /** The corners of a ring that is not closed yet. @type {Point[]} */
  open = [];
  /** @type {Point | null} */
  pointer = null;
  /** @type {Point[] | null} */
  box = null;
  warning = "";
  /** Set while the tools for real sensors are on offer. @type {import("./shadows.js").Sight | undefined} */
  sight;

  /**
   * @param {import("./drawing.js").Drawing} drawing
   * @param {() => import("./camera.js").Camera} camera
   * @param {() => void} refresh
   * @param {() => void} commit
   */
  constructor(drawing, camera, refresh, commit) {
    this.drawing = drawing;
    this.aligner = new Aligner(drawing);
    this.camera = camera;
    this.refresh = refresh;
    this.commit = commit;
  }

  get drawsRings() {
    return this.tool === "Area" || this.tool === "Hole" || this.tool === "Wall";
  }

  get editsObstacles() {
    return this.tool === "Wall" || this.tool === "Select";
  }

  /** Of the selected sensor, if it is alone. */
  get handles() {
    const { selected, selectedSensors, draft } = this.drawing;
    if (!this.sight || selected.size !== 1 || !selectedSensors.length) return [];
    return handlesOf(selectedSensors[0], selectedSensors[0].range ?? draft.range, this.sight);
  }

  /** Corners are offered only once few enough are in view to tell them apart. */
  get corners() {
    const camera = this.camera();
    const inView = (/** @type {Point} */ [x, y]) =>
      Math.abs(x - camera.centreX) * camera.scale < camera.width / 2 &&
      Math.abs(y - camera.centreY) * camera.scale < camera.height / 2;
    const ofTheArea = this.tool === "Wall" ? [] : this.drawing.rings.flat();
    const corners = [...ofTheArea, ...(this.editsObstacles ? this.drawing.obstacleCorners : [])].filter(
      inView,
    );
    return corners.length <= MOST_HANDLES ? corners : [];
  }

  /** The middle of each edge, where a corner can be put in. */
  get midpoints() {
    const offered = new Set(this.drawsRings || this.tool === "Select" ? this.corners : []);
    const { rings, buildingRings, walls } = this.drawing;
    return [...rings, ...buildingRings, ...walls].flatMap((ring) =>
      (walls.includes(ring) ? ring.slice(0, -1) : ring).flatMap((corner, index) => {
        const next = ring[(index + 1) % ring.length];
        const at = /** @type {Point} */ ([(corner[0] + next[0]) / 2, (corner[1] + next[1]) / 2]);
        return offered.has(corner) || offered.has(next) ? [{ at, ring, index: index + 1 }] : [];
      }),
    );
  }

  /** @param {Point[]} points @param {Touchpoint} at */
  indexUnder(points, at) {
    return this.camera().nearest(points.flat(), at.left, at.top, at.reach);
  }

  /** @param {Touchpoint} at @returns {Point | undefined} */
  pointUnder(at, { toDrag = false } = {}) {
    const { sensorPoints, targets, sinks } = this.drawing;
    const own = this.drawsRings
      ? this.corners
      : ({ Sensor: sensorPoints, Target: targets, Sink: sinks }[String(this.tool)] ?? []);
    const any = toDrag || this.tool === "Select" ? [...this.corners, ...targets, ...sensorPoints] : [];
    // A sink is drawn on top, and so is picked up first.
    const sink = toDrag || this.tool === "Select" ? sinks[this.indexUnder(sinks, at)] : undefined;
    return sink ?? own[this.indexUnder(own, at)] ?? any[this.indexUnder(any, at)];
  }

  /** @param {Touchpoint} at */
  insertCorner(at) {
    const { midpoints } = this;
    const found =
      midpoints[
        this.indexUnder(
          midpoints.map((midpoint) => midpoint.at),
          at,
        )
      ];
    found?.ring.splice(found.index, 0, found.at);
    return found?.at;
  }

  /** Round to a tenth of a pixel or so, which keeps files and links short. @param {number[]} place @returns {Point} */
  rounded([x, y]) {
    const decimals = Math.min(Math.max(Math.ceil(Math.log10(this.camera().scale * 2)), 0), 15);
    return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))];
  }

  /**
   * Put a sensor onto a wall that is near, so that a camera is mounted on it.
   * @param {Point} place @param {number} reach in pixels
   */
  mounted(place, reach) {
    return this.snapped(place, reach, [this.drawing.obstacleCorners], this.drawing.obstacleEdges);
  }

  /**
   * Put a corner onto a wall, the area or a sensor that is near, so that no sliver is left between them.
   * @param {Point} place @param {number} reach in pixels @param {Point} [corner] the one being dragged
   */
  cornered(place, reach, corner) {
    const { lines, sensorPoints } = this.drawing;
    const others = lines.filter((line) => !corner || !line.includes(corner));
    return this.snapped(place, reach, [others.flat(), sensorPoints], edgesOf(others));
  }

  /**
   * The nearest point of the first group that has one close by, or else the nearest place on a close edge.
   * @param {Point} place @param {number} reach @param {Point[][]} groups
   * @param {import("./shadows.js").Edge[]} edges @returns {Point}
   */
  snapped(place, reach, groups, edges) {
    const apart = (/** @type {Point} */ [x, y]) =>
      Math.hypot(x - place[0], y - place[1]) * this.camera().scale;
    for (const points of [...groups, edges.map((edge) => footOn(edge, place))]) {
      const near = points
        .filter((point) => apart(point) <= SNAP_REACH * reach)
        .sort((one, other) => apart(one) - apart(other));
      if (near.length) return [...near[0]];
    }
    return this.rounded(place);
  }

  /** Where the tool in hand puts its point. @param {Touchpoint} at */
  placeFor({ x, y, reach }) {
    if (this.tool === "Sensor") return this.mounted([x, y], reach);
    return this.drawsRings ? this.cornered([x, y], reach) : this.rounded([x, y]);
  }

  /** @param {Touchpoint} at */
  tap(at) {
    const { drawing } = this;
    const place = this.placeFor(at);
    this.warning = "";
    if (this.tool === "Backdrop") {
      this.aligner.mark([at.x, at.y]);
      return this.refresh();
    }
    if (this.open.length) {
      const again = this.indexUnder(this.open, at);
      if (again < 0) this.open.push(place);
      else this.closeRing(again === 0);
      return this.refresh();
    }
    if (this.handleUnder(at)) return;
    // A new wall may well start at the corner of another.
    const point = this.tool === "Wall" ? undefined : (this.pointUnder(at) ?? this.insertCorner(at));
    if (!at.shift) drawing.selected.clear();
    if (point) drawing.selected.delete(point) || drawing.selected.add(point);
    else if (this.tool === "Sensor") drawing.addSensor(place, this.battery);
    else if (this.tool === "Target") drawing.addTarget(place);
    else if (this.tool === "Sink") drawing.sinks.push(place);
    else if (this.drawsRings) this.open = [place];
    this.commit();
  }

  /** Finish the ring or the wall. A wall that ends where it began is a building. */
  closeRing(isAtItsStart = false) {
    if (this.open.length < (this.tool === "Wall" ? 2 : 3)) return;
    if (this.tool === "Wall") this.drawing.addObstacle(this.open, isAtItsStart && this.open.length >= 3);
    else if (!this.drawing.addRing(this.open, this.tool === "Hole"))
      this.warning = "A hole must lie in the area.";
    this.open = [];
    this.commit();
  }

  /** @param {Touchpoint} at @returns {import("./handles.js").Handle | undefined} */
  handleUnder(at) {
    const { handles } = this;
    return handles[
      this.indexUnder(
        handles.map((handle) => handle.at),
        at,
      )
    ];
  }

  /** @param {Touchpoint} start @returns {import("./gestures.js").Drag | null} */
  dragHandle(start) {
    const [handle, [sensor], { sight }] = [this.handleUnder(start), this.drawing.selectedSensors, this];
    if (!handle || !sight) return null;
    const move = (/** @type {Touchpoint} */ at) => {
      pullHandle(sensor, handle.name, [at.x, at.y], sight);
      this.refresh();
    };
    return { move, drop: () => this.commit() };
  }

  /** @param {Touchpoint} start @returns {import("./gestures.js").Drag | null} */
  grab(start) {
    if (this.open.length) return null;
    if (this.tool === "Backdrop") return this.dragBackdrop(start);
    if (this.handleUnder(start)) return this.dragHandle(start);
    const point = this.pointUnder(start, { toDrag: true }) ?? this.insertCorner(start);
    if (!point) return this.tool === "Select" ? this.dragBox(start) : null;
    if (!this.drawing.selected.has(point)) this.drawing.selected = new Set([point]);
    const origins = [...this.drawing.selected].map((moved) => ({ moved, x: moved[0], y: moved[1] }));
    const move = (/** @type {Touchpoint} */ at) => {
      for (const { moved, x, y } of origins) {
        const place = /** @type {Point} */ ([x + at.x - start.x, y + at.y - start.y]);
        Object.assign(
          moved,
          origins.length === 1 ? this.dropped(moved, place, at.reach) : this.rounded(place),
        );
      }
      this.refresh();
    };
    return { move, drop: () => this.commit() };
  }

  /** Where a point that is dragged alone comes to lie. @param {Point} point @param {Point} place @param {number} reach */
  dropped(point, place, reach) {
    if (this.drawing.selectedSensors.length) return this.mounted(place, reach);
    const isCorner = this.drawing.lines.some((line) => line.includes(point));
    return isCorner ? this.cornered(place, reach, point) : this.rounded(place);
  }

  /** @param {Touchpoint} start @returns {import("./gestures.js").Drag | null} */
  dragBackdrop(start) {
    const carry = this.aligner.grab(start);
    if (!carry) return null;
    const move = (/** @type {Touchpoint} */ at) => {
      carry(at);
      this.refresh();
    };
    return { move, drop: () => this.commit() };
  }

  /** @param {Touchpoint} start @returns {import("./gestures.js").Drag} */
  dragBox(start) {
    const { drawing } = this;
    const kept = start.shift ? [...drawing.selected] : [];
    const move = (/** @type {Touchpoint} */ at) => {
      const inBox = (/** @type {Point} */ [x, y]) =>
        (x - start.x) * (x - at.x) <= 0 && (y - start.y) * (y - at.y) <= 0;
      drawing.selected = new Set([...kept, ...drawing.points.filter(inBox)]);
      this.box = [
        [start.x, start.y],
        [at.x, start.y],
        [at.x, at.y],
        [start.x, at.y],
      ];
      this.refresh();
    };
    const drop = () => {
      this.box = null;
      this.refresh();
    };
    return { move, drop };
  }
}
