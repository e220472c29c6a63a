// The grammar's rules with a button in each gap. A press writes the item that has its dot there, or takes it out.
// Every gap of every rule is offered alike, so the palette tells nothing of the answer.

import { linesOf } from "../data.js";
import { button, changed, element, toolbar } from "../dom.js";
import { ruleText } from "./rules.js";

/** @import { Form, Rule } from "../types.js" */

/**
 * An item in one spelling, whatever its spaces, arrow, dot and brackets.
 * @param {string} item
 */
function squeezed(item) {
  return item.replace(/^\[(.*)\]$/, "$1").replace("→", "->").replace(/[·•]/, ".").replace(/\s|ε/g, "");
}

export class ItemPalette {
  /** @type {{core: string, gap: HTMLButtonElement}[]} */
  #gaps = [];
  /** @type {HTMLButtonElement[]} */
  #lookaheads = [];
  /** @type {HTMLTextAreaElement | undefined} */
  #box;
  #refresh = () => this.#gaps.forEach(({ core, gap }) => (gap.ariaPressed = `${this.#lineOf(core) >= 0}`));

  /**
   * @param {Form} form
   * @param {() => void} [beforeEdit]
   */
  constructor({ id, grammar, lookaheads }, beforeEdit) {
    this.beforeEdit = beforeEdit;
    const rules = toolbar(`Items to put in ${id}`, "palette", grammar.rules.map((rule) => this.#rule(rule)));
    this.element = element("div", { class: "flow" }, rules);
    if (lookaheads) {
      this.#lookaheads = grammar.terminals.map((terminal) => {
        const flip = () => (toggle.ariaPressed = `${toggle.ariaPressed !== "true"}`);
        const value = /^[,/.|;{}[\]]$/.test(terminal) ? `'${terminal}'` : terminal;
        const toggle = button(terminal, flip, { class: "symbol", "aria-pressed": "false", value });
        return toggle;
      });
      const title = "Lookaheads of the next item";
      this.element.prepend(toolbar(title, "palette", [element("span", { class: "quiet" }, `${title}:`), ...this.#lookaheads]));
    }
  }

  /** @param {HTMLTextAreaElement | undefined} box Where items go from now on. */
  aimAt(box) {
    this.#box?.removeEventListener("input", this.#refresh);
    this.#box = box;
    box?.addEventListener("input", this.#refresh);
    this.#refresh();
  }

  /** @param {Rule} rule */
  #rule(rule) {
    const { head, body } = rule;
    const parts = [...body, ""].flatMap((symbol, dot) => {
      const core = [head, "->", ...body.slice(0, dot), ".", ...body.slice(dot)].join(" ");
      const gap = button("•", () => this.#toggle(core), { class: "gap", "aria-label": core, title: core });
      this.#gaps.push({ core, gap });
      return [gap, symbol];
    });
    return element("span", { class: "rule", role: "group", "aria-label": ruleText(rule) }, `${head} →`, ...parts);
  }

  /** @param {string} core */
  #lineOf(core) {
    const lines = linesOf(this.#box?.value ?? "").map(squeezed);
    const hasLookaheads = (/** @type {string} */ line) => this.#lookaheads.length > 0 && line.startsWith(`${squeezed(core)},`);
    return lines.findIndex((line) => line === squeezed(core) || hasLookaheads(line));
  }

  /** @param {string} core */
  #toggle(core) {
    if (!this.#box) return;
    this.beforeEdit?.();
    const chosen = this.#lookaheads.filter((toggle) => toggle.ariaPressed === "true").map((toggle) => toggle.value);
    const item = chosen.length ? `${core}, ${chosen.join("/")}` : core;
    const [lines, at] = [linesOf(this.#box.value), this.#lineOf(core)];
    if (at < 0) lines.push(item);
    else if (squeezed(lines[at]) === squeezed(item)) lines.splice(at, 1);
    else lines[at] = item;
    this.#box.value = lines.join("\n");
    changed(this.#box);
  }
}
