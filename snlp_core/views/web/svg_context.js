// @ts-check
/** The part of a canvas's context that the painters use, written down as SVG. Anything else throws. */

/** These share their widths, so a legend that is laid out on one computer fits on another. */
export const SVG_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const WHOLE_TURN = 2 * Math.PI;
/** Angles come rounded, so an arc this close to a whole turn is one. */
const ANGLE_SLACK = 3e-4;
/** Near a half turn, rounding an arc's ends would move its centre far. */
const LONGEST_ARC = WHOLE_TURN / 3;
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** @typedef {Record<string, string | number | undefined>} Attributes */

/** @param {string} text */
function xmlText(text) {
  return text.replace(NOT_IN_XML, "\ufffd").replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** @param {number} value */
function svgNumber(value) {
  if (!Number.isFinite(value)) throw new RangeError(`SVG cannot hold the number ${value}.`);
  return Number(value.toFixed(3));
}

/** @param {Attributes} attributes */
function xmlAttributes(attributes) {
  return Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) => ` ${name}="${typeof value === "number" ? svgNumber(value) : xmlText(`${value}`)}"`,
    )
    .join("");
}

export class SvgContext {
  fillStyle = "#000000";
  strokeStyle = "#000000";
  globalAlpha = 1;
  lineWidth = 1;
  lineJoin = "miter";
  font = "10px sans-serif";
  textAlign = "start";
  textBaseline = "alphabetic";
  #dashes = /** @type {number[]} */ ([]);
  #origin = [0, 0];
  /** How many groups have begun since the last `save`. */
  #groups = 0;
  /** @type {{style: object, dashes: number[], origin: number[], groups: number}[]} */
  #saved = [];
  #path = "";
  /** Where the path is, if it is no more than one `moveTo`. */
  #start = "";
  /** Set while the path is one circle and nothing else. @type {Attributes | null} */
  #circle = null;
  /** The shape that was just filled, which a stroke of the same path joins. @type {Attributes | null} */
  #filled = null;
  /** Markup, or a shape with its paint. @type {(string | {shape: string, paint: Attributes})[]} */
  #parts = [];
  #clips = /** @type {string[]} */ ([]);
  #measure;

  /** @param {(text: string, font: string) => number} measure gives a text's width */
  constructor(measure) {
    this.#measure = measure;
    Object.seal(this); // Setting any other property throws.
  }

