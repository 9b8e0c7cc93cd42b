// @ts-check
/** The choice of formats behind a save button. It is in the page only while it is open. */
import { element, iconButton } from "./dom.js";
import { saveFigure } from "./snapshot.js";

/**
 * @typedef {object} Saveable
 * @property {string} name
 * @property {(format: "png" | "svg") => void} save
 * @property {string} [whyNoSvg]
 */

/** @param {HTMLElement} button @param {Saveable[]} things @param {Element} parent has the widgets' styles */
export function openSaveMenu(button, things, parent) {
  const open = parent.querySelector(".save-menu");
  if (open instanceof HTMLElement) return void open.togglePopover(false);
  const menu = element("div", { class: "save-menu", popover: "", role: "dialog", "aria-label": "Save" });
  for (const { name, save, whyNoSvg } of things) {
    const choices = /** @type {const} */ (["png", "svg"]).map((format) => {
      const label = format.toUpperCase();
      const choice = element("button", { type: "button", "aria-label": `${name} as ${label}` }, label);
      choice.disabled = format === "svg" && Boolean(whyNoSvg);
      choice.onclick = () => {
        menu.hidePopover();
        save(format);
      };
      return choice;
    });
    menu.append(element("span", {}, name), ...choices, ...(whyNoSvg ? [element("p", {}, whyNoSvg)] : []));
  }
  const life = new AbortController();
  const { signal } = life;
  menu.addEventListener("beforetoggle", () => menu.matches(":focus-within") && button.focus());
  menu.addEventListener("toggle", () => {
    if (menu.matches(":popover-open")) return;
    life.abort();
    menu.remove();
    button.ariaExpanded = "false";
  });
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    const hasLeft =
      relatedTarget instanceof Node && relatedTarget !== button && !menu.contains(relatedTarget);
    if (hasLeft) setTimeout(() => menu.isConnected && menu.togglePopover(false));
  });
  const place = () => {
    const { left, bottom } = button.getBoundingClientRect();
    menu.style.left = `${Math.max(left - menu.offsetWidth - 4, 4)}px`;
    menu.style.top = `${Math.max(Math.min(bottom - 40, innerHeight - menu.offsetHeight - 4), 4)}px`;
  };
  addEventListener("scroll", place, { capture: true, signal });
  addEventListener("resize", place, { signal });
  parent.append(menu);
  button.ariaExpanded = "true";
  menu.showPopover();
  place();
  menu.querySelector("button")?.focus();
}

/** @param {() => (() => import("./snapshot.js").Figure)[]} figures each is made anew at the moment of saving */
export function saveButton(figures) {
  const button = iconButton("picture", "Save as a picture", () => {
    /** @type {Saveable[]} */
    const things = figures().map((make) => ({
      name: make().name,
      save: (format) => saveFigure(make(), format),
    }));
    openSaveMenu(button, things, button.parentElement ?? document.body);
  });
  button.ariaHasPopup = "dialog";
  button.ariaExpanded = "false";
  return button;
}
