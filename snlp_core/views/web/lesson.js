// @ts-check
/** The offline lesson: it turns the pages, and hands the app's widgets the pictures that Python made. */
import { element, setText } from "./dom.js";
import { addressOf, placeAt, recordPlace, shownAt } from "./lesson_address.js";
import { Chooser, SettingSliders } from "./lesson_controls.js";
import { HandWork, QuestionWork } from "./lesson_exercises.js";
import { fillHandout } from "./lesson_handout.js";
import { unpackLesson } from "./lesson_packing.js";
import mount from "./widgets.js";

/**
 * @typedef {import("./lesson_address.js").Place} Place
 * @typedef {import("./lesson_address.js").Step} Step
 * @typedef {import("./lesson_address.js").Exhibit} Exhibit
 */

/** @type {Record<string, number>} */
const TURNING_KEYS = { ArrowRight: 1, PageDown: 1, ArrowDown: 1, ArrowLeft: -1, PageUp: -1, ArrowUp: -1 };
const ARROW_TAKERS = "input[type=range], select, .snlp td button, .snlp canvas";

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** The box nearest a point. Where boxes overlap, the one with the nearest middle. @param {number[][]} boxes @param {{x: number, y: number}} point */
function nearestBox(boxes, { x, y }) {
  const distances = boxes.map(([left, bottom, right, top]) => {
    const outside = Math.hypot(Math.max(left - x, 0, x - right), Math.max(bottom - y, 0, y - top));
    return outside + 1e-3 * Math.hypot(x - (left + right) / 2, y - (bottom + top) / 2);
  });
  return distances.indexOf(Math.min(...distances));
}

class LessonPage {
  name = document.title;
  /** @type {Map<Exhibit, QuestionWork | HandWork>} */
  works = new Map();
  chooser = new Chooser(byId("chooser"), (choice) => this.go({ ...this.place, choice }));
  /** The step and the kind of widget that are in the picture's place. */
  mounted = "";
  removePicture = () => {};
  /** A control that the pointer has used does not keep the arrow keys from a clicker. */
  isUsingPointer = false;

  /** @param {import("./lesson_address.js").Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.steps = contents.chapters.flatMap((chapter) => chapter.steps);
    this.usual = contents.settings[contents.first];
    this.place = placeAt(location.hash, contents, this.usual);
    this.sliders = new SettingSliders(byId("settings"), contents.settings, (change) => this.change(change));
    this.listen();
    this.followAddress();
  }

  /** Show what the address names, and correct it to what is shown. */
  followAddress() {
    const place = placeAt(location.hash, this.contents, this.usual);
    if (location.hash) recordPlace(place, false);
    this.show(place);
  }

