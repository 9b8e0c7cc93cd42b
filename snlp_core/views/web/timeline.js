/** A row for each sensor and a bar for each time it is on, under a moving line. */
import { element } from "./dom.js";
import { contextOf, fontOf } from "./layers.js";
import { NOTHING } from "./playback.js";

const PHASE_BAND = 15;

export class Timeline {
  canvas = element("canvas", {
    role: "img",
    "aria-label": "Timeline: a row for each sensor, a bar while it is awake",
  });
  cursor = element("div", { class: "cursor" });
  root = element(
    "div",
    { class: "timeline" },
    this.canvas,
    this.cursor,
    element("span", {}, "a row for each sensor"),
  );
  redraw = () => {};
  resizing = new ResizeObserver(() => this.redraw());

  /** @param {(share: number) => void} onScrub @param {() => void} onRest when the hand lets go */
  constructor(onScrub, onRest) {
    this.resizing.observe(this.canvas);
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      onScrub(event.offsetX / this.canvas.clientWidth);
    };
    this.canvas.onpointermove = (event) => {
      if (this.canvas.hasPointerCapture(event.pointerId)) onScrub(event.offsetX / this.canvas.clientWidth);
    };
    this.canvas.onpointerup = onRest;
    this.canvas.onpointercancel = onRest;
  }

  /** @param {import("./playback.js").Playback} playback @param {number} end @param {import("./dom.js").Palette} palette */
  show({ run, duties, levelCount, starts, ends }, end, palette) {
    const { first, ranks } = duties;
    const used = [...first.keys()].filter((sensor) => first[sensor] < first[sensor + 1]);
    used.sort((one, other) => starts[first[one]] - starts[first[other]]);
    this.redraw = () => {
      const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
      Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
      const context = contextOf(this.canvas);
      context.scale(devicePixelRatio, devicePixelRatio);
      const top = run.phases.length ? PHASE_BAND + 2 : 2;
      const [pitch, across] = [(height - top - 2) / used.length, width / end];
      for (const [row, sensor] of used.entries()) {
        for (let i = first[sensor]; i < first[sensor + 1]; i++) {
          const rank = ranks?.[i] ?? levelCount - 1;
          context.fillStyle = rank === NOTHING ? palette.price : palette.awake;
          context.globalAlpha = rank === NOTHING ? 0.6 : (rank + 1.5) / (levelCount + 0.5); // Narrower is paler.
          const thickness = pitch > 3 ? pitch - 1 : pitch;
          context.fillRect(starts[i] * across, top + row * pitch, (ends[i] - starts[i]) * across, thickness);
        }
      }
      Object.assign(context, { fillStyle: palette.trouble, globalAlpha: 0.35 });
      for (const [from, to] of run.mishaps?.gaps ?? []) {
        context.fillRect(from * across, 0, Math.max((to - from) * across, 1), height);
      }
      context.font = fontOf(11);
      for (const [index, { start, name }] of run.phases.entries()) {
        const length = ((run.phases[index + 1]?.start ?? run.lifetime) - start) * across;
        Object.assign(context, { fillStyle: palette.cut, globalAlpha: index % 2 ? 0.42 : 0.2 });
        context.fillRect(start * across, 0, length, PHASE_BAND);
        Object.assign(context, { fillStyle: palette.ink, globalAlpha: 1 });
        if (context.measureText(name).width + 10 < length) context.fillText(name, start * across + 7, 11);
      }
    };
    this.redraw();
  }

  /** @param {number} share */
  moveTo(share) {
    this.cursor.style.left = `${100 * share}%`;
  }
}
