// An automaton, built on a canvas. Items come from the palette or the keyboard, and edges are dragged or typed.

import { Pairs, asLines, asPairs, asRecord, asText } from "../../data.js";
import { button, changed, element, nextName, stateName } from "../../dom.js";
import { ItemPalette } from "../palette.js";
import { EdgeDialog } from "./dialog.js";
import { MARGIN } from "./routes.js";
import { Stage } from "./stage.js";
import { State } from "./state.js";

/**
 * @import { Data, Form, MakeEditor, Surroundings } from "../../types.js"
 * @import { Point } from "./routes.js"
 * @import { Edge } from "./state.js"
 *
 * @typedef {{name: string, items: string, edges: [string, string][], at?: Point}} Sketch A state as plain data.
 */

/** From a state to one that is added beside it. */
const STRIDE = 90;

class Canvas {
  /** @type {Sketch[][]} */
  #history = [];
  /** @type {State | undefined} The state that the palette writes in. */
  #chosen;
  #undo = button("Undo", () => this.#goBack(), { "aria-disabled": "true" });

  /**
   * @param {Form} form
   * @param {Sketch[]} sketches
   * @param {Surroundings} surroundings
   */
  constructor(form, sketches, { remember }) {
    this.form = form;
    this.stage = new Stage(() => remember?.(this.stage.states.map(({ name, x, y }) => ({ name, x, y }))));
    this.palette = new ItemPalette(form, () => this.#keep());
    this.dialog = new EdgeDialog(form.labels.map(({ key }) => key));
    const tools = [
      button("Add state", () => this.#edit(() => this.#reveal(this.#addState(this.#nextName(), "", this.#beside(this.#chosen))))),
      button("Tidy", () => (this.#keep(), this.stage.tidy())),
      this.#undo,
      button("−", () => this.stage.zoomBy(1 / 1.15), { "aria-label": "Zoom out" }),
      button("+", () => this.stage.zoomBy(1.15), { "aria-label": "Zoom in" }),
    ];
    const parts = [this.palette.element, element("p", { class: "buttons" }, ...tools), this.stage.element, this.dialog.element];
    this.element = element("div", { class: "canvas flow" }, ...parts);
    this.element.addEventListener("input", () => this.#describe());
    this.#show(sketches);
  }

  /** @returns {Sketch[]} */
  sketches() {
    const name = (/** @type {State} */ state) => stateName(state.name, this.stage.states.indexOf(state));
    return this.stage.states.map((state) => ({
      name: name(state),
      items: state.items.value,
      edges: state.edges.map(({ symbol, to }) => [symbol, name(to)]),
      at: { x: state.x, y: state.y },
    }));
  }

  /** @param {Sketch[]} sketches */
  #show(sketches) {
    this.stage.states.forEach((state) => this.stage.remove(state));
    const states = sketches.map(({ name, items, at }) => this.#addState(name, items, at));
    for (const [index, { edges }] of sketches.entries()) {
      for (const [symbol, to] of edges) this.#addEdge(states[index], symbol, this.#named(to) ?? this.#addState(to, ""));
    }
    this.stage.isUntidy = sketches.some(({ at }) => !at);
    this.#choose(this.stage.states[0] ?? this.#addState("0", ""));
    this.#describe();
  }

  #describe() {
    this.stage.states.forEach((state) => state.describe());
  }

  /** @param {string} name */
  #named(name) {
    return this.stage.states.find((state) => state.name === name);
  }

  #nextName() {
    return nextName(this.stage.states.map(({ name }) => name));
  }

  /** @param {State | undefined} state */
  #beside(state) {
    return state && { x: state.x + state.width + STRIDE, y: state.y };
  }

  /**
   * @param {string} name
   * @param {string} items
   * @param {Point} at
   */
  #addState(name, items, at = { x: 24, y: MARGIN }) {
    const state = Object.assign(new State(name, items, this.form.edges), at);
    this.stage.add(state);
    this.stage.makeMovable(state, () => this.#keep());
    this.stage.makePullable(state, ({ x, y }, target) => this.#askForEdge(state, target, { x: Math.max(8, x), y: Math.max(MARGIN, y - 20) }));
    state.port.addEventListener("click", () => this.#askForEdge(state));
    state.remover.addEventListener("click", () => this.#edit(() => this.#removeState(state)));
    for (const type of ["focusin", "pointerdown"]) state.element.addEventListener(type, () => this.#choose(state));
    return state;
  }

  /** @param {State} state */
  #removeState(state) {
    this.stage.remove(state);
    this.stage.states.forEach((other) => other.removeEdges(({ to }) => to === state));
    this.#choose(this.stage.states.at(-1) ?? this.#addState("0", ""));
    this.#undo.focus();
  }

  /** @type {(from: State, symbol: string, to: State) => Edge} */
  #addEdge = (from, symbol, to) => from.addEdge(symbol, to, (edge) => this.#askForEdge(from, edge.to, undefined, edge));

  /**
   * @param {State} from
   * @param {State} [target] Without it, the edge leads to a new state.
   * @param {Point} [at] Where a new state goes.
   * @param {Edge} [old] The edge that is being changed.
   */
  #askForEdge(from, target, at = this.#beside(from), old) {
    this.dialog.ask(from.name, { symbol: old?.symbol ?? "", to: target?.name ?? this.#nextName() }, ({ symbol, to }) =>
      this.#edit(() => {
        from.removeEdges((edge) => edge === old);
        from.port.focus({ preventScroll: true });
        if (!symbol) return;
        const known = this.#named(to);
        const { to: state } = this.#addEdge(from, symbol, known ?? this.#addState(to, "", at));
        if (!known) this.#reveal(state);
      }),
    );
  }

  /** @param {State} state */
  #choose(state) {
    this.#chosen?.element.classList.remove("chosen");
    this.#chosen = state;
    state.element.classList.add("chosen");
    this.palette.aimAt(state.items);
  }

  /** Brings a new state into view, ready for its items. On a phone, focus would bring up the keyboard.
   * @param {State} state
   */
  #reveal(state) {
    this.stage.draw();
    this.#choose(state);
    if (!matchMedia("(pointer: coarse)").matches) state.items.focus({ preventScroll: true });
    state.element.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** Notes how things stand, for Undo. */
  #keep() {
    this.#history.push(this.sketches());
    this.#undo.ariaDisabled = "false";
  }

