/** Painters for the layers that Python describes. Points come as flat lists: x, y, x, y. */
import { traceFootprint } from "./footprints.js";
import { LabelBoxes } from "./label_boxes.js";
import { SvgContext } from "./svg_context.js";
import { traceOutline, watchedOutlines } from "./watched_outline.js";

/**
 * @typedef {object} MapLayer
 * @property {keyof typeof PAINTERS} kind
 * @property {keyof import("./dom.js").Palette} [tone]
 * @property {string} [label] its entry in the legend
 * @property {number[]} [xy]
 * @property {number[][]} [rings]
 * @property {number} [radius] of a disc, or the step of a grid, in the plane's units
 * @property {number[]} [radii] a factor on `radius` for each disc
 * @property {number[][]} [fans] the part of each disc that is seen, as footprints.js describes it
 * @property {number} [watchers] how many discs a place needs, not to be a gap
 * @property {number} [size] of a mark, or a line's width, in pixels
 * @property {number[]} [sizes] a factor on `size` for each mark or line
 * @property {number} [fill] opacity
 * @property {number} [stroke] opacity
 * @property {boolean} [dashed]
 * @property {keyof typeof SHAPES} [shape]
 * @property {string[]} [texts]
 * @property {number} [lift] how far a label stands above its point, in heights of its type
 * @property {boolean} [dodges] whether a label makes way for earlier ones that dodge, and is left out if it cannot
 * @property {number[]} [shares] how full each pie is
 * @property {number[]} [cameFrom] where `xy` was in the frame before
 * @property {number[]} [within] a ring beyond which nothing is painted
 */

/**
 * @typedef {object} Brush
 * @property {CanvasRenderingContext2D} context or an SvgContext, which stands in for one
 * @property {import("./camera.js").Camera} camera
 * @property {import("./dom.js").Palette} palette
 * @property {boolean} [hasUnderlay] whether streets or a backdrop must show through the ground
 */

export const TURN = 2 * Math.PI;
const GROUND_TINT = 0.1;
const SHARE_IN_THE_LEGEND = 0.65;
const LEAST_PIXELS_A_RANGE_FOR_LABELS = 36;

/** @type {Record<string, (path: CanvasPath, x: number, y: number, size: number) => void>} */
const SHAPES = {
  circle(path, x, y, size) {
    path.moveTo(x + size, y);
    path.arc(x, y, size, 0, TURN);
  },
  square: (path, x, y, size) => path.rect(x - size, y - size, 2 * size, 2 * size),
  diamond: (path, x, y, size) => polygonAround(path, x, y, 1.3 * size, 4),
  triangle: (path, x, y, size) => polygonAround(path, x, y, 1.4 * size, 3),
  cross(path, x, y, size) {
    for (const side of [-size, size]) {
      path.moveTo(x - size, y - side);
      path.lineTo(x + size, y + side);
    }
  },
};

/** @param {CanvasPath} path @param {number} x @param {number} y @param {number} size @param {number} corners */
function polygonAround(path, x, y, size, corners) {
  path.moveTo(x, y - size);
  for (let i = 1; i < corners; i++) {
    path.lineTo(x + size * Math.sin((TURN * i) / corners), y - size * Math.cos((TURN * i) / corners));
  }
  path.closePath();
}

/** @param {Brush} brush @param {number[][]} rings */
export function traceRings({ context, camera }, rings) {
  context.beginPath();
  for (const ring of rings) {
    context.moveTo(camera.x(ring[0]), camera.y(ring[1]));
    for (let i = 2; i < ring.length; i += 2) context.lineTo(camera.x(ring[i]), camera.y(ring[i + 1]));
    context.closePath();
  }
}

/** @param {Brush} brush @param {number[]} xy @param {number} margin @param {(x: number, y: number, index: number) => void} visit */
export function eachOnScreen({ camera }, xy, margin, visit) {
  for (let i = 0; i < xy.length; i += 2) {
    const [x, y] = [camera.x(xy[i]), camera.y(xy[i + 1])];
    if (x > -margin && y > -margin && x < camera.width + margin && y < camera.height + margin)
      visit(x, y, i / 2);
  }
}

/** @param {CanvasRenderingContext2D} context @param {number} fill @param {number} stroke */
function finish(context, fill, stroke) {
  context.globalAlpha = fill;
  if (fill) context.fill("evenodd");
  context.globalAlpha = stroke;
  if (stroke) context.stroke();
}

/** Marks shrink as the discs do, so that thousands of them stay apart. @param {Brush} brush @param {number} range */
export function markScale({ camera }, range) {
  return Math.min(1, Math.max(0.3, Math.sqrt((camera.scale * range) / 70)));
}

