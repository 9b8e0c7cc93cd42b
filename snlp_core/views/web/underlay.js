// @ts-check
/** What lies beneath a map: streets, a backdrop, or both. It is painted once, and copied for every frame. */
import { element, setText } from "./dom.js";
import { contextOf, fontOf } from "./layers.js";
import { cornersOf } from "./placement.js";
import { Streets } from "./streets.js";
import { SvgContext } from "./svg_context.js";

/**
 * @typedef {import("./layers.js").Brush} Brush
 * @typedef {object} Beneath
 * @property {number[]} [centre] the longitude and latitude of a real site's origin
 * @property {import("./tiles.js").TileServer} [tiles] only once the user has switched the street map on
 * @property {import("./placement.js").Placement} [backdrop]
 * @property {string} [source] the address of the backdrop's picture
 * @typedef {{image: HTMLImageElement, isPale: boolean}} LoadedPicture
 */

/** @type {Record<string, string>} */
const STREET_TROUBLE = {
  failed: "The street map did not load.",
  partial: "Part of the street map did not load.",
  beyond: "The street map does not reach here.",
};
/** Both are faded and greyed, so that the map's own colours keep their meaning. */
const FADING = { streets: 0.25, plan: 0.3, photo: 0.4, saturation: 0.45 };
const PALE = 190;
const MOST_PICTURES_KEPT = 5;
/** In an SVG file: sharp on a slide, at a few hundred kilobytes. */
const EMBEDDED = { width: 1920, quality: 0.9 };

/** By digest, for all maps. Undo finds a removed one here. */
const loadedPictures = /** @type {Map<string, LoadedPicture>} */ (new Map());

/** The picture's brightness, from 0 to 255. @param {HTMLImageElement} image */
function brightnessOf(image) {
  const side = 16;
  const context = contextOf(element("canvas", { width: side, height: side }));
  context.drawImage(image, 0, 0, side, side);
  const greens = context.getImageData(0, 0, side, side).data.filter((_, index) => index % 4 === 1);
  return greens.reduce((sum, level) => sum + level, 0) / greens.length;
}

/**
 * Paints something, and tones down the part of the canvas that it fills.
 * @param {Brush} brush @param {Path2D} outline @param {() => void} paintIt
 * @param {{fading: number, isPale: boolean}} look what is pale turns dark with the theme
 */
function paintToned({ context, palette }, outline, paintIt, { fading, isPale }) {
  /** @param {GlobalCompositeOperation} globalCompositeOperation @param {string} fillStyle */
  const wash = (globalCompositeOperation, fillStyle, globalAlpha = 1) => {
    Object.assign(context, { globalCompositeOperation, fillStyle, globalAlpha });
    context.fill(outline);
  };
  const isDarkTheme = Number.parseInt(palette.paper.slice(1, 3), 16) < 128;
  context.save();
  paintIt();
  if (isPale && isDarkTheme) {
    wash("difference", "white");
    context.globalCompositeOperation = "hue"; // Water stays blue.
    paintIt();
    wash("screen", palette.paper);
  }
  wash("saturation", "grey", FADING.saturation);
  wash("source-over", palette.paper, fading);
  context.restore();
}

