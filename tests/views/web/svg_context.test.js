import assert from "node:assert/strict";
import { test } from "node:test";
import { Camera } from "../../../snlp_core/views/web/camera.js";
import { paint } from "../../../snlp_core/views/web/layers.js";
import PALETTES from "../../../snlp_core/views/web/palette.json" with { type: "json" };
import { linesOf } from "../../../snlp_core/views/web/snapshot.js";
import { SvgContext } from "../../../snlp_core/views/web/svg_context.js";

const blank = () => new SvgContext((text) => 10 * text.length);
const count = (svg, tag) => svg.split(new RegExp(`<${tag}[ >]`)).length - 1;

/** The origin is in the middle of 200 by 200 pixels, and a unit is a pixel. */
function painted(...layers) {
  const context = blank();
  const camera = Object.assign(new Camera(), { width: 200, height: 200 });
  paint({ context, camera, palette: PALETTES.light }, layers);
  return context.toSvg(200, 200, "A map");
}

test("a disc is one circle, with its fill and its rim", () => {
  const svg = painted({ kind: "discs", tone: "awake", xy: [10, 20], radius: 30, fill: 0.2, stroke: 1 });
  assert.match(svg, /<circle cx="110" cy="80" r="30" fill="#e39400" fill-opacity="0.2" stroke="#e39400"\/>/);
  assert.equal(count(svg, "circle") + count(svg, "path"), 1);
});

test("thousands of discs, a wash and round marks are circles too", () => {
  const xy = Array.from({ length: 4000 }, (_, index) => index % 90);
  for (const kind of ["discs", "wash", "marks"])
    assert.equal(count(painted({ kind, xy, radius: 5, fill: 0.2 }), "circle"), 2000, kind);
  assert.match(painted({ kind: "wash", xy, radius: 5, fill: 0.2 }), /<g opacity="0.2">/);
});

test("a sector has a true arc, anticlockwise from east", () => {
  const svg = painted({ kind: "discs", xy: [0, 0], radius: 50, fans: [[0, Math.PI / 2, -1, -1]], fill: 1 });
  assert.match(svg, /d="M100 100L150 100A50 50 0 0 0 100 50Z"/);
});

test("every kind of layer is painted in shapes, and closes its groups", () => {
  const rings = [[-50, -50, 50, -50, 0, 50]];
  const kinds = "ground shape buildings discs wash gaps marks pies segments grid hexagons labels";
  for (const kind of kinds.split(" ")) {
    const layer = { xy: [0, 0, 9, 9], radius: 40, fill: 0.5, texts: ["a", "b"], within: rings[0] };
    const svg = painted({ kind, rings, label: kind, ...layer });
    const body = svg.split("</defs>")[1];
    assert.ok(count(body, "path") + count(body, "circle") + count(body, "text"), kind);
    assert.equal(count(svg, "g"), svg.split("</g>").length - 1, kind);
  }
});

test("what it does not know throws", () => {
  const context = blank();
  assert.throws(() => context.drawImage({}, 0, 0), TypeError);
  assert.throws(() => Object.assign(context, { globalCompositeOperation: "lighter" }), TypeError);
  assert.throws(() => context.moveTo(Number.NaN, 0), RangeError);
});

test("a user's text stays text, even where XML has no such character", () => {
  const text = '</text><a b="c">&\u0001\ud800ε🌲';
  const svg = painted({ kind: "labels", xy: [0, 0], texts: [text], label: text });
  assert.equal(count(svg, "a"), 0);
  assert.ok(svg.includes(">&#60;/text&#62;&#60;a b=&#34;c&#34;&#62;&#38;\ufffd\ufffdε🌲</text>"));
});

test("restoring brings back the colour and the origin, and ends the clip", () => {
  const context = blank();
  context.save();
  context.fillStyle = "red";
  context.translate(5, 6);
  context.rect(0, 0, 1, 1);
  context.clip();
  context.restore();
  context.fillRect(0, 0, 2, 3);
  assert.match(context.toSvg(9, 9, ""), /<\/g>\n<rect x="0" y="0" width="2" height="3" fill="#000000"\/>/);
});

test("a long label is broken into lines that fit, and loses nothing", () => {
  assert.deepEqual(linesOf(blank(), "one two three abcdefghijklm", 90), [
    "one two",
    "three ab",
    "cdefghij",
    "klm",
  ]);
});

test("labels that dodge take the free sides of a point, across layers, and the rest are left out", () => {
  const label = (text, x = 0) => ({ kind: "labels", xy: [x, 0], texts: [text], size: 20, dodges: true });
  const svg = painted(
    label("11"),
    label("22"),
    label("33", 15),
    label("44", 15),
    label("55", 15),
    label("66", 80),
  );
  const places = [...svg.matchAll(/<text x="(.+?)" y="(.+?)"[^>]*>(\d+)</g)].map(
    ([, x, y, text]) => `${text} at ${x} ${y}`,
  );
  assert.deepEqual(
    [...new Set(places)],
    ["11 at 100 80", "22 at 100 134", "33 at 140 107", "44 at 90 107", "66 at 180 80"],
  );
});

test("a label that dodges is not cut by the map's edge", () => {
  const svg = painted({ kind: "labels", xy: [95, 0], texts: ["200%"], size: 20, dodges: true });
  assert.match(svg, /<text x="160" y="107"/);
});
