// @ts-check
/**
 * The outline of what is watched for some part of the time, in true arcs: what a canvas finds pixel by pixel.
 * It walks round each footprint, counts the others that it enters and leaves, and keeps the stretches at which
 * this footprint makes the difference.
 */
import { traceFootprint } from "./footprints.js";

/**
 * @typedef {{x: number, y: number, pixels: number, fan?: number[]}} Footprint on the screen
 * @typedef {{x: number, y: number, dx: number, dy: number}} Line
 * @typedef {{x: number, y: number, radius: number, from: number, sweep: number}} Arc anticlockwise
 * @typedef {Line | Arc} Edge
 * @typedef {{along: number, name: string}} Corner `along` is an edge's number and a fraction of it
 * @typedef {{edges: Edge[], from: Corner, to: Corner}} Stretch
 */

const CIRCUIT = 2 * Math.PI;
/** Each footprint moves by up to this many pixels, so that no two share an edge and no three a point. */
const NUDGE = 0.004;

/** @param {Edge} edge @param {number} part from 0 to 1 */
function pointOn(edge, part) {
  if ("dx" in edge) return { x: edge.x + part * edge.dx, y: edge.y + part * edge.dy };
  const angle = edge.from - part * edge.sweep;
  return { x: edge.x + edge.radius * Math.cos(angle), y: edge.y + edge.radius * Math.sin(angle) };
}

/** Return how far along an edge a point of its line or circle lies. @param {Edge} edge @param {number} x @param {number} y */
function partOf(edge, x, y) {
  if ("dx" in edge) return ((x - edge.x) * edge.dx + (y - edge.y) * edge.dy) / (edge.dx ** 2 + edge.dy ** 2);
  return ((((edge.from - Math.atan2(y - edge.y, x - edge.x)) % CIRCUIT) + CIRCUIT) % CIRCUIT) / edge.sweep;
}

/** @param {Footprint} footprint @param {number} index */
function footprintEdges({ x, y, pixels, fan }, index) {
  const [left, top] = [x + NUDGE * Math.sin(index + 1), y + NUDGE * Math.sin(index * index + 2)];
  /** @type {Edge[]} */
  const edges = [];
  /** @type {{x: number, y: number} | undefined} */
  let pen;
  /** @param {number} x @param {number} y */
  const lineTo = (x, y) => {
    if (pen && Math.hypot(x - pen.x, y - pen.y) > 1e-9) edges.push({ ...pen, dx: x - pen.x, dy: y - pen.y });
    pen = { x, y };
  };
  /** @type {CanvasPath["arc"]} */
  const arc = (x, y, radius, from, to) => {
    const edge = { x, y, radius, from, sweep: Math.min(Math.abs(to - from), CIRCUIT) };
    const start = pointOn(edge, 0);
    lineTo(start.x, start.y);
    edges.push(edge);
    pen = pointOn(edge, 1);
  };
  const closePath = () => {
    const start = edges[0] && pointOn(edges[0], 0);
    if (start) lineTo(start.x, start.y);
  };
  traceFootprint({ lineTo, arc, closePath }, left, top, pixels, fan);
  return edges;
}

/** Return where two edges would meet if they were a whole line or circle. @param {Edge} one @param {Edge} other @returns {{x: number, y: number}[]} */
function meetings(one, other) {
  if ("dx" in one && "dx" in other) {
    const cross = one.dx * other.dy - one.dy * other.dx;
    return cross ? [pointOn(one, ((other.x - one.x) * other.dy - (other.y - one.y) * other.dx) / cross)] : [];
  }
  if ("dx" in other) return meetings(other, one);
  if ("dx" in one) {
    const nearest = partOf(one, other.x, other.y);
    const { x, y } = pointOn(one, nearest);
    const half = Math.sqrt(other.radius ** 2 - (x - other.x) ** 2 - (y - other.y) ** 2);
    const part = half / Math.hypot(one.dx, one.dy);
    return half > 0 ? [pointOn(one, nearest - part), pointOn(one, nearest + part)] : [];
  }
  const [dx, dy] = [other.x - one.x, other.y - one.y];
  const apart = dx * dx + dy * dy;
  const part = (1 + (one.radius ** 2 - other.radius ** 2) / apart) / 2;
  const half = Math.sqrt(one.radius ** 2 / apart - part ** 2);
  const sides = half > 0 ? [-half, half] : [];
  return sides.map((side) => ({ x: one.x + part * dx - side * dy, y: one.y + part * dy + side * dx }));
}

/** Return where two outlines cross, and how far along each. @param {Edge[]} ones @param {Edge[]} others */
function crossings(ones, others) {
  const found = [];
  for (let i = 0; i < ones.length; i++) {
    for (let j = 0; j < others.length; j++) {
      for (const { x, y } of meetings(ones[i], others[j])) {
        const first = partOf(ones[i], x, y);
        const second = first >= 0 && first < 1 ? partOf(others[j], x, y) : -1;
        if (second >= 0 && second < 1) found.push([i + first, j + second]);
      }
    }
  }
  return found;
}

