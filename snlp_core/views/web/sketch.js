/** The editor's picture, as layers. It answers the hand at once; Python's exact verdict follows. */
import { chosenFootprints, isInFan } from "./footprints.js";
import { cornersOf } from "./placement.js";
import { Shadows } from "./shadows.js";

const shadows = new Shadows();

/**
 * @param {import("./tools.js").Tools} tools
 * @param {number[][]} hull what is watched while there is no area
 * @param {import("./layers.js").MapLayer[]} routes
 * @returns {import("./layers.js").MapLayer[]}
 */
export function sketchLayers(tools, hull, routes) {
  const { drawing } = tools;
  const { sensors, parts, watch } = drawing.draft;
  const range = drawing.draft.range * widestLevel(drawing.draft);
  const [everyone, shapes] = [drawing.sensorPoints.flat(), shapesOf(tools)];
  const charged = {
    ...chosenFootprints(everyone, shapes, (index) => sensors[index].battery > 0),
    radius: range,
  };
  const watchers = tools.sight?.watchers ?? 1;
  const unseen = watchers > 1 ? "Too few watchers" : shapes.fans ? "Unseen" : "Out of reach";
  const usesHull = watch === "area" && !parts.length;
  const grounds = usesHull
    ? [hull]
    : watch === "area"
      ? parts.map((rings) => rings.map((ring) => ring.flat()))
      : [];
  const isReached = (/** @type {number} */ target) =>
    sensors.filter((_, sensor) => sees(drawing.draft, shapes, sensor, target)).length >= watchers;
  const largest = sensors.reduce((most, sensor) => Math.max(most, sensor.battery), 0) || 1;
  const fade = Math.min(1, 25 / (sensors.length || 1)) ** 0.35;
  const open = tools.open.length && tools.pointer ? [...tools.open, tools.pointer] : tools.open;
  const handles = { kind: /** @type {const} */ ("marks"), tone: /** @type {const} */ ("outline") };
  const cornerHandles = {
    ...handles,
    shape: "square",
    size: 3.5,
    xy: [...tools.corners, ...tools.open].flat(),
  };
  const ofTargets = { ...handles, shape: "triangle", size: 5 };
  const selected = chosenFootprints(everyone, shapes, (index) => drawing.selected.has(sensors[index].at));
  return [
    ...grounds.map((rings) => ({
      kind: "ground",
      rings,
      dashed: usesHull,
      label: usesHull ? "Sensors' hull" : "Area",
    })),
    {
      kind: "discs",
      tone: "sensor",
      ...charged,
      fill: fade < 1 || shapes.fans ? 0 : 0.04,
      stroke: 0.3 * fade,
      label: drawing.draft.rest.levels ? "Widest range" : "Range",
    },
    ...grounds.map((rings) => ({ kind: "shape", tone: "outline", rings, size: 1.8, dashed: usesHull })),
    ...grounds.map((rings) => ({ kind: "gaps", rings, ...charged, watchers, label: unseen })),
    ...unusedLayers(drawing.draft),
    ...obstacleLayers(drawing),
    ...routes,
    { ...ofTargets, xy: drawing.targets.flat(), label: watch === "targets" ? "Target" : "" },
    {
      ...ofTargets,
      tone: "trouble",
      xy: drawing.targets.filter((_, target) => !isReached(target)).flat(),
      label: watch === "targets" ? unseen : "",
    },
    // A sensor may stand on a corner. Whichever the tool in hand picks up is on top.
    ...(tools.drawsRings ? [] : [cornerHandles]),
    {
      kind: "marks",
      tone: "sensor",
      xy: everyone,
      size: 5.5,
      radius: range,
      sizes: sensors.map((sensor) => 0.4 + 0.6 * Math.sqrt(sensor.battery / largest)),
      label: "Sensor (larger holds more)",
    },
    ...sinkLayers(drawing),
    ...(tools.drawsRings ? [cornerHandles] : []),
    { ...handles, size: 3, fill: 0.6, xy: tools.midpoints.flatMap((midpoint) => midpoint.at) },
    {
      kind: "shape",
      tone: "outline",
      rings: open.length && tools.tool !== "Wall" ? [open.flat()] : [],
      fill: 0.15,
      size: 1.8,
      dashed: true,
    },
    {
      kind: "segments",
      tone: "ink",
      xy: tools.tool === "Wall" ? open.slice(1).flatMap((head, index) => [...open[index], ...head]) : [],
      size: 3,
      dashed: true,
    },
    { kind: "discs", tone: "sensor", ...selected, radius: range, fill: tools.handles.length ? 0.22 : 0 },
    { kind: "discs", tone: "ink", ...selected, radius: range, stroke: 0.6 },
    ...handleLayers(tools),
    { kind: "marks", tone: "ink", xy: [...drawing.selected].flat(), size: 9, fill: 0, stroke: 1 },
    { kind: "shape", tone: "ink", rings: tools.box ? [tools.box.flat()] : [], fill: 0.06, dashed: true },
    ...aligningLayers(tools),
  ];
}

