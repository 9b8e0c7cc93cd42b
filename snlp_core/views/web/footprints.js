// @ts-check
/** Footprints that are not all the same disc. */

/**
 * A fan lists wedges, four numbers each: the angles at which it starts and ends, anticlockwise from east,
 * and how far it reaches there, in radii. A wedge that ends on the circle has ON_THE_CIRCLE for both.
 * @typedef {object} Shapes
 * @property {number[]} [radii] a factor on the common radius for each
 * @property {number[][]} [fans]
 */

export const ON_THE_CIRCLE = -1;
const FULL_TURN = 2 * Math.PI;
const SEAM = 3e-4; // Angles come rounded.

/** @param {number[]} xy @param {Shapes} shapes @param {(index: number) => unknown} isChosen */
export function chosenFootprints(xy, { radii, fans }, isChosen) {
  return {
    xy: xy.filter((_, index) => isChosen(index >> 1)),
    radii: radii?.filter((_, index) => isChosen(index)),
    fans: fans?.filter((_, index) => isChosen(index)),
  };
}

/** Each sensor's place, once for each of its options. @param {{sensors: number[], levels?: number[]}} show */
export function optionPlaces({ sensors, levels = [1] }) {
  if (levels.length === 1) return sensors;
  return sensors.flatMap((x, index) => (index % 2 ? [] : levels.flatMap(() => [x, sensors[index + 1]])));
}

/** Roughly, for a common radius of 1. @param {Shapes} shapes */
export function meanFootprint({ radii, fans }) {
  const sizes = (fans ?? radii ?? [0]).map((_, index) => {
    const fan = fans?.[index] ?? [0, FULL_TURN, ON_THE_CIRCLE, ON_THE_CIRCLE];
    let size = 0;
    for (let i = 0; i < fan.length; i += 4) size += ((fan[i + 1] - fan[i]) * fan[i + 2] * fan[i + 3]) / 2;
    return size * (radii?.[index] ?? 1) ** 2;
  });
  return sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
}

/** @param {Pick<CanvasPath, "arc" | "lineTo" | "closePath">} path @param {number} x @param {number} y @param {number} pixels @param {number[]} [fan] */
export function traceFootprint(path, x, y, pixels, fan) {
  if (!fan) return path.arc(x, y, pixels, 0, FULL_TURN);
  let lastEnd = fan[fan.length - 3] - FULL_TURN;
  for (let i = 0; i < fan.length; i += 4) {
    const [start, end, first, last] = [fan[i], fan[i + 1], fan[i + 2], fan[i + 3]];
    if (start - lastEnd > SEAM) path.lineTo(x, y);
    if (first === ON_THE_CIRCLE) path.arc(x, y, pixels, -start, -end, true);
    else {
      path.lineTo(x + pixels * first * Math.cos(start), y - pixels * first * Math.sin(start));
      path.lineTo(x + pixels * last * Math.cos(end), y - pixels * last * Math.sin(end));
    }
    lastEnd = end;
  }
  path.closePath();
}

/** Whether a place within the circle is seen. It is in radii east and north of the centre. @param {number[]} fan @param {number} x @param {number} y */
export function isInFan(fan, x, y) {
  const angle = (Math.atan2(y, x) + FULL_TURN) % FULL_TURN;
  for (let i = 0; i < fan.length; i += 4) {
    const [start, end, first, last] = [fan[i], fan[i + 1], fan[i + 2], fan[i + 3]];
    if (angle < start - SEAM || angle > end + SEAM) continue;
    if (first === ON_THE_CIRCLE) return true;
    const toTheWall =
      (first * last * Math.sin(end - start)) /
      (first * Math.sin(angle - start) + last * Math.sin(end - angle));
    if (Math.hypot(x, y) <= Math.min(toTheWall, Math.max(first, last)) + SEAM) return true;
  }
  return fan.length > 0 && !x && !y;
}
