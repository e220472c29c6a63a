// What a question's inputs take from the student's earlier answers: a table's rows from their automaton, the
// start rule from their augmented grammar, and everything from their own grammar where a question is about it.

import { Misfit, asLines, asPairs } from "../data.js";
import { bare, ruleText, rulesIn } from "../editors/rules.js";

/**
 * @import { Data, Form, Grammar, Rule } from "../types.js"
 *
 * @typedef {object} Sources The ids of the questions that one builds on: `Sources` in worksheet.rs.
 * @property {string | null} grammar
 * @property {string | null} start_rule
 * @property {string | null} rows
 * @property {string[]} beside
 */

/**
 * What `read` makes of an answer, or `otherwise` if the answer has a layout of its own.
 * @template Result
 * @param {() => Result} read
 * @param {Result} otherwise
 */
export function unlessMisfit(read, otherwise) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Misfit) return otherwise;
    throw error;
  }
}

/** @param {Data} answer An automaton or a table. */
export function namesIn(answer) {
  return unlessMisfit(() => asPairs(answer).map(([name]) => name), []);
}

/** @param {Data} answer */
const rulesOf = (answer) => rulesIn(unlessMisfit(() => asLines(answer), ""));

/**
 * The student's grammar. A nonterminal that they use and do not define keeps its given rules, as does the start symbol.
 * @param {Rule[]} own
 * @param {Grammar} given
 * @returns {Grammar}
 */
function ownGrammar(own, given) {
  const rulesFor = (/** @type {string} */ name) => [own, given.rules].map((rules) => rules.filter(({ head }) => bare(head) === name));
  const start = given.nonterminals.slice(0, 1).filter((name) => !rulesFor(name)[0].length);
  const names = new Set([...start, ...own.map(({ head }) => bare(head))]);
  const rules = [];
  for (const name of names) {
    const [written, kept] = rulesFor(name);
    rules.push(...(written.length ? written : kept));
    for (const symbol of rules.flatMap(({ body }) => body.map(bare))) if (given.nonterminals.includes(symbol)) names.add(symbol);
  }
  const nonterminals = [...names];
  const added = nonterminals.length ? [{ head: `${nonterminals[0]}'`, body: [nonterminals[0]] }] : [];
  while (added.some(({ head }) => names.has(head))) added[0].head += "'";
  return { rules: [...added, ...rules], terminals: given.terminals, nonterminals };
}

/**
 * @param {Form} form
 * @param {Grammar} grammar
 * @returns {Form}
 */
function onGrammar(form, grammar) {
  const columns = [...form.labels, ...grammar.nonterminals.map((key) => ({ key, title: key }))];
  if (form.shape === "table" || form.shape === "automaton") return { ...form, grammar, labels: columns };
  if (form.shape === "ll-table") return { ...form, grammar, rows: grammar.nonterminals };
  if (form.shape === "first" || form.shape === "follow") {
    const title = (/** @type {string} */ key) => `${form.shape.toUpperCase()}(${key})`;
    return { ...form, grammar, labels: grammar.nonterminals.map((key) => ({ key, title: title(key), reads: "symbols" })) };
  }
  const choices = grammar.rules.slice(1).map((rule) => /** @type {[string, string]} */ ([ruleText(rule), ruleText(rule)]));
  return { ...form, grammar, labels: form.labels.map((label) => (label.key === "rule" ? { ...label, choices } : label)) };
}

/**
 * @param {Form} form
 * @param {Sources} sources
 * @param {(id: string) => Data} answerTo
 * @returns {Form}
 */
export function derivedForm(form, sources, answerTo) {
  if (sources.grammar !== null) form = onGrammar(form, ownGrammar(rulesOf(answerTo(sources.grammar)), form.grammar));
  if (sources.start_rule !== null) {
    const { rules, nonterminals } = form.grammar;
    const added = rulesOf(answerTo(sources.start_rule)).filter(({ head }) => !nonterminals.includes(bare(head)));
    form = { ...form, grammar: { ...form.grammar, rules: [...added, ...rules] } };
  }
  return sources.rows === null ? form : { ...form, rows: namesIn(answerTo(sources.rows)) };
}
