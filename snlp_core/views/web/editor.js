/** The editor: its toolbar, its keys, and its exchange with Python. */
import { inWords } from "./census.js";
import { amount, element, iconButton, isTyping, setText } from "./dom.js";
import { Drawing } from "./drawing.js";
import { edited, labelOf } from "./edits.js";
import { paint } from "./layers.js";
import { Legend } from "./legend.js";
import { TO_SITES, tabMailbox } from "./mailbox.js";
import { cornersOf } from "./placement.js";
import { sketchLayers } from "./sketch.js";
import { Surface } from "./surface.js";
import { TOOL_HINTS, Tools } from "./tools.js";
import { TraitFields } from "./trait_fields.js";

/**
 * @typedef {object} SiteState
 * @property {string} id
 * @property {string} sample its key, while it is an unchanged sample
 * @property {number} heard the number of the last letter that the draft takes in
 * @property {string} undo what Undo would take back, or nothing
 * @property {string} redo
 * @typedef {object} Briefing
 * @property {SiteState} site
 * @property {import("./drawing.js").SiteDraft} draft
 * @property {import("./underlay.js").Beneath} beneath
 * @property {import("./shadows.js").Sight} [sight] with it, the tools for real sensors are on offer
 * @property {number[][]} hull
 * @property {import("./layers.js").MapLayer[]} routes
 * @property {import("./layers.js").MapLayer[]} over
 * @property {string} unit
 * @property {string} description
 */

export class Editor {
  drawing = new Drawing();
  /** The one that the drawing shows. */
  site = /** @type {SiteState} */ ({});
  /** @type {import("./camera.js").Bounds} */
  bounds = [0, 0, 1, 1];
  isDragging = false;
  legend = new Legend();
  hint = element("div", { class: "caption", "aria-live": "polite" });
  battery = element("input", { type: "number", min: 0, step: "any", value: 1 });
  batteryField = element("label", {}, "Battery", this.battery);
  distance = element("input", { type: "number", min: 0, step: "any" });
  distanceUnit = element("span");
  distanceField = element(
    "form",
    { novalidate: "" },
    element("label", {}, "Distance ", this.distance),
    this.distanceUnit,
    element("button", { class: "primary" }, "Scale"),
  );

  /** @param {HTMLElement} root @param {import("./widgets.js").Send} _send @param {AbortSignal} signal */
  constructor(root, _send, signal) {
    this.root = Object.assign(root, { editor: this }); // For whatever drives the browser.
    this.briefing = /** @type {Briefing} */ ({});
    this.tools = new Tools(
      this.drawing,
      () => this.surface.camera,
      () => this.refresh(),
      () => this.commit(),
    );
    /** @type {Surface} */
    this.surface = new Surface(this.legend, (brush) => this.paint(brush), {
      tap: (at) => this.tap(at),
      grab: (at) => this.grab(at),
      hover: (at) => this.hover(at),
    });
    this.surface.onFit = () => this.fitEverything();
    this.surface.canvas.style.cursor = "crosshair";
    this.surface.root.append(this.hint);
    this.toolButtons = Object.keys(TOOL_HINTS).map((tool) => {
      const button = element("button", { type: "button" }, tool);
      button.onclick = () => this.choose(/** @type {keyof typeof TOOL_HINTS} */ (tool));
      return button;
    });
    this.undo = iconButton("undo", "Undo", () => this.travel(-1));
    this.redo = iconButton("redo", "Redo", () => this.travel(1));
    this.bin = iconButton("bin", "Delete the selection", () => this.deleteSelected());
    this.battery.onchange = () => this.setBattery();
    this.distanceField.onsubmit = (event) => {
      event.preventDefault();
      this.scaleBackdrop();
    };
    this.traits = new TraitFields(this.drawing, (warning) => {
      this.tools.warning = warning;
      this.commit();
    });
    const toolbar = [
      element("div", { class: "tools", role: "group", "aria-label": "Tool" }, ...this.toolButtons),
      this.batteryField,
      this.distanceField,
      element("div", { class: "actions" }, this.bin, this.undo, this.redo),
    ];
    root.append(
      element("div", { class: "toolbar" }, ...toolbar),
      this.traits.root,
      this.surface.root,
      this.legend.root,
    );
    root.onkeydown = (event) => this.onKey(event);
    // Undo also works before the map has been clicked, as a click would add a sensor.
    document.addEventListener(
      "keydown",
      (event) => event.composedPath().includes(root) || this.onHistoryKey(event),
      { signal },
    );
    signal.addEventListener("abort", () => this.surface.destroy());
  }

  /** @param {Briefing} briefing @param {import("./dom.js").Palette} palette */
  update(briefing, palette) {
    this.briefing = briefing;
    this.tools.sight = briefing.sight;
    if (!this.isDragging) this.followBriefing();
    this.surface.show({ ...briefing, bounds: this.bounds }, palette);
    this.refresh();
  }