  listen() {
    addEventListener("hashchange", () => this.followAddress());
    addEventListener("click", (event) => this.onClick(event));
    addEventListener("keydown", (event) => this.onKey(event), { capture: true });
    addEventListener("pointerdown", () => {
      this.isUsingPointer = true;
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    let emptyHandout = () => {};
    addEventListener("beforeprint", () => {
      emptyHandout();
      byId("handout").hidden = false;
      emptyHandout = fillHandout(byId("sheets"), this.contents, this.place.setting);
    });
    addEventListener("afterprint", () => {
      emptyHandout();
      byId("handout").hidden = true;
    });
  }

  /** Links are followed here, since in a frame with no address of its own they would lead away. @param {MouseEvent} event */
  onClick(event) {
    const target = /** @type {Element} */ (event.target);
    const size = target.closest("[data-size]")?.getAttribute("data-size");
    if (size) this.change({ size });
    const address = target.closest("a[href^='#']")?.getAttribute("href");
    if (!address || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    this.go(placeAt(address, this.contents, this.place.setting));
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.key === "Tab") this.isUsingPointer = false;
    const by = TURNING_KEYS[event.key];
    if (!by || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const target = /** @type {Element} */ (event.target);
    if (event.key.startsWith("Arrow") && !this.isUsingPointer && target.matches(ARROW_TAKERS)) return;
    const scrolls = [document.documentElement, target.closest("#beside")].some(
      (box) => box && box.scrollHeight > box.clientHeight + 1,
    );
    if (scrolls && ["ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const step = this.neighbour(by);
    if (step) this.go({ step, setting: this.place.setting });
  }

  /** @param {number} by @returns {Step | undefined} */
  neighbour(by) {
    return this.steps[this.steps.indexOf(this.place.step) + by];
  }

  /** @param {Partial<import("./lesson_address.js").Setting>} change */
  change(change) {
    const { size, delta } = { ...this.place.setting, ...change };
    const setting = this.contents.settings.find((it) => it.size === size && it.delta === delta);
    // Another setting has other squares, but the same switches.
    const choice = shownAt(this.place, this.contents).view.names ? undefined : this.place.choice;
    if (setting) this.go({ ...this.place, setting, choice });
  }

  /** @param {Place} place */
  go(place) {
    recordPlace(place, place.step !== this.place.step);
    this.show(place);
  }

  /** @param {Place} place */
  show(place) {
    const { step, setting } = place;
    if (step !== this.place.step) for (const box of [window, byId("beside")]) box.scrollTo(0, 0);
    this.place = place;
    const { view, index, exhibit } = shownAt(place, this.contents);
    const hasSetting = step.view in setting.views;
    this.showNavigation();
    setText(byId("heading"), step.heading);
    setText(byId("lead"), step.lead ?? "");
    byId("lesson").dataset.step = step.address;
    byId("exhibit").classList.toggle("wide", Boolean(view.isWide));
    byId("exhibit").dataset.widget = exhibit.picture?.widget ?? "";
    byId("notes").innerHTML = exhibit.notes;
    const work = this.workOn(exhibit);
    byId("work").replaceChildren(...(work ? [work.root] : []));
    this.chooser.show(view, index);
    this.sliders.show(setting);
    byId("settings").hidden = !hasSetting;
    byId("source").hidden = hasSetting;
    const hasRoom = hasSetting && !step.address.endsWith("/why");
    setText(
      byId("setting-note"),
      hasRoom && setting.note ? `${setting.note} Slide k left to choose an ε.` : "",
    );
    this.draw();
  }

  showNavigation() {
    const { step, setting } = this.place;
    const { chapters } = this.contents;
    const chapter = chapters.find((it) => it.steps.includes(step)) ?? chapters[0];
    /** @param {HTMLElement} nav @param {[string, Step][]} links @param {Step} current */
    const fill = (nav, links, current) => {
      if (nav.textContent !== links.map(([name]) => name).join(""))
        nav.replaceChildren(...links.map(([name]) => element("a", {}, name)));
      for (const [index, [, to]] of links.entries()) {
        const link = /** @type {HTMLAnchorElement} */ (nav.children[index]);
        link.setAttribute("href", addressOf({ step: to, setting }));
        link.title = to.heading;
        link.ariaCurrent = to === current ? "step" : null;
        if (to === current && nav.scrollWidth > nav.clientWidth)
          nav.scrollLeft = link.offsetLeft - (nav.clientWidth - link.offsetWidth) / 2;
      }
    };
    byId("steps").hidden = chapter.steps.length < 2;
    byId("steps").classList.toggle("numbered", chapter === chapters[0]);
    fill(
      byId("chapters"),
      chapters.map((it) => [it.title, it.steps[0]]),
      chapter.steps[0],
    );
    fill(
      byId("steps"),
      chapter.steps.map((it) => [it.name, it]),
      step,
    );
    for (const [id, by] of Object.entries({ back: -1, next: 1 })) {
      const to = this.neighbour(by);
      byId(id).style.visibility = to ? "" : "hidden";
      byId(id).setAttribute("href", addressOf({ step: to ?? step, setting }));
    }
    setText(byId("part"), chapter.part ?? "");
    document.title = `${step.heading} · ${this.name}`;
  }

  /** The student's work on an exercise, which is kept while they look at other steps. @param {Exhibit} exhibit */
  workOn(exhibit) {
    const { question, handiwork } = exhibit;
    const redraw = () => this.draw();
    if (!this.works.has(exhibit)) {
      if (question) this.works.set(exhibit, new QuestionWork(question, redraw));
      if (handiwork) this.works.set(exhibit, new HandWork(handiwork, redraw));
    }
    return this.works.get(exhibit);
  }

  draw() {
    const { exhibit } = shownAt(this.place, this.contents);
    const picture = this.workOn(exhibit)?.picture ?? exhibit.picture;
    const parentElement = byId("picture");
    const wanted = `${this.place.step.address} ${picture?.widget}`;
    if (wanted !== this.mounted) {
      this.removePicture();
      parentElement.innerHTML = exhibit.board ?? "";
      this.mounted = wanted;
    }
    if (!picture) return;
    const data = { ...picture, clickable: Boolean(exhibit.boxes) };
    const remove = mount({ parentElement, data, listen: (name, message) => this.hear(name, message) });
    this.removePicture = () => {
      remove();
      this.removePicture = () => {};
    };
  }

  /** Act on what a widget would tell Python. @param {string} name @param {any} message */
  hear(name, message) {
    if (name === "delta") this.change({ delta: message.delta });
    if (name === "use") this.change({ size: `epsilon=${message.epsilon}`, delta: message.delta });
    if (name !== "pick") return;
    const { exhibit } = shownAt(this.place, this.contents);
    const choice = nearestBox(exhibit.boxes ?? [], message);
    const step = this.steps.find((it) => it.address === exhibit.leadsTo);
    if (step) this.go({ ...this.place, step, choice });
    else this.workOn(exhibit)?.pick(choice);
  }
}

export async function openLesson() {
  const lead = byId("lead").textContent ?? "";
  setText(byId("lead"), "");
  try {
    const page = new LessonPage(await unpackLesson(byId("contents").textContent ?? ""));
    Object.assign(byId("lesson"), { lesson: page }); // For whatever drives the browser.
  } catch (error) {
    setText(byId("lead"), lead);
    throw error;
  }
}
