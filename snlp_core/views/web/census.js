// @ts-check
/** What a map shows, in words, for someone who cannot see it. */

const COUNTED = new Set(["marks", "discs", "pies"]);

/**
 * The sentences, and then how many there are of each thing that the legend names.
 * @param {(string | undefined)[]} sentences @param {import("./layers.js").MapLayer[]} [layers]
 */
export function inWords(sentences, layers = []) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { kind, label, xy } of layers) {
    // A lone disc is a range, not a thing to count.
    if (kind === "discs" && xy?.length === 2) continue;
    if (label && xy?.length && COUNTED.has(kind)) counts.set(label, (counts.get(label) ?? 0) + xy.length / 2);
  }
  const tally = [...counts].map(([label, count]) => `${label}: ${count.toLocaleString("en")}`).join("; ");
  return [...sentences, tally].flatMap((text) => (text ? `${text.replace(/\.$/, "")}.` : [])).join(" ");
}
