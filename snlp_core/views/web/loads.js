// @ts-check
/** Each sensor's load as a pie, which fills from shift to shift. */

/**
 * @typedef {object} Loads
 * @property {number[]} xy the sites that serve a square in every shift
 * @property {number[][]} extras for each partition: a site's index, once for each square beyond its first
 * @property {number[]} partitionOf for each shift
 * @property {number} most the bound on a load, which is a full pie
 * @property {string} [cell] what one is called
 * @property {number} range
 */

/** The squares that each site serves up to this shift, which counts by `progress`. @param {Loads} loads @param {number} shift */
export function loadsAfter({ xy, extras, partitionOf }, shift, progress = 1) {
  const served = new Array(xy.length / 2).fill(shift + progress);
  const turns = extras.map(() => 0);
  for (let each = 0; each <= shift; each++) turns[partitionOf[each]] += each < shift ? 1 : progress;
  for (const [partition, sites] of extras.entries()) {
    if (turns[partition]) for (const site of sites) served[site] += turns[partition];
  }
  return served;
}

/** @param {Loads} loads @param {number} shift @param {number} progress @returns {import("./layers.js").MapLayer[]} */
export function loadLayers(loads, shift, progress) {
  const served = loadsAfter(loads, shift, progress);
  const shared = new Set(loads.extras[loads.partitionOf[shift]]);
  return [false, true].map((isShared) => {
    const sites = [...served.keys()].filter((site) => shared.has(site) === isShared);
    return {
      kind: "pies",
      tone: isShared ? "cut" : "sensor",
      label: isShared ? "Serves several now" : `Serves 1 ${loads.cell ?? "square"} now`,
      xy: sites.flatMap((site) => loads.xy.slice(2 * site, 2 * site + 2)),
      shares: sites.map((site) => served[site] / loads.most),
      size: 8,
      radius: loads.range,
    };
  });
}
