// @ts-check
/**
 * An edit: what one stroke of the editor changed, and nothing else. It can be made on a drawing that has
 * changed in other ways meanwhile. `editing.py` makes it on the server.
 */

/**
 * @typedef {import("./drawing.js").SiteDraft} SiteDraft
 * @typedef {import("./drawing.js").Sensor} Sensor
 * @typedef {object} Edit
 * @property {Sensor[]} added
 * @property {Record<string, any>[]} changed each one's id and new values, where null is the default
 * @property {string[]} removed
 * @property {Partial<SiteDraft>} shapes those that changed, whole
 */

/** What each shape is called in the history. */
const SHAPE_NAMES = {
  parts: "the area",
  targets: "the targets",
  watch: "what is watched",
  buildings: "the walls",
  walls: "the walls",
  targetHeights: "the targets",
  sinks: "the sinks",
  backdrop: "the backdrop",
};
const SHAPE_KEYS = /** @type {(keyof typeof SHAPE_NAMES)[]} */ (Object.keys(SHAPE_NAMES));
/** Only the page's controls can give a site these, so an edit that comes too late must not. */
const OPTIONAL_SHAPES = ["targetHeights", "sinks", "backdrop"];

/** @param {unknown} one @param {unknown} other */
function differ(one, other) {
  return one !== other && JSON.stringify(one) !== JSON.stringify(other);
}

/** @param {Record<string, any>} before @param {Record<string, any>} after */
function newValues(before, after) {
  const keys = Object.keys({ ...before, ...after }).filter((key) => differ(before[key], after[key]));
  return keys.map((key) => [key, after[key] ?? null]);
}

/** @param {SiteDraft} before @param {SiteDraft} after @returns {Edit | null} null if the two show the same */
export function editBetween(before, after) {
  const earlier = new Map(before.sensors.map((sensor) => [sensor.id, sensor]));
  const added = [];
  const changed = [];
  for (const sensor of after.sensors) {
    const old = earlier.get(sensor.id);
    const values = old ? newValues(old, sensor) : [];
    if (!old) added.push(sensor);
    else if (values.length) changed.push({ id: sensor.id, ...Object.fromEntries(values) });
    earlier.delete(sensor.id);
  }
  const shapes = SHAPE_KEYS.filter((key) => differ(before[key], after[key])).map((key) => [key, after[key]]);
  if (!(added.length || changed.length || earlier.size || shapes.length)) return null;
  return structuredClone({
    added,
    changed,
    removed: [...earlier.keys()],
    shapes: Object.fromEntries(shapes),
  });
}

/** @param {SiteDraft} draft @param {Edit} edit @returns {SiteDraft} */
export function edited(draft, { added, changed, removed, shapes }) {
  const sensors = new Map(draft.sensors.map((sensor) => [sensor.id, sensor]));
  for (const id of removed) sensors.delete(id);
  for (const values of changed) {
    if (!sensors.has(values.id)) continue;
    const merged = Object.entries({ ...sensors.get(values.id), ...values }).filter(
      ([, value]) => value !== null,
    );
    sensors.set(values.id, /** @type {Sensor} */ (Object.fromEntries(merged)));
  }
  for (const sensor of added) {
    const isTaken = sensors.has(sensor.id) && differ(sensors.get(sensor.id)?.at, sensor.at);
    const id = isTaken ? unusedId(sensors) : sensor.id;
    sensors.set(id, { ...sensor, id });
  }
  const usable = Object.entries(shapes).filter(([key]) => key in draft || !OPTIONAL_SHAPES.includes(key));
  return { ...draft, ...Object.fromEntries(usable), sensors: [...sensors.values()] };
}

/** @param {{size: number, has: (id: string) => boolean}} taken */
export function unusedId(taken) {
  let number = taken.size + 1;
  while (taken.has(`s${number}`)) number++;
  return `s${number}`;
}

/** What Undo calls it. @param {Edit} edit */
export function labelOf({ added, changed, removed, shapes }) {
  const sensors = (/** @type {unknown[]} */ { length }) => (length === 1 ? "1 sensor" : `${length} sensors`);
  if (added.length) return `Add ${sensors(added)}`;
  if (removed.length) return `Delete ${sensors(removed)}`;
  if (changed.length) return `${"at" in changed[0] ? "Move" : "Change"} ${sensors(changed)}`;
  return `Change ${SHAPE_NAMES[SHAPE_KEYS.find((key) => key in shapes) ?? "watch"]}`;
}
