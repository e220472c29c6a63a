// The answers that are grids: tables, traces, edges and conflicts.

import { Misfit, Pairs, asList, asPairs, asRecord, asText, filled, withOthers } from "../data.js";
import { stateName } from "../dom.js";
import { Grid } from "./grid.js";
import { bare, ruleText } from "./rules.js";

/** @import { Data, Editor, Label, MakeEditor, Reading } from "../types.js" */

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
function untilLast(rows, isUsed) {
  return rows.slice(0, rows.findLastIndex(isUsed) + 1);
}

/** @param {string[]} texts */
const hasText = (texts) => texts.some(Boolean);

/**
 * The rows of an answer, among a blank row for each of the `known` names that it lacks.
 * An answer that shares no name with them has a numbering of its own, and stands alone.
 * @param {[string, Data][]} rows
 * @param {string[]} known
 * @returns {[string, Data][]}
 */
function withKnownRows(rows, known) {
  if (rows.length && !rows.some(([name]) => known.includes(name))) return rows;
  const others = [...rows];
  /** @type {(name: string) => [string, Data]} */
  const take = (name) => {
    const at = others.findIndex(([other]) => other === name);
    return at < 0 ? [name, null] : others.splice(at, 1)[0];
  };
  return [...known.map(take), ...others];
}

/**
 * A grid whose rows have names, and whose columns are `symbols`.
 * @param {Grid} grid
 * @param {Label[]} symbols
 * @param {string[]} known Blank rows of these names are no part of the answer.
 * @returns {Editor}
 */
function namedRowsEditor(grid, symbols, known) {
  const named = () => grid.texts().map(([name, ...cells], index) => ({ name: stateName(name, index), cells }));
  return {
    element: grid.element,
    read() {
      const rows = untilLast(named(), ({ cells }) => hasText(cells)).filter(({ name, cells }) => hasText(cells) || !known.includes(name));
      return rows.length ? new Pairs(rows.map(({ name, cells }) => [name, filled(symbols, cells)])) : null;
    },
    locate({ row, column }) {
      const at = named().findIndex(({ name }) => name === row);
      const symbol = symbols.findIndex(({ key }) => key === column);
      return symbol < 0 ? grid.cell(at) : grid.cell(at, symbol + 1);
    },
  };
}

/** @type {MakeEditor} */
export function tableEditor({ id, labels, rows: known, grammar }, answer) {
  const states = withKnownRows(asPairs(answer), known);
  const symbols = withOthers(labels, states.map(([, row]) => row));
  const terminals = grammar.terminals.length;
  const grid = new Grid(
    {
      name: id,
      noun: "row",
      columns: [{ key: "", title: "State" }, ...symbols.map((symbol) => ({ ...symbol, reads: /** @type {Reading} */ ("action") }))],
      heads: "states",
      groups: [["ACTION", terminals], ["GOTO", labels.length - terminals], ["Other", symbols.length - labels.length]],
      fewestRows: known.length ? 1 : 3,
    },
    states.map(([name, row]) => [name, ...textsOf(row, symbols, "/")]),
  );
  return namedRowsEditor(grid, symbols, known);
}

/** @type {MakeEditor} */
export function llTableEditor({ id, labels, rows: known, grammar }, answer) {
  const rows = withKnownRows(asPairs(answer), known);
  const symbols = withOthers(labels, rows.map(([, row]) => row));
  const grid = new Grid(
    {
      name: id,
      noun: "row",
      columns: [{ key: "", title: "Nonterminal" }, ...symbols.map((symbol) => ({ ...symbol, width: 8, reads: /** @type {Reading} */ ("action") }))],
      heads: "nonterminals",
      fewestRows: 1,
      suggestions: (name) => grammar.rules.filter(({ head }) => bare(head) === name).map(ruleText),
    },
    rows.map(([name, row]) => [name, ...textsOf(row, symbols, " / ")]),
  );
  return namedRowsEditor(grid, symbols, known);
}

/** @type {Record<string, number>} */
const WIDTHS = { stack: 22, states: 12, symbols: 14, input: 14, items: 30, action: 12, nonterminal: 10, handle: 7, prefix: 12, kind: 16 };

/** @param {Label} label */
const widened = (label) => ({ ...label, width: Object.hasOwn(WIDTHS, label.key) ? WIDTHS[label.key] : 6 });

/** @type {MakeEditor} */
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

/** @type {MakeEditor} */
export function edgesEditor({ id }, answer) {
  /** @type {Label[]} */
  const columns = [
    { key: "from", title: "From item", width: 18 },
    { key: "on", title: "On", reads: "symbols" },
    { key: "to", title: "To item", width: 18, reads: "item" },
  ];
  const rows = asList(answer).map((edge) => asList(edge).map((part) => asText(part)));
  if (rows.some((edge) => edge.length !== columns.length)) throw new Misfit();
  return setEditor(new Grid({ name: id, noun: "edge", columns, heads: "numbers", fewestRows: 3 }, rows), (edge) => edge);
}

/** @type {MakeEditor} */
export function conflictsEditor({ id, labels }, answer) {
  const columns = withOthers(labels, asList(answer)).map(widened);
  const rows = asList(answer).map((conflict) => textsOf(conflict, columns, " "));
  const grid = new Grid({ name: id, noun: "conflict", columns, heads: "numbers", fewestRows: 1 }, rows);
  return setEditor(grid, (texts) => filled(columns, texts));
}
