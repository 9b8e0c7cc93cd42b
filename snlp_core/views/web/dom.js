/** Small builders. Text always goes in as text, never as markup. */
import PALETTES from "./palette.json" with { type: "json" };

/** @typedef {typeof PALETTES.light} Palette */

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  back: "M7 6v12M18 6l-8 6 8 6z",
  forward: "M17 6v12M6 6l8 6-8 6z",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  fit: "M5 9V5h4M15 5h4v4M19 15v4h-4M9 19H5v-4",
  picture: "M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19h14",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
  bin: "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {keyof typeof ICONS} icon @param {string} label @param {() => void} action */
export function iconButton(icon, label, action) {
  const button = element("button", { type: "button", class: "icon" });
  button.onclick = action;
  setIcon(button, icon, label);
  return button;
}

/** @param {HTMLElement} button @param {keyof typeof ICONS} icon @param {string} label */
export function setIcon(button, icon, label) {
  button.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`;
  button.title = label;
  button.setAttribute("aria-label", label);
}

/** Touches the page only on a change, since animations call it every frame. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** The palette that suits the page's text colour. Its tones also become CSS variables. @param {HTMLElement} root */
export function adoptPalette(root) {
  const [red, green, blue] = (getComputedStyle(root).color.match(/[\d.]+/g) ?? []).map(Number);
  const palette = red + green + blue > 384 ? PALETTES.dark : PALETTES.light;
  for (const [tone, colour] of Object.entries(palette)) root.style.setProperty(`--${tone}`, colour);
  return palette;
}

/** The rounded value with its unit, which is singular after a 1 as in quantities.py. @param {number} value @param {string} [unit] */
export function amount(value, unit = "") {
  const number = value.toLocaleString("en", { maximumSignificantDigits: value < 1000 ? 3 : 6 });
  if (number !== "1") return `${number} ${unit}`.trim();
  const plural =
    /\b(unit|sec(?:ond)?|min(?:ute)?|hour|hr|day|week|wk|month|year|yr|round|cycle|slot|step|tick|period|(?:kilo|centi|milli)?met(?:re|er)|yard|mile|inch(?=es))e?s$/i;
  const irregular = unit.replace(/\b([Ff])eet$/, "$1oot").replace(/\blives$/, "life");
  return `1 ${irregular.replace(plural, "$1")}`.trim();
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** Whether a key was pressed in a control that needs it for itself. @param {Event} event */
export function isTyping(event) {
  const target = event.composedPath()[0];
  const controls =
    "input, textarea, select, [role=slider], [role=radio], [role=tab], [role=grid], [role=dialog]";
  return target instanceof Element && Boolean(target.closest(controls));
}
