// @ts-check
/** The offline lesson's controls: rows of options, a switch, and the sliders for ε and δ. */
import { element, setText } from "./dom.js";

/** @typedef {import("./lesson_address.js").Setting} Setting */

/** @param {string} label @param {() => void} action @param {string} [kind] */
export function textButton(label, action, kind = "") {
  const button = element("button", { type: "button", class: kind }, label);
  button.onclick = action;
  return button;
}

export class OptionRow {
  /** @param {import("./lesson_address.js").Ask} ask @param {(option: number) => void} choose */
  constructor({ label, options }, choose) {
    this.buttons = options.map((option, index) => textButton(option, () => choose(index)));
    const legend = element("legend", {}, label);
    this.root = element("fieldset", { class: "options" }, legend, ...this.buttons);
  }

  /** @param {(option: number) => boolean} isChosen */
  show(isChosen) {
    for (const [index, button] of this.buttons.entries()) button.ariaPressed = String(isChosen(index));
  }
}

/** Chooses among a view's exhibits. It stays while they change, and so keeps the focus. */
export class Chooser {
  built = "";
  /** @type {(index: number) => void} */
  light = () => {};

  /** @param {HTMLElement} root @param {(index: number) => void} choose */
  constructor(root, choose) {
    this.root = root;
    this.choose = choose;
  }

  /** @param {import("./lesson_address.js").View} view @param {number} index */
  show({ exhibits, label = "", names }, index) {
    const signature = JSON.stringify([exhibits.length, label, names]);
    if (signature !== this.built) {
      this.built = signature;
      this.root.hidden = exhibits.length < 2;
      this.root.replaceChildren(names ? this.row(label, names) : this.switch(label));
    }
    this.light(index);
  }

  /** @param {string} label @param {string[]} options */
  row(label, options) {
    const row = new OptionRow({ label, options }, this.choose);
    this.light = (index) => row.show((option) => option === index);
    return row.root;
  }

  /** @param {string} label */
  switch(label) {
    const input = element("input", { type: "checkbox", role: "switch" });
    input.onchange = () => this.choose(Number(input.checked));
    this.light = (index) => {
      input.checked = index > 0;
    };
    return element("label", { class: "switch" }, input, label);
  }
}

/** @template Value */
class SettingSlider {
  readout = element("span");

  /** @param {string} name @param {Value[]} values @param {(value: Value) => void} choose */
  constructor(name, values, choose) {
    this.values = values;
    this.input = element("input", { type: "range", min: 0, max: values.length - 1, "aria-label": name });
    this.input.disabled = values.length < 2;
    this.input.oninput = () => choose(values[this.input.valueAsNumber]);
    this.root = element("div", { class: "slider" }, this.readout, this.input);
  }

  /** @param {Value} value @param {string} words */
  show(value, words) {
    this.input.value = String(this.values.indexOf(value));
    this.input.setAttribute("aria-valuetext", words);
    setText(this.readout, words);
  }
}

export class SettingSliders {
  /** @param {HTMLElement} root @param {Setting[]} settings @param {(change: Partial<Setting>) => void} change */
  constructor(root, settings, change) {
    const sizes = [...new Set(settings.map((it) => it.size))];
    const deltas = [...new Set(settings.map((it) => it.delta))];
    this.size = new SettingSlider("Lifetime that may be lost, ε", sizes, (size) => change({ size }));
    this.delta = new SettingSlider("Extra range allowed, δ", deltas, (delta) => change({ delta }));
    const note = element("p", { class: "aside" }, `${settings.length} settings, solved in advance`);
    root.append(this.size.root, this.delta.root, note);
  }

  /** @param {Setting} setting */
  show({ size, sizeName, delta }) {
    this.size.show(size, sizeName);
    this.delta.show(delta, `δ = ${delta}`);
  }
}
