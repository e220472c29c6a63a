// A question's Hint button. Each press tells more of the next step: its rule, its place, and the step worked out.

import { element, find } from "../dom.js";
import { ask } from "./server.js";

/** What the button offers after each number of rungs. */
const OFFERS = ["Hint", "Tell me where", "Work this step out"];

export class Ladder {
  /** @type {string[]} The rungs for the step at hand, as HTML in which the server has escaped all text. */
  #rungs = [];
  #climbed = 0;

  /**
   * @param {HTMLElement} section
   * @param {number} index The question's place in the exercise.
   * @param {{address: string, submission: () => string}} sheet
   */
  constructor(section, index, sheet) {
    this.index = index;
    this.sheet = sheet;
    this.button = find(section, ".hint", HTMLElement);
    this.panel = find(section, ".rungs", HTMLElement);
    this.button.addEventListener("click", () => this.#climb());
    // The rungs stay in view while the student follows them.
    section.addEventListener("input", () => this.#offer(0));
  }

  reset() {
    [this.#rungs, this.#climbed] = [[], 0];
    this.panel.replaceChildren();
    this.#offer(0);
  }

  /** @param {number} climbed */
  #offer(climbed) {
    this.button.textContent = OFFERS[climbed < this.#rungs.length ? climbed : 0];
  }

  async #climb() {
    /** @type {{rungs: string[]} | Error} */
    const reply = await ask(this.sheet.address, { question: this.index }, this.sheet.submission());
    if (reply instanceof Error) return this.panel.replaceChildren(element("li", { class: "notice warning" }, reply.message));
    const isSameStep = reply.rungs.join() === this.#rungs.join();
    this.#rungs = reply.rungs;
    this.#climbed = Math.min(isSameStep ? this.#climbed + 1 : 1, this.#rungs.length);
    this.panel.innerHTML = this.#rungs.slice(0, this.#climbed).join("");
    this.#offer(this.#climbed);
  }
}
