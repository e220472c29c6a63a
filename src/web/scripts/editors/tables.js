// The answers that are grids: tables, traces, edges and conflicts.

import { Misfit, Pairs, asList, asPairs, asRecord, asText, filled } from "../data.js";
import { Grid } from "./grid.js";

/**
 * @import { Data } from "../types.js"
 * @import { Editor, Form } from "./editor.js"
 * @import { Label } from "./grid.js"
 */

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

/**
 * @param {Data} record
 * @param {Label[]} labels
 * @param {string} [separator]
 */
function textsOf(record, labels, separator) {
  return asRecord(record, labels.map(({ key }) => key)).map((cell) => asText(cell, separator));
}

/**
 * `rows` up to the last one that has something in it.
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => boolean} isUsed
 */
export function untilLast(rows, isUsed) {
  return rows.slice(0, rows.findLastIndex(isUsed) + 1);
}

/**
 * A state needs a name, even if its box is blank.
 * @param {string} name
 * @param {number} index
 */
export function stateName(name, index) {
  return name || `?${index + 1}`;
}

/** @param {string[]} texts */
const hasText = (texts) => texts.some(Boolean);

/** @type {(form: Form, answer: Data) => Editor} */
export function tableEditor({ id, labels, terminals }, answer) {
  const states = asPairs(answer);
  const symbols = withOthers(labels, states.map(([, row]) => row));
  const grid = new Grid(
    {
      name: id,
      noun: "row",
      columns: [{ key: "", title: "State" }, ...symbols],
      heads: "states",
      groups: [["ACTION", terminals], ["GOTO", labels.length - terminals], ["Other", symbols.length - labels.length]],
      fewestRows: 3,
    },
    states.map(([name, row]) => [name, ...textsOf(row, symbols, "/")]),
  );
  return {
    element: grid.element,
    read() {
      const rows = untilLast(grid.texts(), ([, ...cells]) => hasText(cells));
      if (!rows.length) return null;
      return new Pairs(rows.map(([name, ...cells], index) => [stateName(name, index), filled(symbols, cells)]));
    },
    locate({ row, column }) {
      const at = grid.texts().findIndex(([name], index) => stateName(name, index) === row);
      const symbol = symbols.findIndex(({ key }) => key === column);
      return symbol < 0 ? grid.cell(at) : grid.cell(at, symbol + 1);
    },
  };
}

/** @type {Record<string, number>} */
const WIDTHS = { stack: 22, states: 12, symbols: 14, input: 14, items: 30, action: 9, handle: 7, prefix: 12, kind: 16 };

/** @param {Label} label */
const widened = (label) => ({ ...label, width: Object.hasOwn(WIDTHS, label.key) ? WIDTHS[label.key] : 6 });

/** @type {(form: Form, answer: Data) => Editor} */
export function traceEditor({ id, labels }, answer) {
  const steps = asList(answer);
  const own = withOthers([], steps).map(({ key }) => key);
  // A loaded trace may give its stack as two columns.
  const isSplit = !own.includes("stack") && (own.includes("states") || own.includes("symbols"));
  const parts = own.filter((key) => ["states", "symbols"].includes(key) && !labels.some((label) => label.key === key));
  const asked = labels.flatMap((label) =>
    isSplit && label.key === "stack" ? parts.map((key) => ({ key, title: `S${key.slice(1)}` })) : [label],
  );
  const columns = withOthers(asked, steps).map(widened);
  const rows = steps.map((step) => textsOf(step, columns, " "));
  const grid = new Grid({ name: id, noun: "step", columns, heads: "numbers", fewestRows: 3 }, rows);
  return {
    element: grid.element,
    read() {
      // Blank rows stay, so that a step has the same number here and in the feedback.
      const rows = untilLast(grid.texts(), hasText);
      // In a column that is in use, a blank may mean that no input is left.
      const used = columns.map((_, index) => rows.some((row) => row[index]));
      const step = (/** @type {string[]} */ row) =>
        new Pairs(columns.flatMap(({ key }, index) => (used[index] && hasText(row) ? [[key, row[index]]] : [])));
      return rows.length ? rows.map(step) : null;
    },
    locate({ row, column }) {
      const at = columns.findIndex(({ key }) => key.toLowerCase() === column);
      return grid.cell(Number(row) - 1, at < 0 ? undefined : at);
    },
  };
}

/**
 * A grid whose rows are the members of a set, in no order.
 * @param {Grid} grid
 * @param {(texts: string[]) => Data} member
 * @returns {Editor}
 */
function setEditor(grid, member) {
  return {
    element: grid.element,
    read() {
      const rows = grid.texts().filter(hasText);
      return rows.length ? rows.map(member) : null;
    },
    locate({ row }) {
      const used = grid.texts().flatMap((texts, index) => (hasText(texts) ? [index] : []));
      return grid.cell(used[Number(row) - 1]);
    },
  };
}

/** @type {(form: Form, answer: Data) => Editor} */
export function edgesEditor({ id }, answer) {
  const columns = [
    { key: "from", title: "From item", width: 18 },
    { key: "on", title: "On" },
    { key: "to", title: "To item", width: 18 },
  ];
  const rows = asList(answer).map((edge) => asList(edge).map((part) => asText(part)));
  if (rows.some((edge) => edge.length !== columns.length)) throw new Misfit();
  return setEditor(new Grid({ name: id, noun: "edge", columns, heads: "numbers", fewestRows: 3 }, rows), (edge) => edge);
}

/** @type {(form: Form, answer: Data) => Editor} */
export function conflictsEditor({ id, labels }, answer) {
  const columns = withOthers(labels, asList(answer)).map(widened);
  const rows = asList(answer).map((conflict) => textsOf(conflict, columns, " "));
  const grid = new Grid({ name: id, noun: "conflict", columns, heads: "numbers", fewestRows: 1 }, rows);
  return setEditor(grid, (texts) => filled(columns, texts));
}
