// @ts-check
/** A square's covers in a row, each as long as it lasts. Pointing at one shows it, and a click keeps it. */
import { AXIS_HEIGHT, paintAxis } from "./axis.js";
import { element } from "./dom.js";
import { fontOf } from "./layers.js";

const SAVED_STRIP = { width: 960, height: 44, margin: 24 };

export class CoverStrip {
  // The step buttons and the arrow keys reach the same covers.
  root = element("div", { class: "strip", "aria-hidden": "true", hidden: "" });

  /** @param {(cover: number | null) => void} onPoint @param {(cover: number) => void} onChoose */
  constructor(onPoint, onChoose) {
    this.onPoint = onPoint;
    this.onChoose = onChoose;
    this.root.onpointerleave = () => onPoint(null);
  }

  /** @param {number[]} durations */
  load(durations) {
    const total = durations.reduce((sum, duration) => sum + duration, 0);
    const parts = durations.map((duration, cover) => {
      const part = element("div");
      part.style.flexGrow = String((100 * duration) / total);
      part.onpointerenter = () => this.onPoint(cover);
      part.onclick = () => this.onChoose(cover);
      return part;
    });
    this.root.replaceChildren(...parts);
    this.root.hidden = !parts.length;
  }

  /** @param {number} cover */
  light(cover) {
    this.root.querySelector(".lit")?.classList.remove("lit");
    this.root.children[cover]?.classList.add("lit");
  }
}

/**
 * Return the strip to be saved, with an axis and the covers' numbers.
 * @param {import("./stage.js").Scene} scene @param {number} lit @param {import("./dom.js").Palette} palette
 * @returns {import("./snapshot.js").Figure}
 */
export function stripFigure({ durations = [], timeUnit }, lit, palette) {
  const { width, height, margin } = SAVED_STRIP;
  const axis = {
    width: width - 2 * margin,
    end: durations.reduce((sum, duration) => sum + duration, 0),
    unit: timeUnit,
  };
  const caption = `${durations.length === 1 ? "One cover, as" : `${durations.length} covers, each as`} long as it lasts`;
  return {
    name: "Covers",
    description: caption,
    width,
    height: 12 + height + AXIS_HEIGHT,
    palette,
    caption,
    legend: [
      { kind: "shape", tone: "awake", fill: 0.35, stroke: 0, label: "Cover" },
      { kind: "shape", tone: "awake", fill: 1, stroke: 0, label: "On the map" },
    ],
    paint(context) {
      context.translate(margin, 12);
      Object.assign(context, { font: fontOf(12), textAlign: "center" });
      let left = 0;
      for (const [cover, duration] of durations.entries()) {
        const length = (axis.width * duration) / axis.end;
        Object.assign(context, { fillStyle: palette.awake, globalAlpha: cover === lit ? 1 : 0.35 });
        context.fillRect(left, 0, Math.max(length - 1, length / 2), height);
        Object.assign(context, { fillStyle: cover === lit ? "#000000" : palette.ink, globalAlpha: 1 });
        const number = String(cover + 1);
        if (context.measureText(number).width + 4 < length)
          context.fillText(number, left + length / 2, height / 2 + 4);
        left += length;
      }
      context.translate(0, height);
      paintAxis(context, palette, axis);
    },
  };
}
