// @ts-check
/** The offline lesson on paper: the opening, and each stage with one figure, at the setting on screen. */
import { element } from "./dom.js";
import { shownAt } from "./lesson_address.js";
import mount from "./widgets.js";

const DOTS_A_PIXEL = 3; // More prints sharper, from a larger PDF.

/** @param {string} html @param {string} kind */
function htmlBlock(html, kind) {
  const block = element("div", { class: kind });
  block.innerHTML = html;
  return block;
}

/**
 * Draw a picture at once and at rest, since a printer waits for nothing. Returns the function that removes it.
 * @param {HTMLElement} figure @param {any} picture @param {number} [startAt] a schedule's moment
 */
function drawStill(figure, picture, startAt = 0) {
  const remove = mount({ parentElement: figure, data: { ...picture, plays: false, startAt } });
  const { stage, player, sweep } = /** @type {any} */ (figure.firstElementChild);
  const owners = player?.panels ?? (sweep ? [sweep.squares, sweep.grid] : [stage]);
  for (const { surface } of owners) {
    surface.resizing.disconnect();
    surface.resize();
    const { canvas, camera } = surface;
    Object.assign(canvas, { width: camera.width * DOTS_A_PIXEL, height: camera.height * DOTS_A_PIXEL });
    surface.draw();
  }
  return remove;
}

/**
 * Fill the handout, which must be on show. Returns the function that empties it.
 * @param {HTMLElement} root @param {import("./lesson_address.js").Contents} contents @param {import("./lesson_address.js").Setting} setting
 */
export function fillHandout(root, contents, setting) {
  const exhibitOf = (/** @type {import("./lesson_address.js").Step} */ step) =>
    shownAt({ step, setting }, contents).exhibit;
  const tour = contents.chapters[0].steps;
  const race = exhibitOf(tour[0]);
  const cover = element("figure", { class: "race" });
  const about = `The next pages show these steps at ${setting.sizeName} and δ = ${setting.delta}, as solved in advance.`;
  root.append(
    element("p", {}, tour[0].lead ?? ""),
    cover,
    htmlBlock(race.notes, "opening"),
    element("h2", {}, tour[tour.length - 1].heading),
    htmlBlock(exhibitOf(tour[tour.length - 1]).board ?? "", "overview"),
    element("p", {}, `${about} ${setting.note}`),
  );
  const removeRace = drawStill(cover, race.picture, race.picture.runs.at(-1).lifetime / 2);
  const removers = contents.chapters
    .filter((chapter) => chapter.isPrinted)
    .map(({ steps, part = "" }) => {
      const { picture, notes } = exhibitOf(steps[0]);
      const why = steps.filter((step) => step.address.endsWith("/why")).map((step) => exhibitOf(step).notes);
      const figure = element("figure");
      const heading = element("h2", {}, steps[0].heading, element("small", {}, part));
      const texts = [htmlBlock(notes, "seen"), ...why.map((html) => htmlBlock(html, "why"))];
      root.append(element("section", {}, heading, figure, element("div", { class: "texts" }, ...texts)));
      return drawStill(figure, picture);
    });
  return () => {
    for (const remove of [removeRace, ...removers]) remove();
    root.replaceChildren();
  };
}
