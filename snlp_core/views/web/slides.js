// @ts-check
/** Draws the figures of `snlp lesson --figures` in a browser without a window, with the app's own widgets. */
import { element } from "./dom.js";
import { footerHeightOf, svgOf } from "./snapshot.js";
import mount from "./widgets.js";

/** @typedef {{name: string, picture: any, isTimeline: boolean}} SlideFigure */

/** Filling a slide, this sets the legend in about 15 points. */
const SLIDE = { width: 800, height: 450 };

/** @param {import("./surface.js").Surface} surface @param {number} height */
function sizeMap(surface, height) {
  Object.assign(surface.canvas.style, { width: `${SLIDE.width}px`, height: `${height}px` });
  surface.fit();
}

/** Mount the widget. Returns the function that gives its SVG. @param {SlideFigure} figure */
function prepareSlide({ picture, isTimeline }) {
  const parentElement = element("div");
  document.body.append(parentElement);
  mount({ parentElement, data: picture });
  const { stage, player } = /** @type {any} */ (parentElement.firstElementChild);
  /** @type {import("./surface.js").Surface} */
  const surface = (stage ?? player.panels[0]).surface;
  return () => {
    if (isTimeline) return svgOf(surface.charts()[0]());
    sizeMap(surface, SLIDE.height);
    sizeMap(surface, Math.max(SLIDE.height - footerHeightOf(surface.figure), SLIDE.height / 2));
    return svgOf(surface.figure);
  };
}

/** Leave the files' texts in the page, as JSON. @param {SlideFigure[]} figures */
export function drawSlides(figures) {
  const drawers = figures.map(prepareSlide);
  // A backdrop has come by then, and the browser prints the page just after.
  addEventListener("load", () => {
    const files = Object.fromEntries(figures.map(({ name }, index) => [name, drawers[index]()]));
    document.body.replaceChildren(element("output", {}, JSON.stringify(files)));
  });
}