  /** Show Python's draft, with the edits on top that it has yet to hear of. */
  followBriefing() {
    const { drawing, tools } = this;
    const { site } = this.briefing;
    const isAnotherSite = site.id !== this.site.id;
    const before = isAnotherSite ? null : { extent: this.extent, backdrop: drawing.draft.backdrop };
    this.site = site;
    if (isAnotherSite) drawing.selected.clear();
    const edits = this.unheard.flatMap(({ edit }) => (edit ? [edit] : []));
    drawing.adopt(edits.reduce(edited, this.briefing.draft));
    const { backdrop, sensors } = drawing.draft;
    if (!before) {
      const batteries = sensors.map((sensor) => Math.max(sensor.full_battery ?? 0, sensor.battery));
      batteries.sort((one, other) => one - other);
      Object.assign(tools, { battery: batteries[batteries.length >> 1] || 1, open: [], warning: "" });
    } else if (backdrop && !before.backdrop) Object.assign(tools, { tool: "Backdrop", open: [] });
    const hasOtherBackdrop = JSON.stringify(backdrop) !== JSON.stringify(before?.backdrop);
    // The map must not move under the next click, unless something new lies beyond it. A blank one follows the range.
    const isBlank = !drawing.points.length && !tools.open.length && !backdrop;
    if (before && !isBlank && !hasOtherBackdrop && liesWithin(this.extent, before.extent, this.bounds))
      return;
    tools.aligner.ends = [];
    this.bounds = this.briefing.draft.bounds;
  }

  /** This site's letters that the briefing does not take in yet. */
  get unheard() {
    const letters = tabMailbox.after(this.site.heard).filter(({ to }) => to === TO_SITES);
    return letters.map(({ value }) => value).filter(({ site }) => site === this.site.id);
  }

  /** West, south, east and north of all that is drawn. Infinite the wrong way round if nothing is. */
  get extent() {
    const { points, draft } = this.drawing;
    if (draft.backdrop) points.push(...cornersOf(draft.backdrop));
    const edge = (/** @type {number} */ axis, /** @type {number} */ side) =>
      side * points.reduce((most, point) => Math.max(most, side * point[axis]), -Infinity);
    return [edge(0, -1), edge(1, -1), edge(0, 1), edge(1, 1)];
  }

  /** Python's answers wait while a point is in the hand. @param {import("./gestures.js").Touchpoint} start */
  grab(start) {
    const drag = this.tools.grab(start);
    if (!drag) return null;
    this.isDragging = true;
    const drop = (/** @type {import("./gestures.js").Touchpoint} */ at) => {
      drag.drop(at);
      this.isDragging = false;
      this.update(this.briefing, this.surface.palette);
    };
    return { move: drag.move, drop };
  }

  /** @param {import("./layers.js").Brush} brush */
  paint(brush) {
    const layers = [
      ...sketchLayers(this.tools, this.briefing.hull, this.briefing.routes),
      ...this.briefing.over,
    ];
    paint(brush, layers);
    this.legend.show(layers, brush.palette);
  }

  refresh() {
    const { tools, drawing } = this;
    const { backdrop } = drawing.draft;
    const absent = [backdrop ? "" : "Backdrop", tools.sight ? "" : "Wall", drawing.draft.sinks ? "" : "Sink"];
    if (absent.includes(tools.tool)) Object.assign(tools, { tool: "Sensor", open: [] });
    for (const button of this.toolButtons) {
      button.ariaPressed = String(button.textContent === tools.tool);
      button.hidden = absent.includes(button.textContent);
    }
    this.traits.root.hidden = !tools.sight;
    this.traits.refresh();
    // The draft is ahead of Python's message while the picture is dragged.
    this.surface.underlay.backdrop = backdrop;
    this.batteryField.hidden = tools.tool === "Backdrop";
    this.distanceField.hidden = tools.tool !== "Backdrop" || !tools.aligner.length;
    setText(this.distanceUnit, this.briefing.unit);
    const { site, unheard } = this;
    this.undo.disabled = !site.undo && !unheard.length && !tools.open.length;
    this.redo.disabled = unheard.length ? "edit" in unheard.at(-1) : !site.redo;
    this.undo.title = site.undo && !unheard.length ? `Undo: ${site.undo}` : "Undo";
    this.redo.title = site.redo && !unheard.length ? `Redo: ${site.redo}` : "Redo";
    this.bin.disabled = !drawing.selected.size;
    if (!this.battery.matches(":focus"))
      this.battery.value = String(drawing.selectedSensors[0]?.battery ?? tools.battery);
    setText(this.hint, tools.warning || this.nextStep);
    const { sensors, targets, parts, watch } = drawing.draft;
    const watched = watch === "targets" ? `targets: ${targets.length}` : `parts of the area: ${parts.length}`;
    const counts = `Sensors: ${sensors.length}; ${watched}; selected: ${drawing.selected.size}`;
    this.surface.describe(inWords([counts, this.briefing.description]));
    this.root.dataset.site = site.id;
    this.root.dataset.sensors = String(drawing.draft.sensors.length);
    this.surface.redraw();
  }

