// An earlier answer of the student's, shown beside the question that builds on it.

import { Pairs, asLines, asPairs, asRecord, asText, stringify, withOthers } from "../data.js";
import { element, showInPane } from "../dom.js";
import { unlessMisfit } from "./derived.js";

/** @import { Data, Form } from "../types.js" */

/** @param {Data} answer */
function automatonView(answer) {
  const card = (/** @type {[string, Data]} */ [name, state]) => {
    const [items, edges] = asRecord(state, ["items", "goto"]);
    const tags = asPairs(edges).map(([symbol, to]) => element("code", {}, `${symbol} → ${asText(to)}`));
    return element("div", { class: "card", "data-row": name }, element("strong", {}, name), element("pre", {}, asLines(items)), ...tags);
  };
  return element("div", { class: "cards" }, ...asPairs(answer).map(card));
}

/**
 * @param {Form} form
 * @param {Data} answer
 */
function tableView({ labels }, answer) {
  const rows = asPairs(answer);
  const keys = withOthers(labels, rows.map(([, row]) => row)).map(({ key }) => key);
  const head = element("tr", {}, element("td"), ...keys.map((key) => element("th", { scope: "col", class: "symbol" }, key)));
  const body = rows.map(([name, row]) => {
    const cells = asRecord(row, keys).map((cell) => element("td", {}, asText(cell, "/")));
    return element("tr", { "data-row": name }, element("th", { scope: "row" }, name), ...cells);
  });
  return element("table", { class: "grid" }, element("thead", {}, head), element("tbody", {}, ...body));
}

/**
 * @param {Form} form
 * @param {Data} answer
 */
function view(form, answer) {
  if (form.shape === "automaton") return automatonView(answer);
  if (form.shape.endsWith("table")) return tableView(form, answer);
  if (!(answer instanceof Pairs)) return element("pre", {}, asLines(answer));
  const title = (/** @type {string} */ key) => form.labels.find((label) => label.key === key)?.title ?? key;
  return element("div", {}, ...answer.pairs.map(([key, set]) => element("pre", { "data-row": key }, `${title(key)} = ${asText(set, ", ")}`)));
}

/**
 * @param {HTMLElement} pane
 * @param {{form: Form, answer: Data}[]} sources
 */
export function showBeside(pane, sources) {
  const answered = sources.filter(({ answer }) => answer !== null);
  pane.hidden = answered.length === 0;
  pane.replaceChildren(
    ...answered.flatMap(({ form, answer }) => [
      element("h3", {}, `Your answer to ${form.id}`),
      unlessMisfit(() => view(form, answer), element("pre", {}, typeof answer === "string" ? answer : stringify(answer))),
    ]),
  );
}

/**
 * Lights what the row of `input` is about: its state or nonterminal, or in a trace what is on top of the stack.
 * @param {HTMLElement} pane
 * @param {EventTarget | null} input
 */
export function follow(pane, input) {
  const first = input instanceof Element ? input.closest("tr")?.querySelector("input") : undefined;
  const name = first?.value.trim().split(/\s+/).at(-1);
  for (const part of pane.querySelectorAll("[data-row]")) {
    if (part.classList.toggle("current", part.getAttribute("data-row") === name)) showInPane(part);
  }
}
