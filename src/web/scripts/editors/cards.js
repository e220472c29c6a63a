// An automaton as a card for each state: its name, its items and its edges.

import { Pairs, asLines, asPairs, asRecord, asText, linesOf } from "../data.js";
import { Remover, VERBATIM, button, changed, element, nextName, textBox } from "../dom.js";
import { Grid } from "./grid.js";
import { stateName, untilLast } from "./tables.js";

/**
 * @import { Data } from "../types.js"
 * @import { Editor, Form } from "./editor.js"
 */

class Card {
  /**
   * @param {string} name
   * @param {Data} state
   * @param {Remover} remover
   */
  constructor(name, state, remover) {
    const [items, edges] = asRecord(state, ["items", "goto"]);
    const columns = [{ key: "on", title: "On" }, { key: "to", title: "To state" }];
    const rows = asPairs(edges).map(([symbol, target]) => [symbol, asText(target)]);
    this.name = element("input", { ...VERBATIM, value: name });
    this.items = textBox("Items", asLines(items), 3);
    this.edges = new Grid({ name: "Edges", noun: "edge", columns, fewestRows: 1 }, rows);
    const tool = { class: "tool", "aria-label": "Remove this state", title: "Remove this state" };
    const remove = button("×", () => remover.remove(this.element), tool);
    const header = element("header", {}, element("label", {}, "State ", this.name), remove);
    this.items.placeholder = "items";
    this.element = element("div", { class: "card", role: "group" }, header, element("div", {}, this.items), this.edges.element);
    const label = () => (this.element.ariaLabel = `State ${this.name.value}`);
    this.name.addEventListener("input", label);
    label();
  }

  content() {
    const edges = this.edges.texts().filter((edge) => edge.some(Boolean));
    return { items: linesOf(this.items.value), edges: new Pairs(edges.map(([symbol, target]) => [symbol, target])) };
  }
}

/** @type {(form: Form, answer: Data) => Editor} */
export function automatonEditor(_, answer) {
  const deck = element("div", { class: "cards" });
  const remover = new Remover(() => changed(deck));
  /** @type {WeakMap<Element, Card>} */
  const byElement = new WeakMap();
  const cards = () => [...deck.children].flatMap((child) => byElement.get(child) ?? []);
  const names = () => cards().map((card, index) => stateName(card.name.value.trim(), index));
  const add = (name = nextName(names()), /** @type {Data} */ state = null) => {
    const card = new Card(name, state, remover);
    byElement.set(deck.appendChild(card.element), card);
    return card;
  };
  for (const [name, state] of asPairs(answer)) add(name, state);
  if (!deck.children.length) add();
  const buttons = element("p", { class: "buttons" }, button("Add state", () => add().items.focus()), remover.button);
  return {
    element: element("div", { class: "flow" }, deck, buttons),
    read() {
      const contents = cards().map((card) => card.content());
      const states = untilLast(contents, ({ items, edges }) => items.length + edges.pairs.length > 0);
      const all = names();
      if (!states.length) return null;
      return new Pairs(states.map(({ items, edges }, index) => [all[index], new Pairs([["items", items], ["goto", edges]])]));
    },
    locate({ row, column }) {
      const card = cards()[names().indexOf(row)];
      if (!card || column === null) return card?.items.parentElement;
      return card.edges.cell(card.edges.texts().findIndex(([symbol]) => symbol === column), 1) ?? card.edges.element;
    },
  };
}