  get nextStep() {
    const { open, aligner, tool } = this.tools;
    if (open.length && tool === "Wall")
      return "Press Enter to end the wall, or click its first corner to make a building.";
    if (this.tools.handles.length) return "Drag its handles to set its range, its heading and its view.";
    if (tool === "Sensor" && this.tools.sight)
      return "Click to add a sensor. Click one to aim it, or drag it to move it.";
    if (open.length) return "Click the first corner, or press Enter, to close the outline. Escape drops it.";
    if (tool !== "Backdrop" || !aligner.ends.length) return TOOL_HINTS[tool];
    return aligner.length
      ? "Type how far apart they really are, and press Enter."
      : "Now click the second point.";
  }

  /** @param {import("./gestures.js").Touchpoint} at */
  tap(at) {
    this.tools.tap(at);
    if (this.distanceField.hidden) return;
    this.distance.value = String(Number(this.tools.aligner.length.toPrecision(4)));
    this.distance.focus();
    this.distance.select();
  }

  scaleBackdrop() {
    const isScaled = this.tools.aligner.scaleTo(this.distance.valueAsNumber);
    this.tools.warning = isScaled ? "" : "The distance must be a number above 0, and not extreme.";
    this.commit();
    if (!isScaled) return;
    this.fitEverything();
    this.surface.canvas.focus();
  }

  commit() {
    const edit = this.drawing.commit();
    if (edit) this.post({ edit, label: labelOf(edit) });
    this.refresh();
  }

  /** @param {object} letter */
  post(letter) {
    tabMailbox.post(TO_SITES, "edit", { site: this.site.id, sample: this.site.sample, ...letter });
  }

  /** @param {keyof typeof TOOL_HINTS} tool */
  choose(tool) {
    this.tools.closeRing();
    Object.assign(this.tools, { tool, open: [], warning: "" });
    this.tools.aligner.ends = [];
    this.refresh();
  }

  /** @param {number} direction */
  travel(direction) {
    const { tools } = this;
    tools.aligner.ends = [];
    if (direction < 0 && tools.open.length) tools.open.pop();
    else this.post({ travel: direction });
    this.refresh();
  }

  deleteSelected() {
    this.drawing.deleteSelected();
    this.commit();
  }

  /** Set the battery of the selected sensors or, with none selected, of those to come. */
  setBattery() {
    const battery = this.battery.valueAsNumber;
    const isValid = battery >= 0 && battery <= 1e15;
    const sensors = this.drawing.selectedSensors;
    this.tools.warning = isValid ? "" : "A battery must be a number, 0 or more.";
    if (isValid && !sensors.length) this.tools.battery = battery;
    if (isValid) for (const sensor of sensors) sensor.battery = battery;
    this.commit();
  }

  fitEverything() {
    const { surface } = this;
    const [west, south, east, north] = this.extent;
    const margin = this.drawing.draft.range / 2;
    surface.fit();
    if (west > east) return;
    const { width, height } = surface.camera;
    surface.camera.fit([west - margin, south - margin, east + margin, north + margin], width, height);
    surface.cameraMoved();
  }

  /** @param {import("./gestures.js").Touchpoint | null} at */
  hover(at) {
    const { tools, drawing } = this;
    const sensor = at && drawing.draft.sensors[tools.indexUnder(drawing.sensorPoints, at)];
    tools.pointer = at && [at.x, at.y];
    this.surface.tell(at, sensor ? `${sensor.id}: battery ${amount(sensor.battery)}` : "");
    if (tools.open.length || tools.aligner.ends.length === 1) this.surface.redraw();
  }

  /** @param {KeyboardEvent} event */
  onHistoryKey(event) {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || isTyping(event)) return;
    event.preventDefault();
    this.travel(key === "y" || event.shiftKey ? 1 : -1);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const onMap = event.target === this.surface.canvas;
    const key = event.key.toLowerCase();
    const dropsDistance = key === "escape" && event.target === this.distance;
    if (isTyping(event) && !dropsDistance) return event.stopPropagation();
    if (event.ctrlKey || event.metaKey) return this.onHistoryKey(event);
    if (key === "delete" || key === "backspace") this.deleteSelected();
    else if (key === "enter" && onMap) this.tools.closeRing();
    else if (key === "escape") {
      this.tools.open = [];
      this.tools.aligner.ends = [];
      this.drawing.selected.clear();
      this.refresh();
    } else return;
    event.preventDefault();
  }
}

/** Whether an extent lies within the box round two others. @param {number[]} inner @param {number[]} one @param {number[]} other */
function liesWithin(inner, one, other) {
  return inner.every((edge, side) =>
    side < 2 ? edge >= Math.min(one[side], other[side]) : edge <= Math.max(one[side], other[side]),
  );
}
