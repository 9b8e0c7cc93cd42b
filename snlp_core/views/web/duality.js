/** Three linked views of one small instance: its graph, its prices and its LP. */
import { element, setText } from "./dom.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { LpTable } from "./lp_table.js";
import { Surface } from "./surface.js";

/**
 * @typedef {object} Puzzle
 * @property {string} revision changes when Python sets the prices or the chosen sensors
 * @property {import("./camera.js").Bounds} bounds
 * @property {string} unit
 * @property {string} description
 * @property {string[]} names
 * @property {number[]} xy
 * @property {number[][]} watchers for each sensor, those within its range
 * @property {number[][]} covers
 * @property {number[]} durations
 * @property {number[]} prices
 * @property {number[]} chosen
 * @property {boolean} revealed whether the table shows what each cover costs
 */

export class Duality {
  legend = new Legend();
  sliders = element("div", { class: "prices" });
  total = element("p");
  finding = element("p", { class: "finding", "aria-live": "polite" });
  puzzle = /** @type {Puzzle} */ ({});
  /** The sensors under the pointer, in any of the views. @type {number[]} */
  lit = [];
  /** @type {{row: HTMLElement, button: HTMLElement, slider: HTMLInputElement, value: HTMLElement}[]} */
  rows = [];

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} send @param {AbortSignal} signal */
  constructor(root, send, signal) {
    this.send = send;
    const under = (/** @type {import("./gestures.js").Touchpoint | null} */ at) =>
      [at ? this.surface.camera.nearest(this.puzzle.xy, at.left, at.top, 22) : -1].filter((it) => it >= 0);
    /** @type {Surface} */
    this.surface = new Surface(this.legend, (brush) => this.paint(brush), {
      tap: (at) => under(at).map((sensor) => this.toggle(sensor)),
      hover: (at) => this.light(under(at)),
    });
    this.table = new LpTable(
      (sensors) => this.light(sensors),
      (cover) => this.change({ chosen: cover }),
    );
    const view = (/** @type {string} */ title, /** @type {Node[]} */ ...parts) =>
      element("section", {}, element("strong", {}, title), ...parts);
    root.append(
      view("The LP: a column for each cover", this.table.root),
      view("Its dual: a price for each sensor", this.sliders, this.total, this.finding),
      view("The graph: covers are dominating sets", this.surface.root, this.legend.root),
    );
    signal.addEventListener("abort", () => this.surface.destroy());
  }

  /** @param {Puzzle} puzzle @param {import("./dom.js").Palette} palette */
  update(puzzle, palette) {
    const { prices, chosen } = puzzle.revision === this.puzzle.revision ? this.puzzle : puzzle;
    const isNew = puzzle.xy.join() !== this.puzzle.xy?.join();
    this.puzzle = { ...puzzle, prices: [...prices], chosen };
    if (isNew) {
      this.rows = puzzle.names.map((name, sensor) => this.priceRow(name, sensor));
      this.sliders.replaceChildren(...this.rows.map(({ row }) => row));
      this.table.build(puzzle);
    }
    this.surface.show(puzzle, palette);
    this.refresh();
  }

  /** @param {string} name @param {number} sensor */
  priceRow(name, sensor) {
    const button = element("button", { type: "button", class: "icon", "aria-label": `Sensor ${name}` }, name);
    const slider = element("input", {
      type: "range",
      min: 0,
      max: 1,
      step: 0.01,
      "aria-label": `Price of ${name}`,
    });
    const value = element("span", { class: "readout" });
    const row = element("div", {}, button, slider, value);
    button.onclick = () => this.toggle(sensor);
    slider.oninput = () => {
      this.puzzle.prices[sensor] = slider.valueAsNumber;
      this.puzzle.revealed = false;
      this.refresh();
    };
    slider.onchange = () => this.change({});
    row.onpointerenter = () => this.light([sensor]);
    row.onpointerleave = () => this.light([]);
    return { row, button, slider, value };
  }

  /** @param {number} sensor */
  toggle(sensor) {
    const { names, chosen } = this.puzzle;
    this.change({ chosen: [...names.keys()].filter((it) => chosen.includes(it) !== (it === sensor)) });
  }

  /** @param {Partial<Puzzle>} changes */
  change(changes) {
    const { revision, prices, chosen } = Object.assign(this.puzzle, changes);
    this.send("guess", { revision, prices: [...prices], chosen });
    this.refresh();
  }

  /** @param {number[]} sensors */
  light(sensors) {
    if (sensors.join() === this.lit.join()) return;
    this.lit = sensors;
    this.refresh();
  }

  get missed() {
    const { names, watchers, chosen } = this.puzzle;
    return [...names.keys()].filter((it) => !watchers[it].some((sensor) => chosen.includes(sensor)));
  }

  refresh() {
    const { names, prices, chosen } = this.puzzle;
    const costOf = (/** @type {number[]} */ sensors) => sensors.reduce((sum, it) => sum + prices[it], 0);
    for (const [sensor, { row, button, slider, value }] of this.rows.entries()) {
      row.classList.toggle("lit", this.lit.includes(sensor));
      button.ariaPressed = String(chosen.includes(sensor));
      slider.value = String(prices[sensor]);
      setText(value, prices[sensor].toFixed(2));
    }
    setText(this.total, `All the batteries cost ${costOf([...names.keys()]).toFixed(2)}.`);
    const [cost, { missed }] = [costOf(chosen), this];
    const isCheap = cost < 1 - 1e-6;
    const verdict = isCheap ? "less than 1. So these prices prove nothing yet." : "which is not less than 1.";
    let finding = `A cover. It costs ${cost.toFixed(2)}, ${verdict}`;
    if (missed.length) finding = `Not a cover: it misses ${missed.map((it) => names[it]).join(", ")}.`;
    setText(
      this.finding,
      chosen.length ? finding : "Click sensors to hunt for a cover that costs less than 1.",
    );
    this.finding.classList.toggle("found", isCheap && !missed.length);
    this.table.refresh(this.puzzle, this.lit, costOf);
    const counts = `Sensors: ${names.length}; in your set: ${chosen.length}; not watched: ${missed.length}`;
    this.surface.describe(`${counts}. ${this.puzzle.description}`);
    this.surface.redraw();
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    const { names, xy, watchers, chosen, prices } = this.puzzle;
    const at = (/** @type {number[]} */ sensors) => sensors.flatMap((it) => xy.slice(2 * it, 2 * it + 2));
    const edges = (/** @type {number[]} */ sensors) =>
      at(sensors.flatMap((one) => watchers[one].flatMap((other) => [one, other])));
    /** @type {import("./layers.js").MapLayer[]} */
    const layers = [
      { kind: "discs", tone: "awake", xy: at(chosen), radius: 1, fill: 0.1, stroke: 0.5 },
      { kind: "discs", tone: "ink", xy: at(this.lit), radius: 1, stroke: 0.6, dashed: true },
      { kind: "segments", tone: "muted", xy: edges([...names.keys()]), size: 1.5, label: "In range" },
      { kind: "segments", tone: "awake", xy: edges(chosen), size: 3 },
      {
        kind: "marks",
        tone: "price",
        xy,
        size: 30,
        sizes: prices.map(Math.sqrt),
        fill: 0.35,
        label: "Price",
      },
      { kind: "marks", tone: "sensor", xy, size: 6 },
      { kind: "marks", tone: "awake", xy: at(chosen), size: 8, label: "Your set" },
      {
        kind: "marks",
        tone: "trouble",
        xy: chosen.length ? at(this.missed) : [],
        shape: "diamond",
        size: 7,
        label: "Missed",
      },
      { kind: "labels", tone: "ink", xy, texts: names, size: 16 },
    ];
    paint(brush, layers);
    this.legend.show(layers, brush.palette);
  }
}
