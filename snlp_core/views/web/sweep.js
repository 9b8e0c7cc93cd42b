// @ts-check
/** A sweep's heat map. The cell under the pointer or the focus shows its squares and its grid. */
import { element, setText } from "./dom.js";
import { HeatTable } from "./heat_table.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { shadeOf } from "./shades.js";
import { Surface } from "./surface.js";

/**
 * @typedef {import("./layers.js").MapLayer} MapLayer
 * @typedef {import("./heat_table.js").Slot} Slot
 * @typedef {{caption: string, bounds: import("./camera.js").Bounds, layers: MapLayer[]}} Preview
 * @typedef {object} Previews
 * @property {string[]} ends the least and the greatest value
 * @property {number[]} setting the visitor's ε and δ, which need not be on the map
 * @property {boolean} isInUse false while k is set by hand
 * @property {string} unit
 * @property {MapLayer[]} ground beneath every preview
 * @property {Preview[]} squares for each column
 * @property {Preview[]} grids for each row
 * @typedef {import("./heat_table.js").Heat & Previews} HeatMap
 */

const SCALE_STOPS = [0, 0.2, 0.4, 0.6, 0.8, 1];

class PreviewPane {
  caption = element("div", { class: "caption" });
  /** @type {MapLayer[]} */
  layers = [];

  /** @param {Legend} legend */
  constructor(legend) {
    this.surface = new Surface(legend, (brush) => paint(brush, this.layers), {});
    this.surface.canvas.removeAttribute("tabindex");
    this.surface.root.append(this.caption);
  }

  /** @param {Preview} preview @param {HeatMap} map @param {import("./dom.js").Palette} palette */
  show({ caption, bounds, layers }, { ground, unit }, palette) {
    this.layers = [...ground, ...layers];
    setText(this.caption, caption);
    this.surface.show({ bounds, unit, description: caption }, palette);
  }
}

/** @param {number[]} values @param {number} wanted */
function placeNearest(values, wanted) {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

export class Sweep {
  legend = new Legend();
  squares = new PreviewPane(this.legend);
  grid = new PreviewPane(this.legend);
  scale = element("div", { class: "scale" });
  columnTitle = element("div", { class: "column-title" });
  rowTitle = element("div", { class: "row-title" });
  reasons = element("div", { class: "reasons" });
  map = /** @type {HeatMap} */ ({});
  palette = /** @type {import("./dom.js").Palette} */ ({});
  /** @type {Slot | null} */
  pointedAt = null;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    Object.assign(root, { sweep: this }); // For whatever drives the browser.
    this.table = new HeatTable({
      point: (slot) => {
        this.pointedAt = slot;
        this.preview();
      },
      use: ([column, row]) => {
        const { columns, rows } = this.map;
        send("use", { epsilon: columns.values[column], delta: rows.values[row] });
      },
    });
    const cells = element("div", { class: "cells" }, this.table.root);
    const panes = [this.squares.surface, this.grid.surface];
    root.append(
      element("div", { class: "heat" }, this.scale, this.rowTitle, cells, this.columnTitle, this.reasons),
      element("div", { class: "previews" }, ...panes.map((pane) => pane.root), this.legend.root),
    );
    for (const pane of panes) signal.addEventListener("abort", () => pane.destroy());
  }

  /** @param {HeatMap} map @param {import("./dom.js").Palette} palette */
  update(map, palette) {
    Object.assign(this, { map, palette });
    if (this.pointedAt && !(map.squares[this.pointedAt[0]] && map.grids[this.pointedAt[1]]))
      this.pointedAt = null;
    this.table.show(map, palette);
    setText(this.columnTitle, map.columns.title);
    setText(this.rowTitle, map.rows.title);
    this.reasons.replaceChildren(...map.idle.map(({ why }) => element("p", {}, why)));
    const everyLayer = [...map.squares, ...map.grids].flatMap((preview) => preview.layers);
    this.legend.show([...map.ground, ...everyLayer], palette);
    this.showScale();
    this.preview();
  }

  showScale() {
    const { title, ends } = this.map;
    const stops = SCALE_STOPS.map((shade) => shadeOf(shade, this.palette).background);
    const bar = element("i", { style: `background: linear-gradient(to right, ${stops.join()})` });
    const own = this.slotInUse() ? [element("span", { class: "own" }, "Your setting")] : [];
    const range = ends.length ? [ends[0], bar, ends[1]] : [];
    this.scale.replaceChildren(element("b", {}, title), ...range, ...own);
  }

  /** @returns {Slot | null} */
  slotInUse() {
    const { columns, rows, setting, isInUse } = this.map;
    const [column, row] = [columns.values.indexOf(setting[0]), rows.values.indexOf(setting[1])];
    return isInUse && column >= 0 && row >= 0 ? [column, row] : null;
  }

  preview() {
    const { map, palette } = this;
    /** @type {Slot} */
    const slot = this.pointedAt ?? [
      placeNearest(map.columns.values, map.setting[0]),
      placeNearest(map.rows.values, map.setting[1]),
    ];
    this.table.mark(slot, this.slotInUse());
    this.squares.show(map.squares[slot[0]], map, palette);
    this.grid.show(map.grids[slot[1]], map, palette);
  }
}
