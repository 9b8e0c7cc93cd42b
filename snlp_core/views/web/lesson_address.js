// @ts-check
/** A place in the offline lesson, and its address, such as "#covers/covers?k=4&delta=0.6&choice=2". */

/**
 * `views/lesson/messages.py` explains these.
 * @typedef {{right: boolean, why: string, picture?: any}} Marked
 * @typedef {{label: string, options: string[]}} Ask
 * @typedef {{asks: Ask[], answers: Marked[]}} Question
 * @typedef {{ask: Ask, pictures: any[], refusals: (Marked | null)[], labels: string[][], marks: Marked[], optimum: string}} Handiwork
 * @typedef {{notes: string, picture?: any, board?: string, boxes?: number[][], leadsTo?: string, question?: Question, handiwork?: Handiwork}} Exhibit
 * @typedef {{exhibits: Exhibit[], first?: number, label?: string, names?: string[], isWide?: boolean}} View
 * @typedef {{address: string, name: string, heading: string, view: string, lead?: string, choice?: number}} Step
 * @typedef {{title: string, steps: Step[], part?: string, isPrinted?: boolean}} Chapter
 * @typedef {{size: string, sizeName: string, epsilon: number | null, k: number, delta: number, note: string, views: Record<string, View>}} Setting
 * @typedef {{chapters: Chapter[], settings: Setting[], first: number, views: Record<string, View>}} Contents
 */

/** @typedef {{step: Step, setting: Setting, choice?: number}} Place */

/** @param {Place} place */
export function addressOf({ step, setting, choice }) {
  const chosen = choice === undefined ? "" : `&choice=${choice + 1}`;
  return `#${step.address}?${setting.size}&delta=${setting.delta}${chosen}`;
}

/**
 * Return the solved setting nearest in size, and then in δ. What is no number is taken from the usual one.
 * @param {URLSearchParams} asked @param {Setting[]} settings @param {Setting} usual
 */
function nearestSetting(asked, settings, usual) {
  const numberAt = (/** @type {string} */ name) => Number.parseFloat(asked.get(name) ?? "");
  const isGiven = (/** @type {string} */ name) => Number.isFinite(numberAt(name));
  /** @param {Setting[]} among @param {string} name @param {(setting: Setting) => number} read */
  const nearest = (among, name, read) => {
    const distances = among.map((it) => Math.abs(read(it) - numberAt(name)));
    return among[distances.indexOf(Math.min(...distances))];
  };
  let { size } = usual;
  if (isGiven("k")) {
    // A k by hand comes first, so that it wins against an ε with the same k.
    const byHandFirst = [...settings.filter((it) => it.epsilon === null), ...settings];
    size = nearest(byHandFirst, "k", (it) => it.k).size;
  } else if (isGiven("epsilon")) size = nearest(settings, "epsilon", (it) => it.epsilon ?? Infinity).size;
  const sized = settings.filter((it) => it.size === size);
  if (isGiven("delta")) return nearest(sized, "delta", (it) => it.delta);
  return sized.find((it) => it.delta === usual.delta) ?? usual;
}

/**
 * Return the place at an address. A chapter's name stands for its first step, and an unknown step for the start.
 * @param {string} address @param {Contents} contents @param {Setting} usual for what the address leaves out
 * @returns {Place}
 */
export function placeAt(address, { chapters, settings }, usual) {
  const [path, query] = address.replace(/^#/, "").split("?");
  const asked = new URLSearchParams(query);
  const steps = chapters.flatMap((chapter) => chapter.steps);
  const step = steps.find((it) => it.address === path || it.address.startsWith(`${path}/`));
  if (!step) return { step: steps[0], setting: usual };
  const choice = Number(asked.get("choice")) - 1;
  return {
    step,
    setting: nearestSetting(asked, settings, usual),
    choice: Number.isInteger(choice) && choice >= 0 ? choice : undefined,
  };
}

/** @param {Place} place @param {Contents} contents */
export function shownAt({ step, setting, choice }, contents) {
  const view = setting.views[step.view] ?? contents.views[step.view];
  const index = [choice, step.choice, view.first].find((it) => it !== undefined && view.exhibits[it]) ?? 0;
  return { view, index, exhibit: view.exhibits[index] };
}

/** Put the place in the address bar. @param {Place} place @param {boolean} isNewEntry in the history */
export function recordPlace(place, isNewEntry) {
  const address = location.href.split("#")[0] + addressOf(place);
  try {
    if (isNewEntry && address !== location.href) history.pushState(null, "", address);
    else history.replaceState(null, "", address);
  } catch {
    // A sandboxed frame may have no history. The lesson works without one.
  }
}
