// @ts-check
/** The room that a map's labels have taken, so that none is printed over another. */

/** In pixels. More keeps two numbers from reading as one, and leaves more labels out. */
const LABEL_GAP = 5;

export class LabelBoxes {
  /** Each label's middle, baseline and size. @type {{x: number, y: number, width: number, height: number}[]} */
  boxes = [];

  /** @param {number} mapWidth */
  constructor(mapWidth) {
    this.mapWidth = mapWidth;
  }

  /**
   * Take the first free place for a label: above its point, beneath it, or to either side. There may be none.
   * @param {{x: number, y: number}} above @param {number} level the point's own y
   * @param {number} width @param {number} height
   */
  claim({ x, y }, level, width, height) {
    const middle = level + 0.35 * height; // The baseline at which digits are level with the point.
    const aside = width / 2 + 0.75 * height;
    const places = [
      { x, y },
      { x, y: 2 * middle - y },
      { x: x + aside, y: middle },
      { x: x - aside, y: middle },
    ];
    const uncut = places.filter((place) => width / 2 <= place.x && place.x <= this.mapWidth - width / 2);
    const free = uncut.find((place) =>
      this.boxes.every(
        (box) =>
          Math.abs(place.x - box.x) >= (width + box.width) / 2 + LABEL_GAP ||
          place.y <= box.y - box.height ||
          box.y <= place.y - height,
      ),
    );
    if (free) this.boxes.push({ ...free, width, height });
    return free;
  }
}
