// @ts-check
/** Unpacks what `views/lesson/packing.py` packed. Equal values come back as one, so nothing may change them. */

/** @param {string} text */
export async function unpackLesson(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const zipped = /** @type {ReadableStream} */ (new Response(bytes).body);
  const parts = await new Response(zipped.pipeThrough(new DecompressionStream("gzip"))).json();
  /** @param {any} value */
  const filledIn = (value) => {
    if (value === null || typeof value !== "object") return value;
    if ("$" in value) return parts[value.$];
    if (typeof value[0] === "number") return value;
    for (const name of Object.keys(value)) value[name] = filledIn(value[name]);
    return value;
  };
  // A part refers only to those before it.
  for (const [index, part] of parts.entries()) parts[index] = filledIn(part);
  return parts.at(-1);
}
