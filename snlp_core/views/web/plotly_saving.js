// @ts-check
/** Puts the choice of formats behind the save button of Streamlit's Plotly charts. */
import { adoptPalette, element } from "./dom.js";
import { openSaveMenu } from "./save_menu.js";
import { downloadPicture } from "./snapshot.js";
import { SVG_FONTS } from "./svg_context.js";

/** @typedef {HTMLElement & {data: {type?: string}[], layout: Record<string, any>}} Plot */

const SAVE_BUTTON = '.js-plotly-plot .modebar-btn[data-title="Save as a picture"]';
/** A chart in a narrow column, or on a phone, is laid out anew at this size. */
const LEAST_CHART = { width: 720, height: 400 };
/** The page gives a chart its margins, and a file must bring its own. */
const CHART_MARGIN = 14;
const WHY_NOT_IN_3D = "A 3-D chart is drawn in pixels, so it has no SVG.";

/** Copy a layout, in fonts that every computer has. @param {unknown} layout */
function inCommonFonts(layout) {
  return JSON.parse(JSON.stringify(layout, (key, value) => (key === "family" ? SVG_FONTS : value)));
}

/** @param {Plot} plot @param {"png" | "svg"} format @param {string} paper */
async function saveChart(plot, format, paper) {
  const layout = inCommonFonts(plot.layout);
  const margin = Object.fromEntries(
    [..."lrtb"].map((side) => [side, (layout.margin?.[side] ?? 0) + CHART_MARGIN]),
  );
  // On the page a long legend scrolls, and a wide one is cut. Here there is room for a line to each entry.
  const entries = [...plot.querySelectorAll(".legendtext")].map((text) => text.getBoundingClientRect());
  const widest = Math.max(0, ...entries.map((entry) => entry.width));
  const legendHeight = entries.reduce((sum, entry) => sum + 1.5 * entry.height, 0);
  const width = Math.max(plot.clientWidth, LEAST_CHART.width, 1.25 * widest + 300);
  const height = Math.max(plot.clientHeight, LEAST_CHART.height, legendHeight + 300);
  Object.assign(layout, {
    margin: { ...layout.margin, ...margin },
    font: { ...layout.font, family: SVG_FONTS },
    legend: { ...layout.legend, maxheight: 1 },
    updatemenus: [],
    paper_bgcolor: paper,
    plot_bgcolor: paper,
  });
  if (layout.meta?.caption) {
    const place = { x: 0.5, xanchor: "center", y: 0, yref: "container", yanchor: "bottom", automargin: true };
    layout.title = { ...place, text: layout.meta.caption, font: layout.font, pad: { b: CHART_MARGIN } };
  }
  const options = format === "svg" ? { imageDataOnly: true } : { scale: 2 };
  const { Plotly } = /** @type {any} */ (window);
  const content = await Plotly.toImage({ data: plot.data, layout }, { format, width, height, ...options });
  downloadPicture(layout.meta?.name ?? "Chart", format, content);
}

/** @param {HTMLElement} widget lends its styles @param {AbortSignal} signal */
export function offerChartFormats(widget, signal) {
  // The widget itself is not displayed, so the menu needs a place of its own.
  const host = element("div");
  const root = element("div", { class: "snlp menus" });
  host.attachShadow({ mode: "open" });
  /** @param {MouseEvent} event */
  const onClick = (event) => {
    const button = event.target instanceof Element ? event.target.closest(SAVE_BUTTON) : null;
    if (!(button instanceof HTMLElement)) return;
    event.stopPropagation();
    if (!host.isConnected) {
      const styles = /** @type {ParentNode} */ (widget.getRootNode()).querySelectorAll("style");
      host.shadowRoot?.append(...[...styles].map((style) => style.cloneNode(true)), root);
      document.body.append(host);
    }
    const plot = /** @type {Plot} */ (button.closest(".js-plotly-plot"));
    const { paper } = adoptPalette(root);
    const whyNoSvg = plot.data.some(({ type }) => type?.endsWith("3d")) ? WHY_NOT_IN_3D : undefined;
    openSaveMenu(
      button,
      [{ name: "Chart", save: (format) => saveChart(plot, format, paper), whyNoSvg }],
      root,
    );
  };
  document.addEventListener("click", onClick, { signal, capture: true });
  signal.addEventListener("abort", () => host.remove());
}
