// @ts-check
/** The street map of one view. It asks only for the tiles in view, and only once the view has come to rest. */
import { Globe } from "./globe.js";
import { tilesFrom } from "./tiles.js";
import { patchesOf, quarters, tilesInView } from "./tiling.js";

/** @typedef {import("./tiling.js").Tile} Tile */

const MILLISECONDS_AT_REST = 150;
/** Patches overlap by this many pixels, which hides their seams. */
const OVERLAP = 1.2;

export class Streets {
  inView = /** @type {Tile[]} */ ([]);
  view = "";
  resting = 0;

  /** @param {number[]} centre @param {import("./tiles.js").TileServer} server @param {() => void} onNews */
  constructor(centre, server, onNews) {
    this.globe = new Globe(centre);
    this.server = server;
    this.tiles = tilesFrom(server.address);
    this.onNews = onNews;
  }

  /** @param {import("./camera.js").Camera} camera */
  follow(camera) {
    if (camera.signature === this.view) return;
    this.view = camera.signature;
    this.inView = tilesInView(this.globe, camera);
    this.stop();
    this.resting = setTimeout(() => {
      for (const tile of this.inView) this.tiles.want(tile).then(this.onNews);
    }, MILLISECONDS_AT_REST);
  }

  stop() {
    clearTimeout(this.resting);
  }

  /** @returns {"loading" | "shown" | "partial" | "failed" | "beyond"} */
  get state() {
    const failed = this.inView.filter((tile) => this.tiles.hasFailed(tile)).length;
    const come = this.inView.filter((tile) => this.tiles.imageOf(tile)).length;
    if (!this.inView.length) return "beyond";
    if (failed + come < this.inView.length) return "loading";
    if (!failed) return "shown";
    return come ? "partial" : "failed";
  }

  /** @param {CanvasRenderingContext2D} context @param {import("./camera.js").Camera} camera */
  paint(context, camera) {
    for (const tile of this.inView) {
      const hasCome = Boolean(this.tiles.imageOf(tile));
      const finer = hasCome ? [] : quarters(tile).filter((quarter) => this.tiles.imageOf(quarter));
      for (const part of [tile, ...finer]) this.paintPart(context, camera, part);
    }
  }

  /**
   * Paint a part from its own tile or, until that comes, from a coarser one that is at hand.
   * @param {CanvasRenderingContext2D} context @param {import("./camera.js").Camera} camera @param {Tile} wanted
   */
  paintPart(context, camera, wanted) {
    let tile = wanted;
    while (tile.z > 0 && !this.tiles.imageOf(tile)) tile = { z: tile.z - 1, x: tile.x >> 1, y: tile.y >> 1 };
    const image = this.tiles.imageOf(tile);
    if (!image) return;
    for (const { part, middle, across, down } of patchesOf(this.globe, camera, wanted)) {
      const parts = 2 ** (part.z - tile.z);
      const side = image.naturalWidth / parts;
      const [left, top] = [(part.x - tile.x * parts) * side, (part.y - tile.y * parts) * side];
      const [wide, high] = [across, down].map((edge) => 1 + OVERLAP / Math.hypot(...edge));
      context.save();
      context.transform(across[0], across[1], down[0], down[1], middle[0], middle[1]);
      context.drawImage(image, left, top, side, side, -wide / 2, -high / 2, wide, high);
      context.restore();
    }
  }
}