  /** @param {() => void} change */
  #edit(change) {
    this.#keep();
    change();
    this.stage.draw();
    changed(this.element);
  }

  #goBack() {
    const [sketches, chosen] = [this.#history.pop(), this.#chosen?.name ?? ""];
    this.#undo.ariaDisabled = `${this.#history.length === 0}`;
    if (!sketches) return;
    this.#show(sketches);
    this.#choose(this.#named(chosen) ?? this.stage.states[0]);
    this.stage.draw();
    changed(this.element);
  }
}

/** @type {MakeEditor} */
export function automatonEditor(form, answer, surroundings) {
  /** @type {({name: string} & Point)[]} */
  const places = Array.isArray(surroundings.recalled) ? surroundings.recalled : [];
  /** @type {(state: [string, Data]) => Sketch} */
  const sketch = ([name, state]) => {
    const [items, edges] = asRecord(state, ["items", "goto"]);
    const place = places.find((place) => place.name === name);
    const at = place && { x: place.x, y: place.y };
    return { name, items: asLines(items), edges: asPairs(edges).map(([symbol, to]) => [symbol, asText(to)]), at };
  };
  const canvas = new Canvas(form, asPairs(answer).map(sketch), surroundings);
  return {
    element: canvas.element,
    read() {
      /** @type {[string, Data][]} */
      const states = canvas.sketches().flatMap(({ name, edges }, index) => {
        const items = canvas.stage.states[index].lines();
        return items.length + edges.length ? [[name, new Pairs([["items", items], ["goto", new Pairs(edges)]])]] : [];
      });
      return states.length ? new Pairs(states) : null;
    },
    locate({ row, column }) {
      const state = canvas.stage.states[canvas.sketches().findIndex(({ name }) => name === row)];
      return state?.edges.find(({ symbol }) => symbol === column)?.label ?? state?.items.parentElement;
    },
  };
}
