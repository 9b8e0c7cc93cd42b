/** Mouse, pen and touch on a map: taps and drags go to its owner, the rest pans and zooms. */

/**
 * @typedef {{left: number, top: number, x: number, y: number, reach: number, shift: boolean}} Touchpoint
 * @typedef {{move: (at: Touchpoint) => void, drop: (at: Touchpoint) => void}} Drag
 * @typedef {object} Handlers
 * @property {(at: Touchpoint) => void} [tap]
 * @property {(at: Touchpoint) => Drag | null} [grab] returns null to let the map pan
 * @property {(at: Touchpoint | null) => void} [hover]
 */

/** @param {import("./surface.js").Surface} surface @param {Handlers} handlers */
export function listenForGestures(surface, handlers) {
  const { canvas, camera } = surface;
  /** @type {Map<number, Touchpoint>} */
  const fingers = new Map();
  /** @type {{start: Touchpoint, moved: boolean, drag: Drag | null} | null} */
  let press = null;

  /** @param {MouseEvent} event @returns {Touchpoint} */
  function locate(event) {
    const box = canvas.getBoundingClientRect();
    const [left, top] = [event.clientX - box.left, event.clientY - box.top];
    const [x, y] = camera.toPlane(left, top);
    const byFinger = event instanceof PointerEvent && event.pointerType === "touch";
    return { left, top, x, y, reach: byFinger ? 16 : 8, shift: event.shiftKey };
  }

  canvas.onpointerdown = (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    const at = locate(event);
    fingers.set(event.pointerId, at);
    press?.drag?.drop([...fingers.values()][0]);
    press = fingers.size === 1 && event.button === 0 ? { start: at, moved: false, drag: null } : null;
  };

  canvas.onpointermove = (event) => {
    const [at, before] = [locate(event), fingers.get(event.pointerId)];
    if (!before) return handlers.hover?.(at);
    if (press && !press.moved) {
      if (apart(at, press.start) < at.reach / 2) return;
      Object.assign(press, { moved: true, drag: handlers.grab?.(press.start) ?? null });
      handlers.hover?.(null);
    }
    fingers.set(event.pointerId, at);
    if (press?.drag) return press.drag.move(at);
    const other = [...fingers.values()].find((finger) => finger !== at);
    camera.pan((at.left - before.left) / fingers.size, (at.top - before.top) / fingers.size);
    if (other) {
      const factor = apart(at, other) / Math.max(apart(before, other), 1);
      camera.zoom(factor, (at.left + other.left) / 2, (at.top + other.top) / 2);
    }
    surface.cameraMoved();
  };

  canvas.onpointerup = canvas.onpointercancel = (event) => {
    const last = fingers.get(event.pointerId);
    fingers.delete(event.pointerId);
    if (press?.drag && last) press.drag.drop(last);
    else if (press && !press.moved && event.type === "pointerup") handlers.tap?.(press.start);
    press = null;
  };

  canvas.onpointerleave = () => handlers.hover?.(null);
  canvas.addEventListener(
    "wheel",
    (event) => {
      // The wheel scrolls the page until the map has been clicked. A pinch on a trackpad sets ctrlKey.
      if (!event.ctrlKey && !canvas.matches(":focus")) return;
      event.preventDefault();
      const { left, top } = locate(event);
      camera.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), left, top);
      surface.cameraMoved();
    },
    { passive: false },
  );
}

/** @param {Touchpoint} one @param {Touchpoint} other */
function apart(one, other) {
  return Math.hypot(one.left - other.left, one.top - other.top);
}
