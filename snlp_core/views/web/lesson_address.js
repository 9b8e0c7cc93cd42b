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
 * @typedef {{size: string, sizeName: string, delta: number, note: string, views: Record<string, View>}} Setting
 * @typedef {{chapters: Chapter[], settings: Setting[], first: number, views: Record<string, View>}} Contents
 */

/** @typedef {{step: Step, setting: Setting, choice?: number}} Place */

/** @param {Place} place */
export function addressOf({ step, setting, choice }) {
  const chosen = choice === undefined ? "" : `&choice=${choice + 1}`;
  return `#${step.address}?${setting.size}&delta=${setting.delta}${chosen}`;
}

/**
 * Return the place at an address. A chapter's name stands for its first step, and anything unknown for the start.
 * @param {string} address @param {Contents} contents @param {Setting} usual for what the address leaves out
 * @returns {Place}
 */
export function placeAt(address, { chapters, settings }, usual) {
  const [path, query] = address.replace(/^#/, "").split("?");
  const asked = new URLSearchParams(query);
  const steps = chapters.flatMap((chapter) => chapter.steps);
  const step = steps.find((it) => it.address === path || it.address.startsWith(`${path}/`));
  if (!step) return { step: steps[0], setting: usual };
  const name = ["k", "epsilon"].find((it) => asked.has(it));
  const size = name ? `${name}=${Number(asked.get(name))}` : usual.size;
  const delta = Number(asked.get("delta") ?? usual.delta);
  const choice = Number(asked.get("choice")) - 1;
  return {
    step,
    setting: settings.find((it) => it.size === size && it.delta === delta) ?? usual,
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
