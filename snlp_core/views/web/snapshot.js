/** Save a map, with its legend, as a picture for slides. */
import { element } from "./dom.js";
import { contextOf, fontOf } from "./layers.js";

const PICTURE_WIDTH = 1920;
const LEGEND_LINE = 24;

/** @param {import("./surface.js").Surface} surface */
export function savePicture(surface) {
  const { camera, palette, legend } = surface;
  const canvas = element("canvas");
  const context = contextOf(canvas);
  context.font = fontOf(13);
  let [left, top] = [12, camera.height + 6];
  const placed = legend.entries.map((entry) => {
    const width = context.measureText(entry.label).width + 38;
    if (left + width > camera.width) [left, top] = [12, top + LEGEND_LINE];
    left += width;
    return { ...entry, left: left - width, top };
  });

  const zoom = PICTURE_WIDTH / camera.width;
  Object.assign(canvas, { width: PICTURE_WIDTH, height: Math.ceil((top + LEGEND_LINE) * zoom) });
  context.scale(zoom, zoom);
  surface.paintOn(context);
  context.fillStyle = palette.paper;
  context.fillRect(0, camera.height, camera.width, canvas.height);
  Object.assign(context, { fillStyle: palette.ink, font: fontOf(13) });
  for (const entry of placed) {
    context.drawImage(entry.swatch, entry.left, entry.top, 18, 18);
    context.fillText(entry.label, entry.left + 23, entry.top + 13);
  }
  element("a", { href: canvas.toDataURL("image/png"), download: "snlp-map.png" }).click();
}
