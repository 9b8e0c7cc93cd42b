// @ts-check
/** The editor's boxes for the selection's range, heading, view and height. */
import { element } from "./dom.js";

const TRAITS = /** @type {const} */ ([
  { key: "range", label: "Range", rule: "A range must be a number above 0.", least: 1e-15, most: 1e15 },
  {
    key: "heading",
    label: "Heading",
    rule: "A heading must be a number of degrees.",
    least: -1e15,
    most: 1e15,
  },
  {
    key: "view",
    label: "View",
    rule: "A view must be above 0 and at most 360 degrees.",
    least: 1e-15,
    most: 360,
  },
  { key: "z", label: "Height", rule: "A height must be a number.", least: -1e15, most: 1e15 },
]);

export class TraitFields {
  root = element("div", { class: "toolbar traits", role: "group", "aria-label": "The selection" });

  /** @param {import("./drawing.js").Drawing} drawing @param {(warning: string) => void} onChange */
  constructor(drawing, onChange) {
    this.drawing = drawing;
    this.fields = TRAITS.map((trait) => {
      const input = element("input", { type: "number", step: "any" });
      input.onchange = () => onChange(this.store(trait, input));
      return { trait, input, label: element("label", {}, trait.label, input) };
    });
    this.root.append(...this.fields.map(({ label }) => label));
  }

  refresh() {
    const { draft, selectedSensors, selectedTargets } = this.drawing;
    for (const { trait, input, label } of this.fields) {
      const targets = trait.key === "z" ? selectedTargets.map((index) => draft.targetHeights?.[index]) : [];
      const values = [...selectedSensors.map((sensor) => sensor[trait.key]), ...targets];
      label.hidden = trait.key === "z" && !draft.targetHeights;
      input.disabled = !values.length;
      input.placeholder = String({ range: draft.range, heading: 0, view: 360, z: 0 }[trait.key]);
      if (!input.matches(":focus")) input.value = String(values[0] ?? "");
    }
  }

  /** Give the selection the box's value, or return the rule that it breaks. Empty means the default. @param {typeof TRAITS[number]} trait @param {HTMLInputElement} input @returns {string} a warning */
  store({ key, rule, least, most }, input) {
    const { draft, selectedSensors, selectedTargets } = this.drawing;
    const value = input.value === "" && !input.validity.badInput ? undefined : input.valueAsNumber;
    if (value !== undefined && !(value >= least && value <= most)) return rule;
    for (const sensor of selectedSensors) sensor[key] = value;
    if (key === "z" && draft.targetHeights) {
      for (const index of selectedTargets) draft.targetHeights[index] = value ?? 0;
    }
    return "";
  }
}
