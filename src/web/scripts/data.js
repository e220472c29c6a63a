// JSON as the grader reads it. A plain object would drop a repeated key, which may be how a student
// writes a conflict, and would sort numbered states; a number would lose its spelling.

/** @import { Data, Label } from "./types.js" */

/** A number, `true` or `false`, as it was written. */
export class Literal {
  /** @param {string} spelling */
  constructor(spelling) {
    this.spelling = spelling;
  }
}

/** A JSON object, with its keys in order and repeated ones kept. */
export class Pairs {
  /** @param {[string, Data][]} pairs */
  constructor(pairs) {
    this.pairs = pairs;
  }
}

/** Thrown when an answer is arranged in a way that its inputs cannot show. */
export class Misfit extends Error {}

/**
 * @param {string} json
 * @returns {Data}
 * @throws {SyntaxError}
 */
export function parse(json) {
  JSON.parse(json); // So that an error names a place in the text as it was given.
  let keys = 0;
  // Every key gets a prefix that is its own, and every scalar a letter for its type.
  const tagged = json.replace(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|-?\d[\w.+-]*|true|false/g, (token, text, colon) => {
    if (colon) return `"${keys++}:${text}":`;
    return text === undefined ? `"l${token}"` : `"s${text}"`;
  });
  return JSON.parse(tagged, (_, value) => {
    if (typeof value === "string") return value[0] === "l" ? new Literal(value.slice(1)) : value.slice(1);
    if (value === null || Array.isArray(value)) return value;
    return new Pairs(Object.entries(value).map(([key, member]) => [key.slice(key.indexOf(":") + 1), member]));
  });
}

/**
 * @param {Data} data
 * @returns {string}
 */
export function stringify(data, indent = "") {
  if (data instanceof Literal) return data.spelling;
  if (data === null || typeof data === "string") return JSON.stringify(data);
  const inner = `${indent}  `;
  const [open, close, members] = Array.isArray(data)
    ? ["[", "]", data.map((member) => stringify(member, inner))]
    : ["{", "}", data.pairs.map(([key, member]) => `${JSON.stringify(key)}: ${stringify(member, inner)}`)];
  const line = members.join(", ");
  const isShort = line.length < 90 && !line.includes("\n");
  return isShort ? open + line + close : `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${close}`;
}

/**
 * Whether one line of text can hold it.
 * @param {Data} data
 */
export function isText(data) {
  return data === null || data instanceof Literal || (typeof data === "string" && !/[\r\n]/.test(data));
}

/**
 * One line of text. With a `separator`, a list of texts will do too.
 * @param {Data} data
 * @param {string} [separator]
 * @returns {string}
 */
export function asText(data, separator) {
  if (isText(data)) return data instanceof Literal ? data.spelling : `${data ?? ""}`;
  if (Array.isArray(data) && separator) return data.map((member) => asText(member)).join(separator);
  throw new Misfit();
}

/** @param {Data} data */
export function asLines(data) {
  return typeof data === "string" ? data : asText(data, "\n");
}

/** @param {Data} data */
export function asList(data) {
  if (data === null || Array.isArray(data)) return data ?? [];
  throw new Misfit();
}

/** @param {Data} data */
export function asPairs(data) {
  if (data === null || data instanceof Pairs) return data?.pairs ?? [];
  throw new Misfit();
}

/**
 * The values under `keys`, in their order. There must be no other key, and none twice.
 * @param {Data} data
 * @param {string[]} keys
 */
export function asRecord(data, keys) {
  const values = new Map(asPairs(data));
  if (values.size < asPairs(data).length || [...values.keys()].some((key) => !keys.includes(key))) throw new Misfit();
  return keys.map((key) => values.get(key) ?? null);
}

/**
 * The lines that are not blank.
 * @param {string} text
 */
export function linesOf(text) {
  return text.split("\n").map((line) => line.trim()).filter(Boolean);
}

/**
 * The texts that are not blank, each under its key.
 * @param {{key: string}[]} labels
 * @param {string[]} texts
 */
export function filled(labels, texts) {
  return new Pairs(labels.flatMap(({ key }, index) => (texts[index] ? [[key, texts[index]]] : [])));
}

/**
 * `labels`, and one more for each other key in `records`, so that all of a loaded answer has a place.
 * @param {Label[]} labels
 * @param {Data[]} records
 * @returns {Label[]}
 */
export function withOthers(labels, records) {
  const keys = new Set(records.flatMap(asPairs).map(([key]) => key));
  for (const { key } of labels) keys.delete(key);
  return [...labels, ...[...keys].map((key) => ({ key, title: key }))];
}