/** Sums the shares of the spans in which enough of the footprints over a point are awake. */
class Tally {
  share = 0;

  /** @param {{share: number, awake: number[]}[]} spans @param {number} watchers @param {number} count of footprints */
  constructor(spans, watchers, count) {
    this.spans = spans;
    this.watchers = watchers;
    this.awake = new Int32Array(spans.length);
    this.isOver = new Uint8Array(count);
    this.awakeIn = Array.from({ length: count }, () => /** @type {number[]} */ ([]));
    for (const [span, { awake }] of spans.entries())
      for (const index of awake) this.awakeIn[index].push(span);
  }

  clear() {
    this.share = 0;
    this.awake.fill(0);
    this.isOver.fill(0);
  }

  /** Enter a footprint, or leave it. @param {number} index */
  cross(index) {
    this.isOver[index] ^= 1;
    for (const span of this.awakeIn[index]) {
      if (this.isOver[index] && ++this.awake[span] === this.watchers) this.share += this.spans[span].share;
      if (!this.isOver[index] && this.awake[span]-- === this.watchers) this.share -= this.spans[span].share;
    }
  }
}

/**
 * Return, for each least share of the time, the stretches that bound what is watched for so long.
 * @param {Map<number, Footprint>} footprints @param {{share: number, awake: number[]}[]} spans
 * @param {number} watchers @param {number[]} leasts
 */
export function watchedOutlines(footprints, spans, watchers, leasts) {
  const used = [...new Set(spans.flatMap((span) => span.awake))];
  const count = used.reduce((most, index) => Math.max(most, index + 1), 0);
  const tally = new Tally(spans, watchers, count);
  const shapes = used.flatMap((index) => {
    const footprint = footprints.get(index);
    const edges = footprint ? footprintEdges(footprint, index) : [];
    return footprint && edges.length ? [{ ...footprint, index, edges }] : [];
  });
  const outlines = leasts.map(() => /** @type {Stretch[]} */ ([]));
  for (const { x, y, pixels, index, edges } of shapes) {
    const start = pointOn(edges[0], 0);
    const corners = [];
    tally.clear();
    for (const other of shapes) {
      const reach = pixels + other.pixels + 1;
      if (other.index === index || (x - other.x) ** 2 + (y - other.y) ** 2 > reach ** 2) continue;
      const ray = { ...start, dx: 2.3 * reach, dy: 1.1 * reach };
      if (crossings([ray], other.edges).length % 2) tally.cross(other.index);
      // Both footprints work a crossing out in the same order, so that both call it the same.
      const own = Number(index > other.index);
      for (const along of own ? crossings(other.edges, edges) : crossings(edges, other.edges))
        corners.push({ along: along[own], id: along, other: other.index });
    }
    corners.sort((one, other) => one.along - other.along);
    corners.push({ along: edges.length, id: [], other: index });
    /** @param {{along: number, id: number[], other: number}} corner @returns {Corner} */
    const named = ({ along, id, other }) => ({
      along,
      name: `${Math.min(index, other)} ${Math.max(index, other)} ${id}`,
    });
    let last = { along: 0, id: /** @type {number[]} */ ([]), other: index };
    for (const corner of corners) {
      const outside = tally.share;
      tally.cross(index);
      const inside = tally.share;
      tally.cross(index);
      for (let level = 0; level < leasts.length; level++) {
        if (outside >= leasts[level] || inside < leasts[level]) continue;
        const before = outlines[level].at(-1);
        if (before?.edges === edges && before.to.along === last.along) before.to = named(corner);
        else outlines[level].push({ edges, from: named(last), to: named(corner) });
      }
      tally.cross(corner.other);
      last = corner;
    }
  }
  return outlines;
}

/** Add the stretches to a path, joined into loops. @param {CanvasPath} path @param {Stretch[]} stretches */
export function traceOutline(path, stretches) {
  const waiting = new Map(stretches.map((stretch) => [stretch.from.name, stretch]));
  for (const first of waiting.values()) {
    const { edges, from } = first;
    const start = pointOn(edges[Math.floor(from.along)], from.along % 1);
    path.moveTo(start.x, start.y);
    for (let next = waiting.get(from.name); next; next = waiting.get(next.to.name)) {
      waiting.delete(next.from.name);
      traceStretch(path, next);
    }
    path.closePath();
  }
}

/** @param {CanvasPath} path @param {Stretch} stretch */
function traceStretch(path, { edges, from, to }) {
  for (let i = Math.floor(from.along); i < to.along; i++) {
    const edge = edges[i];
    const [first, last] = [Math.max(from.along - i, 0), Math.min(to.along - i, 1)];
    const { x, y } = pointOn(edge, last);
    if ("dx" in edge) path.lineTo(x, y);
    else
      path.arc(
        edge.x,
        edge.y,
        edge.radius,
        edge.from - first * edge.sweep,
        edge.from - last * edge.sweep,
        true,
      );
  }
}