/**
 * Thousands of small discs, as copies of one. On whole pixels that is several times faster than arcs.
 * @param {Brush} brush @param {number[]} xy @param {number} pixels @param {number} fill @param {number} stroke
 */
function stampDiscs(brush, xy, pixels, fill, stroke) {
  const { context } = brush;
  const { a: sharpness, e: left, f: top } = context.getTransform();
  const half = Math.ceil((pixels + 1) * sharpness);
  const stamp = Object.assign(document.createElement("canvas"), { width: 2 * half, height: 2 * half });
  const pen = Object.assign(contextOf(stamp), {
    fillStyle: context.fillStyle,
    strokeStyle: context.strokeStyle,
    lineWidth: sharpness,
  });
  pen.arc(half, half, pixels * sharpness, 0, TURN);
  finish(pen, fill, stroke);
  context.resetTransform();
  context.globalAlpha = 1;
  eachOnScreen(brush, xy, pixels, (x, y) =>
    context.drawImage(stamp, Math.round(left + x * sharpness) - half, Math.round(top + y * sharpness) - half),
  );
}

/** @type {HTMLCanvasElement[]} */
const spareCanvases = [];

/** A brush on a clear canvas that lies exactly over this one. @param {Brush} brush @returns {Brush} */
function blankSheet(brush, number = 0) {
  const { width, height } = brush.context.canvas;
  spareCanvases[number] ??= document.createElement("canvas");
  const context = contextOf(Object.assign(spareCanvases[number], { width, height }));
  context.setTransform(brush.context.getTransform());
  return { ...brush, context };
}

/**
 * Opaque where enough footprints lie. Their opacities add up, which leaves no seam between views that abut.
 * @param {Brush} brush @param {MapLayer} layer
 */
function watchedMask(brush, layer) {
  const { watchers = 1 } = layer;
  const sheet = blankSheet(brush, 1);
  const { context } = sheet;
  context.globalCompositeOperation = "lighter";
  PAINTERS.discs(sheet, { ...layer, fill: Math.ceil(255 / watchers) / 255, stroke: 0 });
  context.resetTransform();
  Object.assign(context, { globalCompositeOperation: "destination-in", globalAlpha: 1 });
  // Each pass squares the opacity, so that all but a full one fade away.
  for (let power = 1; power < 6 * (watchers - 1); power *= 2) context.drawImage(context.canvas, 0, 0);
  return context.canvas;
}

/** Whether it writes SVG, where shortcuts through pixels are of no use. @param {Brush} brush */
export function isVector({ context }) {
  return context instanceof SvgContext;
}

/**
 * Paint something and put the context back. In SVG it becomes a named group, to be picked out in an editor.
 * @param {CanvasRenderingContext2D} context @param {string | undefined} name @param {() => void} paintIt
 */
export function inGroup(context, name, paintIt) {
  context.save();
  if (name && context instanceof SvgContext) context.group({ "aria-label": name });
  paintIt();
  context.restore();
}

/** Paint opaque shapes, and fade them together. @param {Brush} brush @param {number} opacity @param {(sheet: Brush) => void} paintIt */
function paintAsOne(brush, opacity, paintIt) {
  const { context } = brush;
  if (isVector(brush)) {
    context.group({ opacity });
    return paintIt(brush);
  }
  const sheet = blankSheet(brush);
  sheet.context.fillStyle = context.fillStyle;
  paintIt(sheet);
  context.resetTransform();
  context.globalAlpha = opacity;
  context.drawImage(sheet.context.canvas, 0, 0);
}

/** Return the footprints that reach the screen, by their numbers. @param {Brush} brush @param {Partial<MapLayer>} layer */
export function footprintsOnScreen(brush, { xy = [], radius = 1, radii, fans }) {
  const pixels = radius * brush.camera.scale;
  const widest = radii?.reduce((most, factor) => Math.max(most, factor), 0) ?? 1;
  /** @type {Map<number, import("./watched_outline.js").Footprint>} */
  const footprints = new Map();
  eachOnScreen(brush, xy, pixels * widest, (x, y, index) => {
    footprints.set(index, { x, y, pixels: pixels * (radii?.[index] ?? 1), fan: fans?.[index] });
  });
  return footprints;
}

/**
 * Paint something only where too few of the layer's footprints lie. A canvas rubs them out, and SVG clips.
 * @param {Brush} brush @param {MapLayer} layer @param {(sheet: Brush) => void} paintIt
 */
