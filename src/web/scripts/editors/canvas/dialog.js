// The dialog that asks for an edge's symbol and target. It offers every symbol alike.

import { VERBATIM, button, element } from "../../dom.js";

/** @typedef {{symbol: string, to: string}} Reply An empty symbol removes the edge. */

export class EdgeDialog {
  #title = element("h3");
  #symbol = element("input", { ...VERBATIM, size: "6" });
  #target = element("input", { ...VERBATIM, size: "6" });
  #remove = button("Remove the edge", () => this.#finish(""));
  /** @type {(reply: Reply) => void} */
  #reply = () => {};

  /** @param {string[]} symbols */
  constructor(symbols) {
    const choices = symbols.map((symbol) => button(symbol, () => this.#finish(symbol), { class: "symbol" }));
    const accept = () => (this.#symbol.value.trim() ? this.#finish(this.#symbol.value.trim()) : this.#symbol.focus());
    this.element = element(
      "dialog",
      { class: "flow", "aria-label": "Edge" },
      this.#title,
      element("p", { class: "buttons" }, element("label", {}, "On ", this.#symbol), element("label", {}, "To state ", this.#target)),
      element("p", { class: "buttons", role: "group", "aria-label": "Symbols" }, ...choices),
      element("p", { class: "buttons" }, button("OK", accept, { class: "primary" }), this.#remove, button("Cancel", () => this.element.close())),
    );
    // Nothing in here is an edit of the answer until it is accepted.
    this.element.addEventListener("input", (event) => event.stopPropagation());
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      accept();
    });
  }

  /**
   * @param {string} from
   * @param {Reply} edge As it is now, with an empty symbol if it is new.
   * @param {(reply: Reply) => void} reply Not called if the dialog is cancelled.
   */
  ask(from, { symbol, to }, reply) {
    this.#title.textContent = `Edge from state ${from}`;
    [this.#symbol.value, this.#target.value, this.#reply] = [symbol, to, reply];
    this.#remove.hidden = !symbol;
    this.element.showModal();
    // A phone would cover the symbols with its keyboard.
    if (matchMedia("(pointer: coarse)").matches) this.#symbol.blur();
    else this.#symbol.select();
  }

  /** @param {string} symbol */
  #finish(symbol) {
    if (symbol && !this.#target.value.trim()) return this.#target.focus();
    this.element.close();
    this.#reply({ symbol, to: this.#target.value.trim() });
  }
}