/** @param {import("./tools.js").Tools} tools @returns {import("./footprints.js").Shapes} */
function shapesOf({ drawing, sight }) {
  const { sensors, range } = drawing.draft;
  if (!sight) return {};
  shadows.lookAt(drawing);
  const widest = widestLevel(drawing.draft);
  const hasBlindSides = shadows.edges.length || sensors.some(({ view = 360 }) => view < 360);
  return {
    radii: sensors.some((sensor) => sensor.range)
      ? sensors.map((sensor) => (sensor.range ?? range) / range)
      : undefined,
    fans: hasBlindSides
      ? sensors.map((sensor) => shadows.fanOf(sensor, (sensor.range ?? range) * widest, sight))
      : undefined,
  };
}

/** @param {import("./drawing.js").SiteDraft} draft @param {import("./footprints.js").Shapes} shapes @param {number} sensor @param {number} target */
function sees(draft, { fans }, sensor, target) {
  const { sensors, targets, targetHeights } = draft;
  const { at, battery, z = 0 } = sensors[sensor];
  const range = (sensors[sensor].range ?? draft.range) * widestLevel(draft);
  const [dx, dy] = [targets[target][0] - at[0], targets[target][1] - at[1]];
  const isNear = battery > 0 && Math.hypot(dx, dy, targetHeights ? targetHeights[target] - z : 0) <= range;
  return isNear && (!fans || isInFan(fans[sensor], dx / range, dy / range));
}

/** @param {import("./drawing.js").SiteDraft} draft */
function widestLevel({ rest: { levels = [[1]] } }) {
  return Math.max(...levels.map(([range]) => range));
}

/** The area while targets are watched, or the other way round. @param {import("./drawing.js").SiteDraft} draft */
function unusedLayers({ watch, parts, targets }) {
  if (watch === "targets") {
    const rings = parts.flat().map((ring) => ring.flat());
    return rings.length
      ? [{ kind: "shape", tone: "muted", rings, dashed: true, label: "Area, not watched" }]
      : [];
  }
  const label = targets.length ? "Target, not watched" : "";
  return [{ kind: "marks", tone: "muted", shape: "triangle", size: 4, xy: targets.flat(), label }];
}

/** @param {import("./drawing.js").Drawing} drawing */
function sinkLayers({ sinks, draft }) {
  if (!sinks.length) return [];
  const [xy, radius] = [sinks.flat(), draft.rest.radio?.range];
  return [
    { kind: "discs", tone: "price", xy, radius, stroke: 0.8, dashed: true, label: "One hop" },
    { kind: "marks", tone: "paper", xy, shape: "square", size: 9 },
    { kind: "marks", tone: "price", xy, shape: "square", size: 7, label: "Sink" },
  ];
}

/** @param {import("./drawing.js").Drawing} drawing */
function obstacleLayers({ draft, walls }) {
  const edges = walls.flatMap((wall) => wall.slice(1).flatMap((head, index) => [...wall[index], ...head]));
  return [
    ...(draft.buildings ?? []).map((rings) => ({
      kind: "buildings",
      rings: rings.map((ring) => ring.flat()),
      label: "Building",
    })),
    { kind: "segments", tone: "ink", xy: edges, size: 3, stroke: 0.8, label: edges.length ? "Wall" : "" },
  ];
}

/** @param {import("./tools.js").Tools} tools */
function handleLayers({ handles, drawing }) {
  if (!handles.length) return [];
  const xy = handles.flatMap((handle) => handle.at);
  const spokes = handles.flatMap((handle) => [...drawing.selectedSensors[0].at, ...handle.at]);
  return [
    { kind: "segments", tone: "ink", xy: spokes, stroke: 0.5, dashed: true },
    { kind: "marks", tone: "paper", xy, size: 7.5 },
    { kind: "marks", tone: "cut", xy, size: 5.5 },
    { kind: "labels", tone: "cut", xy, texts: handles.map((handle) => handle.name), size: 12 },
  ];
}

/** The backdrop's frame and the line being measured. @param {import("./tools.js").Tools} tools */
function aligningLayers({ tool, drawing, aligner, pointer }) {
  const { backdrop } = drawing.draft;
  if (tool !== "Backdrop" || !backdrop) return [];
  const line = aligner.ends.length === 1 && pointer ? [...aligner.ends, pointer] : aligner.ends;
  return [
    { kind: "shape", tone: "ink", rings: [cornersOf(backdrop).flat()], stroke: 0.6, dashed: true },
    { kind: "segments", tone: "paper", xy: line.flat(), size: 5 },
    { kind: "segments", tone: "ink", xy: line.flat(), size: 2 },
    { kind: "marks", tone: "paper", xy: aligner.ends.flat(), size: 6 },
    { kind: "marks", tone: "ink", xy: aligner.ends.flat(), size: 4 },
  ];
}
