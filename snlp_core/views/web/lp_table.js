/** The LP of §6 as a table: a row for each sensor, a column for each cover. */
import { element, setText } from "./dom.js";

/** @param {number} value */
const twoPlaces = (value) => String(Number(value.toFixed(2))).replace(/^0\./, ".");

export class LpTable {
  root = element("div", { class: "lp", tabindex: 0 });
  /** @type {HTMLElement[][]} */
  columns = [];
  /** @type {HTMLElement[]} */
  rows = [];

  /** @param {(sensors: number[]) => void} onHover @param {(cover: number[]) => void} onChoose */
  constructor(onHover, onChoose) {
    this.onHover = onHover;
    this.onChoose = onChoose;
    this.root.onpointerleave = () => onHover([]);
  }

  /** @param {import("./duality.js").Puzzle} puzzle */
  build({ names, covers, durations }) {
    this.columns = covers.map((cover, index) => {
      const marks = names.map((_, sensor) => (cover.includes(sensor) ? "1" : "·"));
      const cells = [...marks, twoPlaces(durations[index]), ""].map((text) => element("td", {}, text));
      for (const cell of cells) {
        cell.onpointerenter = () => this.onHover(cover);
        cell.onclick = () => this.onChoose(cover);
      }
      return cells;
    });
    const lifetime = durations.reduce((sum, duration) => sum + duration, 0);
    const ends = [...names.map(() => "≤ 1"), `= ${lifetime.toFixed(2)}`, "≥ 1"];
    this.rows = [...names, "Time", "Cost"].map((name, row) =>
      element(
        "tr",
        {},
        element("th", { scope: "row" }, name),
        ...this.columns.map((it) => it[row]),
        element("th", {}, ends[row]),
      ),
    );
    const note =
      "Maximise the total time; no row may overdraw its battery of 1. The times shown are optimal.";
    this.root.replaceChildren(element("table", {}, ...this.rows), element("p", {}, note));
  }

  /** @param {import("./duality.js").Puzzle} puzzle @param {number[]} lit @param {(sensors: number[]) => number} costOf */
  refresh({ covers, chosen, revealed }, lit, costOf) {
    for (const [sensor, row] of this.rows.entries())
      row.classList.toggle("lit", lit.join() === String(sensor));
    for (const [index, cover] of covers.entries()) {
      const [cells, isChosen] = [this.columns[index], cover.join() === chosen.join()];
      for (const cell of cells)
        cell.className = isChosen ? "chosen" : cover.join() === lit.join() ? "lit" : "";
      const [cost, isShown] = [cells[cells.length - 1], revealed || isChosen];
      setText(cost, isShown ? twoPlaces(costOf(cover)) : "?");
      cost.classList.toggle("found", isShown && costOf(cover) < 1 - 1e-6);
    }
  }
}