function paintUnwatched(brush, layer, paintIt) {
  const { fans, watchers = 1 } = layer;
  const { context, camera } = brush;
  if (isVector(brush)) {
    const footprints = footprintsOnScreen(brush, layer);
    const [watched] = watchedOutlines(
      footprints,
      [{ share: 1, awake: [...footprints.keys()] }],
      watchers,
      [1],
    );
    context.beginPath();
    context.rect(0, 0, camera.width, camera.height);
    traceOutline(context, watched);
    context.clip("evenodd");
    return paintIt(brush);
  }
  const sheet = blankSheet(brush);
  sheet.context.save();
  paintIt(sheet);
  sheet.context.restore();
  sheet.context.globalCompositeOperation = "destination-out";
  if (fans || watchers > 1) {
    sheet.context.resetTransform();
    sheet.context.drawImage(watchedMask(brush, layer), 0, 0);
  } else PAINTERS.discs(sheet, { ...layer, fill: 1, stroke: 0 });
  context.resetTransform();
  context.drawImage(sheet.context.canvas, 0, 0);
}

/** @type {Record<string, (brush: Brush, layer: MapLayer, taken: LabelBoxes) => void>} */
const PAINTERS = {
  ground(brush, { rings = [], dashed }) {
    const { context, palette, hasUnderlay } = brush;
    traceRings(brush, rings);
    Object.assign(context, {
      fillStyle: hasUnderlay ? palette.outline : palette.ground,
      strokeStyle: palette.outline,
      lineWidth: dashed ? 1.2 : 1.8,
    });
    finish(context, hasUnderlay ? GROUND_TINT : 1, 1);
  },

  shape(brush, { rings = [], fill = 0, stroke = 1 }) {
    traceRings(brush, rings);
    finish(brush.context, fill, stroke);
  },

  buildings(brush, { rings = [] }) {
    const { context, palette, hasUnderlay } = brush;
    traceRings(brush, rings);
    context.fillStyle = palette.paper;
    finish(context, hasUnderlay ? 0.6 : 1, 0);
    Object.assign(context, { fillStyle: palette.muted, strokeStyle: palette.muted, lineWidth: 1.8 });
    finish(context, 0.4, 1);
  },

  discs(brush, { xy = [], radius = 1, radii, fans, fill = 0, stroke = 0 }) {
    const pixels = radius * brush.camera.scale;
    const outline = pixels > 12 || !fill ? stroke : 0;
    if (pixels <= 40 && xy.length > 1000 && !radii && !fans && !isVector(brush))
      return stampDiscs(brush, xy, pixels, fill, outline);
    const widest = radii?.reduce((most, factor) => Math.max(most, factor), 0) ?? 1;
    eachOnScreen(brush, xy, pixels * widest, (x, y, index) => {
      brush.context.beginPath();
      traceFootprint(brush.context, x, y, pixels * (radii?.[index] ?? 1), fans?.[index]);
      finish(brush.context, fill, outline);
    });
  },

  /** The union of the discs in one even tint. Many faint discs would add up to a false colour. */
  wash(brush, layer) {
    paintAsOne(brush, layer.fill ?? 1, (sheet) => PAINTERS.discs(sheet, { ...layer, fill: 1, stroke: 0 }));
  },

  /** The area hatched, wherever too few footprints lie. */
  gaps(brush, layer) {
    paintUnwatched(brush, layer, (sheet) => {
      const { context, camera, palette } = sheet;
      Object.assign(context, { fillStyle: palette.trouble, strokeStyle: palette.trouble, lineWidth: 1.4 });
      traceRings(sheet, layer.rings ?? []);
      finish(context, 0.22, 0);
      context.clip("evenodd");
      context.beginPath();
      for (let x = 0; x < camera.width + camera.height; x += 7) {
        context.moveTo(x, 0);
        context.lineTo(x - camera.height, camera.height);
      }
      finish(context, 0, 0.75);
    });
  },

  marks(brush, { xy = [], shape = "circle", size = 4, sizes, radius, fill = 1, stroke = 0 }) {
    const { context } = brush;
    const pixels = size * (radius ? markScale(brush, radius) : 1);
    context.lineWidth = Math.min(pixels / 2.5, 2.5);
    eachOnScreen(brush, xy, 4 * pixels, (x, y, index) => {
      context.beginPath();
      SHAPES[shape](context, x, y, pixels * (sizes?.[index] ?? 1));
      finish(context, fill, stroke);
    });
  },

  pies(brush, { xy = [], shares = [], size = 7, radius }) {
    const { context, palette } = brush;
    const pixels = size * (radius ? markScale(brush, radius) : 1);
    const colour = context.fillStyle;
    context.lineWidth = Math.min(pixels / 5, 1.3);
    eachOnScreen(brush, xy, pixels, (x, y, index) => {
      context.beginPath();
      context.arc(x, y, pixels, 0, TURN);
      context.fillStyle = palette.paper;
      finish(context, 0.85, 1);
      context.beginPath();
      context.moveTo(x, y);
      context.arc(x, y, pixels, -TURN / 4, TURN * ((shares[index] ?? SHARE_IN_THE_LEGEND) - 0.25));
      context.fillStyle = colour;
      finish(context, 1, 0);
    });
  },

  segments({ context, camera }, { xy = [], size = 1, sizes, stroke = 1 }) {
    context.beginPath();
    for (let i = 0; i < xy.length; i += 4) {
      context.moveTo(camera.x(xy[i]), camera.y(xy[i + 1]));
      context.lineTo(camera.x(xy[i + 2]), camera.y(xy[i + 3]));
      if (!sizes) continue;
      context.lineWidth = size * sizes[i / 4];
      finish(context, 0, stroke);
      context.beginPath();
    }
    finish(context, 0, stroke);
  },

  /** Lines `radius` apart through the point `xy`. Left out when they would be a blur. */
  grid({ context, camera }, { xy = [0, 0], radius = 1, stroke = 1 }) {
    const step = radius * camera.scale;
    if (step < 4) return;
    context.beginPath();
    for (let x = camera.x(xy[0]) % step; x < camera.width; x += step) {
      context.moveTo(x, 0);
      context.lineTo(x, camera.height);
    }
    for (let y = camera.y(xy[1]) % step; y < camera.height; y += step) {
      context.moveTo(0, y);
      context.lineTo(camera.width, y);
    }
    finish(context, 0, stroke * Math.min(1, step / 16));
  },

  /** Paint hexagons `radius` across; `xy` is the lower end of an upright side. */
  hexagons({ context, camera }, { xy = [0, 0], radius = 1, stroke = 1 }) {
    const width = radius * camera.scale;
    if (width < 6) return;
    const side = width / Math.sqrt(3);
    const [left, bottom] = [camera.x(xy[0]) % width, camera.y(xy[1]) % (3 * side)];
    context.beginPath();
    for (let row = -3; bottom + (row - 1) * 1.5 * side < camera.height; row++) {
      const y = bottom + row * 1.5 * side;
      for (let x = left - (row % 2 ? 1.5 : 2) * width; x < camera.width + width; x += width) {
        context.moveTo(x, y - side);
        context.lineTo(x, y);
        context.moveTo(x - width / 2, y + side / 2);
        context.lineTo(x, y);
        context.lineTo(x + width / 2, y + side / 2);
      }
    }
    finish(context, 0, stroke);
  },

  /** Paint the texts. With a `radius`, none show when the map is too small to keep them apart. */
  labels(brush, { xy = [], texts = [], size = 13, lift = 1, radius = Infinity, dodges }, taken) {
    const { context, camera, palette } = brush;
    if (radius * camera.scale < LEAST_PIXELS_A_RANGE_FOR_LABELS) return;
    Object.assign(context, {
      font: fontOf(size),
      textAlign: "center",
      strokeStyle: palette.paper,
      lineWidth: 4,
    });
    eachOnScreen(brush, xy, 50, (x, y, index) => {
      const text = texts[index];
      const above = { x, y: y - lift * size };
      const place = dodges ? taken.claim(above, y, context.measureText(text).width, size) : above;
      if (!place) return;
      context.strokeText(text, place.x, place.y);
      context.fillText(text, place.x, place.y);
    });
  },
};

/** @param {number} size */
export function fontOf(size) {
  return `600 ${size}px "Source Sans", "Source Sans Pro", system-ui, sans-serif`;
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** @param {Brush} brush @param {MapLayer[]} layers */
export function paint(brush, layers) {
  const { context, palette } = brush;
  const taken = new LabelBoxes(brush.camera.width);
  for (const layer of layers) {
    const colour = palette[layer.tone ?? "ink"];
    inGroup(context, layer.label, () => {
      Object.assign(context, {
        fillStyle: colour,
        strokeStyle: colour,
        lineWidth: layer.size ?? 1,
        lineJoin: "round",
      });
      context.setLineDash(layer.dashed ? [6, 4] : []);
      if (layer.within) {
        traceRings(brush, [layer.within]);
        context.clip();
      }
      PAINTERS[layer.kind](brush, layer, taken);
    });
  }
}
