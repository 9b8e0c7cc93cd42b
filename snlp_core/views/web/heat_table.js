// @ts-check
/** A heat map as a table of buttons, under its title and scale. It is one stop for Tab, and the arrow keys move inside it. */
import { element, setText } from "./dom.js";
import { scaleColours, shadeOf } from "./shades.js";

/**
 * @typedef {{title: string, values: number[]}} Axis
 * @typedef {[column: number, row: number]} Slot
 * @typedef {object} Measure
 * @property {string} key
 * @property {string} title
 * @property {string} hint which end is better
 * @property {keyof import("./dom.js").Palette} tone
 * @property {string[]} ends the least and the greatest value
 * @property {({text: string, shade: number} | null)[][]} cells by row from the bottom up; null until it is solved
 */

/** @type {Record<string, Slot>} */
const HEAT_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The top row names its axis. @param {Axis} rows @param {number} row */
function rowLabel({ values }, row) {
  return `${row === values.length - 1 ? "δ = " : ""}${values[row]}`;
}

export class HeatTable {
  table = element("table", { role: "grid" });
  scale = element("div", { class: "scale" });
  root = element("div", { class: "heat" }, this.scale, element("div", { class: "cells" }, this.table));
  /** @type {HTMLButtonElement[][]} */
  buttons = [];
  /** @type {HTMLTableRowElement[]} */
  lines = [];
  axes = "";

  /** @param {{point: (slot: Slot | null) => void, use: (slot: Slot) => void}} handlers */
  constructor(handlers) {
    this.handlers = handlers;
    // A finger leaves as soon as it lifts, and its cell should stay lit.
    this.table.onpointerleave = (event) => {
      if (event.pointerType !== "touch") handlers.point(null);
    };
  }

  /**
   * The buttons outlive new values, so that the focus stays.
   * @param {Measure} measure @param {import("./sweep.js").HeatMap} map @param {import("./dom.js").Palette} palette
   */
  show({ key, title, hint, tone, ends, cells }, { columns, rows, idle }, palette) {
    const axes = JSON.stringify([columns, rows]);
    if (axes !== this.axes) this.build(columns, rows);
    this.axes = axes;
    this.root.dataset.measure = key;
    this.table.setAttribute("aria-label", `${title} by ε and δ`);
    const longest = Math.max(...cells.flat().map((cell) => cell?.text.length ?? 0));
    this.table.style.setProperty("--letters", String(longest));
    this.table.style.setProperty("--rows", String(rows.values.length));
    const bar = element("i", {
      style: `background: linear-gradient(to right, ${scaleColours(palette, tone).join()})`,
    });
    const range = ends.length ? [ends[0], bar, ends[1]] : [];
    this.scale.replaceChildren(element("b", {}, title), ...range, element("span", {}, hint));
    for (const [row, delta] of rows.values.entries()) {
      const isIdle = key === "lifetime" && idle.some(({ deltas }) => deltas.includes(delta));
      this.lines[row].classList.toggle("idle", isIdle);
      for (const [column, epsilon] of columns.values.entries()) {
        const [button, cell] = [this.buttons[row][column], cells[row][column]];
        setText(button, cell?.text ?? "");
        button.setAttribute("aria-label", `${cell?.text ?? "Not solved"} at ε = ${epsilon}, δ = ${delta}`);
        Object.assign(
          button.style,
          cell ? shadeOf(cell.shade, palette, tone) : { background: "", color: "" },
        );
      }
    }
  }

  /** @param {Slot} previewed @param {Slot | null} inUse */
  mark(previewed, inUse) {
    for (const [row, buttons] of this.buttons.entries()) {
      for (const [column, button] of buttons.entries()) {
        const isPreviewed = previewed[0] === column && previewed[1] === row;
        button.tabIndex = isPreviewed ? 0 : -1;
        button.classList.toggle("previewed", isPreviewed);
        button.setAttribute("aria-current", String(inUse?.[0] === column && inUse[1] === row));
      }
    }
  }

  /** @param {Axis} columns @param {Axis} rows */
  build(columns, rows) {
    this.buttons = rows.values.map((_, row) => columns.values.map((_, column) => this.button([column, row])));
    this.lines = this.buttons.map((buttons, row) =>
      element(
        "tr",
        {},
        element("th", { scope: "row" }, rowLabel(rows, row)),
        ...buttons.map((button) => element("td", {}, button)),
      ),
    );
    const heads = columns.values.map((value) => element("th", { scope: "col" }, String(value)));
    this.table.replaceChildren(
      element("tbody", {}, ...this.lines.toReversed()),
      element("tfoot", {}, element("tr", {}, element("td", {}, "ε ="), ...heads)),
    );
  }

  /** @param {Slot} slot */
  button(slot) {
    const button = element("button", { type: "button" });
    button.onpointerenter = button.onfocus = () => this.handlers.point(slot);
    button.onclick = () => this.handlers.use(slot);
    button.onkeydown = (event) => {
      const step = HEAT_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      this.buttons[slot[1] + step[1]]?.[slot[0] + step[0]]?.focus();
    };
    return button;
  }
}