export class Underlay {
  link = element("a", { target: "_blank", rel: "noopener noreferrer" });
  trouble = element("span", { role: "status" });
  root = element("div", { class: "credit", hidden: "" }, this.trouble, this.link);
  canvas = element("canvas");
  streets = /** @type {Streets | null} */ (null);
  backdrop = /** @type {import("./placement.js").Placement | undefined} */ (undefined);
  site = "";
  painted = "";
  /** The digest of the picture that is on its way. */
  loading = "";

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.refresh = () => {
      this.painted = "";
      redraw();
    };
  }

  /** @param {Beneath} beneath */
  show({ centre, tiles, backdrop, source }) {
    this.backdrop = backdrop;
    if (backdrop && source) this.load(backdrop.picture, source);
    const site = JSON.stringify([centre, tiles]);
    if (site === this.site) return;
    this.site = site;
    this.streets?.stop();
    this.streets = centre && tiles ? new Streets(centre, tiles, this.refresh) : null;
    this.root.hidden = !this.streets;
    this.link.textContent = tiles?.credit ?? "";
    if (tiles?.creditLink) this.link.href = tiles.creditLink;
    else this.link.removeAttribute("href");
  }

  /** Load the picture. One that fails is asked for again with the next message. @param {string} digest @param {string} source */
  load(digest, source) {
    if (loadedPictures.has(digest) || this.loading === digest) return;
    this.loading = digest;
    const image = new Image();
    image.onload = image.onerror = (event) => {
      this.loading = "";
      if (!(event instanceof Event && event.type === "load")) return;
      loadedPictures.set(digest, { image, isPale: brightnessOf(image) > PALE });
      for (const old of [...loadedPictures.keys()].slice(0, -MOST_PICTURES_KEPT)) loadedPictures.delete(old);
      this.refresh();
    };
    image.src = source;
  }

  get picture() {
    return loadedPictures.get(this.backdrop?.picture ?? "");
  }

  /** A browser lets a page save another server's images only with that server's leave. */
  get canExportStreets() {
    return this.streets?.tiles.allowsExport !== false;
  }

  /** @param {Brush} brush @param {boolean} isExport @returns {boolean} whether there was anything to paint */
  paint(brush, isExport) {
    const { context, camera, palette } = brush;
    this.streets?.follow(camera);
    const state = this.streets?.state ?? "";
    if (this.root.dataset.state !== state) this.root.dataset.state = state;
    setText(this.trouble, STREET_TROUBLE[state] ?? "");
    const isUseless = state === "failed" || state === "beyond" || (isExport && !this.canExportStreets);
    const streets = isUseless ? null : this.streets;
    if (!streets && !this.picture) return false;
    if (isExport) {
      if (context instanceof SvgContext)
        context.embed(this.asPicture(brush, streets), camera.width, camera.height);
      else this.paintAnew(brush, streets);
      return true;
    }
    const { width, height } = context.canvas;
    const hasPicture = Boolean(this.picture);
    const view = JSON.stringify([
      camera.signature,
      width,
      palette.paper,
      this.site,
      this.backdrop,
      hasPicture,
    ]);
    if (view !== this.painted) {
      const own = contextOf(Object.assign(this.canvas, { width, height }));
      own.setTransform(context.getTransform());
      this.paintAnew({ ...brush, context: own }, streets);
      this.painted = view;
    }
    context.save();
    context.resetTransform();
    context.drawImage(this.canvas, 0, 0);
    context.restore();
    return true;
  }

  /** Paint the street map's attribution, or why it is missing. @param {Brush} brush */
  paintCredit({ context, camera, palette }) {
    if (!this.streets) return;
    const text = this.canExportStreets
      ? this.streets.server.credit
      : "The street map is left out: its server does not allow saving (CORS).";
    context.save();
    Object.assign(context, { font: fontOf(11), fillStyle: palette.paper, globalAlpha: 0.85 });
    const width = Math.min(context.measureText(text).width, camera.width - 10);
    context.fillRect(camera.width - width - 10, camera.height - 17, width + 10, 17);
    Object.assign(context, { fillStyle: palette.ink, globalAlpha: 1 });
    context.fillText(text, camera.width - width - 5, camera.height - 5, width);
    context.restore();
  }

  /** Return it all as one data URL. @param {Brush} brush @param {Streets | null} streets */
  asPicture(brush, streets) {
    const zoom = EMBEDDED.width / brush.camera.width;
    const canvas = element("canvas", {
      width: EMBEDDED.width,
      height: Math.floor(brush.camera.height * zoom),
    });
    const context = contextOf(canvas);
    context.scale(zoom, canvas.height / brush.camera.height);
    this.paintAnew({ ...brush, context }, streets);
    return canvas.toDataURL("image/jpeg", EMBEDDED.quality);
  }

  /** @param {Brush} brush @param {Streets | null} streets */
  paintAnew(brush, streets) {
    const { context, camera, palette } = brush;
    const everywhere = new Path2D();
    everywhere.rect(0, 0, camera.width, camera.height);
    context.fillStyle = streets ? "white" : palette.paper;
    context.fill(everywhere);
    if (streets)
      paintToned(brush, everywhere, () => streets.paint(context, camera), {
        fading: FADING.streets,
        isPale: true,
      });
    if (!this.backdrop || !this.picture) return;
    const { image, isPale } = this.picture;
    const corners = cornersOf(this.backdrop).map(([x, y]) => [camera.x(x), camera.y(y)]);
    const [[left, top], right, , below] = corners;
    const outline = new Path2D();
    for (const [x, y] of corners) outline.lineTo(x, y);
    const paintPicture = () => {
      context.save();
      context.imageSmoothingQuality = "high";
      context.transform(right[0] - left, right[1] - top, below[0] - left, below[1] - top, left, top);
      context.drawImage(image, 0, 0, 1, 1);
      context.restore();
    };
    paintToned(brush, outline, paintPicture, { fading: isPale ? FADING.plan : FADING.photo, isPale });
  }
}