  save() {
    this.#saved.push({
      style: { ...this },
      dashes: this.#dashes,
      origin: this.#origin,
      groups: this.#groups,
    });
    this.#groups = 0;
  }

  restore() {
    const saved = this.#saved.pop();
    if (!saved) return;
    if (this.#groups) this.#write("</g>".repeat(this.#groups));
    Object.assign(this, saved.style);
    this.#dashes = saved.dashes;
    this.#origin = saved.origin;
    this.#groups = saved.groups;
  }

  /** Put all that is painted until the next `restore` in one group. @param {Attributes} attributes */
  group(attributes) {
    this.#write(`<g${xmlAttributes(attributes)}>`);
    this.#groups++;
  }

  /** @param {number} x @param {number} y */
  translate(x, y) {
    this.#origin = [this.#origin[0] + x, this.#origin[1] + y];
  }

  /** @param {number} angle */
  rotate(angle) {
    this.group({ transform: `rotate(${svgNumber((360 * angle) / WHOLE_TURN)} ${this.#point(0, 0)})` });
  }

  /** @param {number[]} dashes */
  setLineDash(dashes) {
    this.#dashes = dashes;
  }

  beginPath() {
    this.#path = "";
    this.#extend("");
  }

  /** @param {number} x @param {number} y */
  moveTo(x, y) {
    const isFirst = !this.#path;
    this.#extend(`M${this.#point(x, y)}`);
    if (isFirst) this.#start = this.#point(x, y);
  }

  /** @param {number} x @param {number} y */
  lineTo(x, y) {
    if (this.#path) this.#extend(`L${this.#point(x, y)}`);
    else this.moveTo(x, y);
  }

  closePath() {
    if (this.#path && !this.#circle) this.#extend("Z");
  }

  /** @param {number} x @param {number} y @param {number} radius @param {number} from @param {number} to */
  arc(x, y, radius, from, to, anticlockwise = false) {
    const sign = anticlockwise ? -1 : 1;
    const asked = sign * (to - from);
    const isWhole = asked > WHOLE_TURN - ANGLE_SLACK;
    const sweep = isWhole ? WHOLE_TURN : ((asked % WHOLE_TURN) + WHOLE_TURN) % WHOLE_TURN;
    /** @param {number} angle */
    const rim = (angle) => this.#point(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    const isCircle = isWhole && (!this.#path || this.#start === rim(from));
    const count = Math.ceil(sweep / LONGEST_ARC);
    const head = `A${svgNumber(radius)} ${svgNumber(radius)} 0 0 ${Number(!anticlockwise)} `;
    this.#extend(`${this.#path ? "L" : "M"}${rim(from)}`);
    for (let i = 1; i <= count; i++) this.#extend(head + rim(from + (sign * sweep * i) / count));
    if (isCircle) this.#circle = { cx: x + this.#origin[0], cy: y + this.#origin[1], r: radius };
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  rect(x, y, width, height) {
    this.#extend(`M${this.#point(x, y)}h${svgNumber(width)}v${svgNumber(height)}h${svgNumber(-width)}Z`);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {number} radius */
  roundRect(x, y, width, height, radius) {
    const [left, right] = [x + radius, x + width - radius];
    const [top, bottom] = [y + radius, y + height - radius];
    const quarter = WHOLE_TURN / 4;
    this.moveTo(left, y);
    this.arc(right, top, radius, -quarter, 0);
    this.arc(right, bottom, radius, 0, quarter);
    this.arc(left, bottom, radius, quarter, 2 * quarter);
    this.arc(left, top, radius, 2 * quarter, 3 * quarter);
    this.closePath();
  }

  /** @param {CanvasFillRule} [rule] */
  fill(rule) {
    if (!this.#path) return;
    const paint = { ...this.#fillPaint, "fill-rule": this.#circle ? undefined : rule };
    this.#write({ shape: this.#shape, paint });
    this.#filled = paint;
  }

  stroke() {
    if (this.#filled) Object.assign(this.#filled, this.#strokePaint);
    else if (this.#path) this.#write({ shape: this.#shape, paint: { fill: "none", ...this.#strokePaint } });
    this.#filled = null;
  }

  /** @param {CanvasFillRule} [rule] */
  clip(rule) {
    const shape = `<${this.#shape}${xmlAttributes({ "clip-rule": rule })}/>`;
    if (!this.#clips.includes(shape)) this.#clips.push(shape);
    this.group({ "clip-path": `url(#clip${this.#clips.indexOf(shape)})` });
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  fillRect(x, y, width, height) {
    const box = { x: x + this.#origin[0], y: y + this.#origin[1], width, height };
    this.#write({ shape: `rect${xmlAttributes(box)}`, paint: this.#fillPaint });
  }

  /** @param {string} text */
  measureText(text) {
    const { weight, size } = this.#type;
    return { width: this.#measure(text, `${weight} ${size}px ${SVG_FONTS}`) };
  }

  /** @param {string} text @param {number} x @param {number} y @param {number} [widest] */
  fillText(text, x, y, widest) {
    const shrink = widest === undefined ? 1 : Math.min(widest / (this.measureText(text).width || 1), 1);
    this.#text(text, x, y, { ...this.#fillPaint, "font-size": this.#type.size * shrink });
  }

  /** @param {string} text @param {number} x @param {number} y */
  strokeText(text, x, y) {
    this.#text(text, x, y, { fill: "none", ...this.#strokePaint, "aria-hidden": "true" });
  }

  /**
   * Embed a photograph or a street map. There is no `drawImage`, so that no shape slips in as pixels.
   * @param {string} address a data URL @param {number} width @param {number} height
   */
  embed(address, width, height) {
    const [x, y] = this.#origin;
    const image = { x, y, width, height, preserveAspectRatio: "none", "xlink:href": address };
    this.#write(`<image${xmlAttributes(image)}/>`);
  }

  /** Return the file's text. @param {number} width @param {number} height @param {string} title */
  toSvg(width, height, title) {
    const root = {
      xmlns: "http://www.w3.org/2000/svg",
      "xmlns:xlink": "http://www.w3.org/1999/xlink",
      width,
      height,
      viewBox: `0 0 ${svgNumber(width)} ${svgNumber(height)}`,
      "font-family": SVG_FONTS,
    };
    const clips = this.#clips.map((shape, index) => `<clipPath id="clip${index}">${shape}</clipPath>`);
    const parts = this.#parts.map((part) =>
      typeof part === "string" ? part : `<${part.shape}${xmlAttributes(part.paint)}/>`,
    );
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<svg${xmlAttributes(root)}>`,
      `<title>${xmlText(title)}</title>`,
      `<defs>${clips.join("\n")}</defs>`,
      parts.join("\n"),
      `${"</g>".repeat(this.#groups)}</svg>\n`,
    ].join("\n");
  }

  /** @param {string | {shape: string, paint: Attributes}} part */
  #write(part) {
    this.#parts.push(part);
    this.#filled = null;
  }

  /** @param {string} commands */
  #extend(commands) {
    this.#path += commands;
    this.#start = "";
    this.#circle = null;
    this.#filled = null;
  }

  /** @param {number} x @param {number} y */
  #point(x, y) {
    return `${svgNumber(x + this.#origin[0])} ${svgNumber(y + this.#origin[1])}`;
  }

  /** @param {string} text @param {number} x @param {number} y @param {Attributes} paint */
  #text(text, x, y, paint) {
    const { weight, size } = this.#type;
    // Programs disagree on SVG's own baselines. Any other gives NaN, which throws.
    const drop = { alphabetic: 0, middle: 0.33 }[this.textBaseline] ?? Number.NaN;
    const attributes = {
      x: x + this.#origin[0],
      y: y + this.#origin[1] + drop * size,
      "font-size": size,
      "font-weight": weight >= 600 ? "bold" : undefined,
      "text-anchor": { center: "middle", right: "end", end: "end" }[this.textAlign],
      ...paint,
    };
    this.#write(`<text${xmlAttributes(attributes)}>${xmlText(text)}</text>`);
  }

  get #shape() {
    return this.#circle ? `circle${xmlAttributes(this.#circle)}` : `path d="${this.#path}"`;
  }

  get #type() {
    const match = /^(?:(\d+) )?([\d.]+)px /.exec(this.font);
    if (!match) throw new TypeError(`SVG cannot take the font ${this.font}.`);
    return { weight: Number(match[1] ?? 400), size: Number(match[2]) };
  }

  get #fillPaint() {
    return { fill: this.fillStyle, "fill-opacity": this.globalAlpha < 1 ? this.globalAlpha : undefined };
  }

  get #strokePaint() {
    return {
      stroke: this.strokeStyle,
      "stroke-opacity": this.globalAlpha < 1 ? this.globalAlpha : undefined,
      "stroke-width": this.lineWidth === 1 ? undefined : this.lineWidth,
      "stroke-linejoin": this.#circle || this.lineJoin === "miter" ? undefined : this.lineJoin,
      "stroke-dasharray": this.#dashes.join(" ") || undefined,
    };
  }
}
