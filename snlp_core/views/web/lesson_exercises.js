// @ts-check
/** A student's work on one exercise. Every mark is looked up among those that Python worked out. */
import { element, setText } from "./dom.js";
import { OptionRow, textButton } from "./lesson_controls.js";

/** @typedef {import("./lesson_address.js").Marked} Marked */

/** @param {HTMLElement} box @param {Marked | null} mark */
function showMark(box, mark) {
  box.className = mark ? `mark ${mark.right ? "right" : "wrong"}` : "mark";
  setText(box, mark?.why ?? "");
  if (mark) box.scrollIntoView({ block: "nearest" });
}

/** One choice is marked at once. Several wait for "Check". */
export class QuestionWork {
  mark = /** @type {Marked | null} */ (null);
  box = element("p", { class: "mark", role: "status" });
  check = textButton("Check", () => this.markIt(), "primary");

  /** @param {import("./lesson_address.js").Question} question @param {() => void} redraw */
  constructor(question, redraw) {
    this.question = question;
    this.redraw = redraw;
    this.chosen = question.asks.map(() => -1);
    this.rows = question.asks.map((ask, row) => new OptionRow(ask, (option) => this.pick(option, row)));
    const check = this.rows.length > 1 ? [element("p", {}, this.check)] : [];
    this.root = element("div", {}, ...this.rows.map((row) => row.root), ...check, this.box);
    this.refresh();
  }

  get picture() {
    return this.mark?.picture;
  }

  /** @param {number} option */
  pick(option, row = 0) {
    this.chosen[row] = option;
    if (this.rows.length === 1) return this.markIt();
    this.mark = null;
    this.refresh();
    this.redraw();
  }

  markIt() {
    const { asks, answers } = this.question;
    this.mark = answers[asks.reduce((index, ask, row) => index * ask.options.length + this.chosen[row], 0)];
    this.refresh();
    this.redraw();
  }

  refresh() {
    for (const [index, row] of this.rows.entries()) row.show((option) => option === this.chosen[index]);
    this.check.disabled = this.chosen.includes(-1);
    showMark(this.box, this.mark);
  }
}

/** A schedule, built one cover at a time. A set of sensors is a number, with a bit for each. */
export class HandWork {
  chosen = 0;
  /** @type {number[]} */
  runs = [];
  mark = /** @type {Marked | null} */ (null);
  box = element("p", { class: "mark", role: "status" });
  soFar = element("p", { class: "aside" });
  run = textButton("Run it for 1", () => this.runIt(), "primary");
  again = textButton("Start again", () => this.change({ chosen: 0, runs: [], mark: null }));

  /** @param {import("./lesson_address.js").Handiwork} handiwork @param {() => void} redraw */
  constructor(handiwork, redraw) {
    this.handiwork = handiwork;
    this.redraw = redraw;
    this.row = new OptionRow(handiwork.ask, (sensor) => this.pick(sensor));
    const optimum = element("details", {}, element("summary", {}, "Show the optimum"));
    optimum.insertAdjacentHTML("beforeend", handiwork.optimum);
    const buttons = element("p", { class: "buttons" }, this.run, this.again);
    this.root = element("div", {}, this.row.root, buttons, this.box, this.soFar, optimum);
    this.refresh();
  }

  /** The map for the chosen set, labelled with what the runs have left. */
  get picture() {
    const { pictures, labels } = this.handiwork;
    const picture = this.mark?.picture ?? pictures[this.chosen];
    const texts = labels.map((own, sensor) => own[this.runsOf(sensor)]);
    /** @type {import("./layers.js").MapLayer[]} */
    const over = picture.over;
    return { ...picture, over: over.map((layer) => (layer.texts ? { ...layer, texts } : layer)) };
  }

  /** @param {number} sensor */
  runsOf(sensor) {
    return this.runs.filter((set) => set & (1 << sensor)).length;
  }

  /** @param {number} sensor */
  hasCharge(sensor) {
    return this.runsOf(sensor) < this.handiwork.labels[sensor].length - 1;
  }

  /** @param {number} sensor */
  pick(sensor) {
    if (!this.hasCharge(sensor)) return;
    this.change({ chosen: this.chosen ^ (1 << sensor), mark: null });
  }

  runIt() {
    const { refusals, marks } = this.handiwork;
    const refusal = refusals[this.chosen];
    if (refusal) this.change({ mark: refusal });
    else this.change({ chosen: 0, runs: [...this.runs, this.chosen], mark: marks[this.runs.length] });
  }

  /** @param {Partial<HandWork>} changes */
  change(changes) {
    Object.assign(this, changes);
    this.refresh();
    this.redraw();
  }

  refresh() {
    const { ask, refusals, marks } = this.handiwork;
    this.row.show((sensor) => Boolean(this.chosen & (1 << sensor)));
    for (const [sensor, button] of this.row.buttons.entries()) button.disabled = !this.hasCharge(sensor);
    this.run.disabled = !this.chosen;
    showMark(this.box, this.mark);
    const covers = this.runs.map((set) => ask.options.filter((_, sensor) => set & (1 << sensor)).join(""));
    const charged = ask.options.reduce(
      (set, _, sensor) => set | (Number(this.hasCharge(sensor)) << sensor),
      0,
    );
    const isStuck = refusals[charged] && this.runs.length < marks.length;
    const advice = isStuck ? " No cover is left. Start again, and spare the scarce sensors." : "";
    setText(this.soFar, covers.length ? `So far: ${covers.join(", ")}.${advice}` : "");
  }
}
