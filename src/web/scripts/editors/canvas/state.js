// One state on the canvas: a card with its name, its items and the labels of its edges.

import { linesOf } from "../../data.js";
import { VERBATIM, button, element, textBox } from "../../dom.js";

/**
 * @import { Route } from "./routes.js"
 *
 * @typedef {object} Edge
 * @property {string} symbol
 * @property {State} to
 * @property {HTMLElement} label
 * @property {HTMLButtonElement} button
 * @property {{route: Route, ends: string}} [tidied] Its route from the last tidying, and where its ends were then.
 */

export class State {
  /** @type {Edge[]} */
  edges = [];
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  /**
   * @param {string} name
   * @param {string} items
   * @param {boolean} hasEdges
   */
  constructor(name, items, hasEdges) {
    this.nameBox = element("input", { ...VERBATIM, class: "state-name", value: name, "aria-label": "Name of the state" });
    this.items = textBox("", items, 1);
    this.items.dataset.reads = "item";
    this.items.placeholder = "items";
    this.grip = element("button", { type: "button", class: "tool grip", title: "Drag, or use the arrow keys" }, "⠿");
    this.remover = element("button", { type: "button", class: "tool" }, "×");
    this.port = element("button", { type: "button", class: "port", title: "Drag to a state, or to an empty place" }, "→");
    this.port.hidden = !hasEdges;
    const header = element("header", {}, this.grip, this.nameBox, this.remover);
    this.element = element("div", { class: "card", role: "group" }, header, element("div", {}, this.items), this.port);
    this.items.addEventListener("input", () => this.#fit());
    this.#fit();
  }

  get name() {
    return this.nameBox.value.trim();
  }

  lines() {
    return linesOf(this.items.value);
  }

  /**
   * @param {string} symbol
   * @param {State} to
   * @param {(edge: Edge) => void} open Called when its label is pressed.
   */
  addEdge(symbol, to, open) {
    const press = button(symbol, () => open(edge), { class: "symbol", value: symbol, "data-reads": "symbols" });
    const edge = { symbol, to, button: press, label: element("div", { class: "edge" }, press) };
    this.edges.push(edge);
    this.port.before(edge.label);
    return edge;
  }

  /** @param {(edge: Edge) => boolean} isGone */
  removeEdges(isGone) {
    this.edges.filter(isGone).forEach(({ label }) => label.remove());
    this.edges = this.edges.filter((edge) => !isGone(edge));
  }

  /** Names its controls for a screen reader, after any state has been renamed. */
  describe() {
    const name = `state ${this.name}`;
    this.element.ariaLabel = `State ${this.name}`;
    this.items.ariaLabel = `Items of ${name}`;
    this.grip.ariaLabel = `Move ${name}`;
    this.remover.ariaLabel = this.remover.title = `Remove ${name}`;
    this.port.ariaLabel = `Add an edge from ${name}`;
    for (const { symbol, to, button } of this.edges) button.ariaLabel = button.title = `Edge from ${this.name} on ${symbol} to ${to.name}`;
  }

  #fit() {
    this.items.style.width = `${Math.max(10, ...this.items.value.split("\n").map((line) => line.length)) + 3}ch`;
  }
}
