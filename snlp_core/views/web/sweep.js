// @ts-check
/** A sweep's heat maps. The cell under the pointer or the focus is lit in all, and shows its squares and grid. */
import { element, setText } from "./dom.js";
import { heatFigure } from "./heat_picture.js";
import { HeatTable } from "./heat_table.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { saveButton } from "./save_menu.js";
import { Surface } from "./surface.js";

/**
 * @typedef {import("./layers.js").MapLayer} MapLayer
 * @typedef {import("./heat_table.js").Slot} Slot
 * @typedef {{caption: string, bounds: import("./camera.js").Bounds, layers: MapLayer[]}} Preview
 * @typedef {object} HeatMap
 * @property {string} site its name, for a saved picture
 * @property {import("./heat_table.js").Axis} columns
 * @property {import("./heat_table.js").Axis} rows from the bottom up
 * @property {import("./heat_table.js").Measure[]} measures
 * @property {string[][]} summaries each cell's figures in one line, by row
 * @property {{deltas: number[], why: string}[]} idle rows whose lifetimes do not differ
 * @property {number[]} setting the visitor's ε and δ, which need not be on the map
 * @property {boolean} isInUse false while k is set by hand
 * @property {string} unit
 * @property {MapLayer[]} ground beneath every preview
 * @property {Preview[]} squares for each column
 * @property {Preview[]} grids for each row
 */

const SAVED_PREVIEW = { width: 640, height: 440 };
/** With more columns, three maps abreast would cut their figures. */
const MOST_COLUMNS_ABREAST = 9;

class PreviewPane {
  caption = element("div", { class: "caption" });
  /** @type {MapLayer[]} */
  layers = [];

  /** @param {Legend} legend */
  constructor(legend) {
    this.surface = new Surface(legend, (brush) => paint(brush, this.layers), {});
    this.surface.canvas.removeAttribute("tabindex");
    this.root = element("div", { class: "pane" }, this.caption, this.surface.root);
  }

  /** @param {Preview} preview @param {HeatMap} map @param {import("./dom.js").Palette} palette */
  show({ caption, bounds, layers }, { ground, unit }, palette) {
    this.layers = [...ground, ...layers];
    setText(this.caption, caption);
    this.surface.show({ bounds, unit, description: caption }, palette);
  }

  /** Return the preview to be saved, at a size that can be read. @param {string} name */
  figure(name) {
    const { bounds, unit, palette, paintContent } = this.surface;
    const large = Object.assign(new Surface(new Legend(), paintContent, {}), { unit, palette });
    large.destroy(); // It is never on the page.
    large.camera.fit(bounds, SAVED_PREVIEW.width, SAVED_PREVIEW.height);
    large.legend.show(this.layers, palette);
    const caption = this.caption.textContent ?? "";
    return { ...large.figure, name, caption, description: caption };
  }
}

/** @param {number[]} values @param {number} wanted */
function placeNearest(values, wanted) {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

/** Say which of the visitor's settings no cell has, or nothing. @param {HeatMap} map */
function whyNearest({ columns, rows, setting: [epsilon, delta], isInUse }) {
  const missing = [
    columns.values.includes(epsilon) ? "" : `ε = ${epsilon}`,
    rows.values.includes(delta) ? "" : `δ = ${delta}`,
    isInUse ? "" : "k set by hand",
  ].filter(Boolean);
  return missing.length ? `The nearest cell: none has your ${missing.join(" or ")}.` : "";
}

export class Sweep {
  legend = new Legend();
  squares = new PreviewPane(this.legend);
  grid = new PreviewPane(this.legend);
  /** @type {HeatTable[]} */
  tables = [];
  maps = element("div", { class: "maps" });
  setting = element("b");
  summary = element("span");
  own = element("span", { class: "own" }, "Your setting");
  nearest = element("span", { class: "nearest" });
  reasons = element("div", { class: "reasons" });
  map = /** @type {HeatMap} */ ({});
  palette = /** @type {import("./dom.js").Palette} */ ({});
  /** @type {Slot | null} */
  pointedAt = null;

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    Object.assign(root, { sweep: this }); // For whatever drives the browser.
    this.send = send;
    const panes = [this.squares, this.grid];
    const save = saveButton(() => [
      () => heatFigure(this.map, this.palette),
      () => this.squares.figure("Partition"),
      () => this.grid.figure("Grid"),
    ]);
    this.previews = element(
      "div",
      { class: "previews" },
      ...panes.map((pane) => pane.root),
      this.legend.root,
    );
    root.append(
      element(
        "div",
        { class: "figures" },
        element("p", {}, this.setting, this.summary),
        this.nearest,
        this.own,
        save,
      ),
      this.maps,
      this.reasons,
    );
    for (const pane of panes) signal.addEventListener("abort", () => pane.surface.destroy());
  }

  newTable() {
    return new HeatTable({
      point: (slot) => {
        this.pointedAt = slot;
        this.preview();
      },
      use: ([column, row]) => {
        const { columns, rows } = this.map;
        this.send("use", { epsilon: columns.values[column], delta: rows.values[row] });
      },
    });
  }

  /** @param {HeatMap} map @param {import("./dom.js").Palette} palette */
  update(map, palette) {
    const isSetElsewhere =
      String(map.setting) !== String(this.map.setting) && !this.maps.matches(":focus-within");
    if (isSetElsewhere) this.pointedAt = null;
    Object.assign(this, { map, palette });
    if (this.pointedAt && !(map.squares[this.pointedAt[0]] && map.grids[this.pointedAt[1]]))
      this.pointedAt = null;
    if (!this.tables.length) {
      this.tables = map.measures.map(() => this.newTable());
      this.maps.append(...this.tables.map((table) => table.root), this.previews);
    }
    for (const [index, table] of this.tables.entries()) table.show(map.measures[index], map, palette);
    this.reasons.replaceChildren(...map.idle.map(({ why }) => element("p", {}, why)));
    const everyLayer = [...map.squares, ...map.grids].flatMap((preview) => preview.layers);
    this.legend.show([...map.ground, ...everyLayer], palette);
    this.maps.classList.toggle("wide", map.columns.values.length > MOST_COLUMNS_ABREAST);
    this.maps.style.setProperty("--columns", String(map.columns.values.length));
    setText(this.nearest, whyNearest(map));
    this.own.hidden = !this.slotInUse();
    this.preview();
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
    const [column, row] = slot;
    this.nearest.style.visibility = this.pointedAt ? "hidden" : "";
    for (const table of this.tables) table.mark(slot, this.slotInUse());
    setText(this.setting, `ε = ${map.columns.values[column]}, δ = ${map.rows.values[row]}: `);
    setText(this.summary, map.summaries[row][column] || "not solved");
    this.squares.show(map.squares[column], map, palette);
    this.grid.show(map.grids[row], map, palette);
  }
}
