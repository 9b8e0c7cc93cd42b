// @ts-check
/** One moment's tree of routes, and the sensors that only relay. */
import { NOTHING, SINK } from "./playback.js";

const WIDEST = 6; // times the line of one message

/** @type {import("./layers.js").MapLayer} */
const RELAY = { kind: "marks", tone: "price", shape: "diamond", size: 9.5, fill: 0.2, stroke: 1 };

/** @type {import("./layers.js").MapLayer[]} */
export const RADIO_LEGEND = [
  { ...RELAY, label: "Only relaying" },
  { kind: "segments", tone: "price", size: 2.5, label: "Route (heavier carries more)" },
];

/**
 * @param {import("./playback.js").Playback} playback
 * @param {{sensors: number[], nearestSinks: number[]}} places
 * @returns {import("./layers.js").MapLayer[]}
 */
export function routeLayers(playback, { sensors, nearestSinks }) {
  const { hops = [], messages = [] } = playback.duties;
  const [xy, sizes] = /** @type {number[][]} */ ([[], []]);
  for (const [sensor, duty] of playback.duty.entries()) {
    const hop = playback.awake[sensor] ? (hops[duty] ?? NOTHING) : NOTHING;
    if (hop === NOTHING) continue;
    const [heads, head] = hop === SINK ? [nearestSinks, sensor] : [sensors, hop];
    xy.push(sensors[2 * sensor], sensors[2 * sensor + 1], heads[2 * head], heads[2 * head + 1]);
    sizes.push(Math.min(Math.sqrt(messages[duty]), WIDEST));
  }
  const relays = sensors.filter((_, index) => playback.isRelay(index >> 1));
  return [
    { kind: "segments", tone: "price", xy, sizes, size: 1.5, stroke: 0.85 },
    { ...RELAY, xy: relays, radius: playback.run.radius },
  ];
}
