// A parse tree: choose a node and press a rule to give it children, or type the brackets. The text is the answer.

import { Misfit, Pairs, asLines, asList, asRecord } from "../data.js";
import { button, changed, element, textBox, toolbar } from "../dom.js";
import { bare, ruleText } from "./rules.js";

/**
 * @import { Data, Form, MakeEditor, Rule } from "../types.js"
 * @typedef {{label: string, children: Node[]}} Node
 */

/**
 * The tree that `[S a [B b]]` stands for. Any other notation is left to the grader.
 * @param {string} text
 * @returns {Node | undefined}
 */
function parsed(text) {
  /** @type {Node[]} The nodes whose brackets are open, below one that holds the root. */
  const open = [{ label: "", children: [] }];
  for (const [, opener, word] of text.matchAll(/(\[\s*)?('\S+?'(?=[\s\]]|$)|[^\s[\]]+|[[\]])/g)) {
    const node = { label: bare(word), children: [] };
    if (word === "[" || (word === "]" && (opener || open.length === 1))) return undefined;
    if (word === "]") open.pop();
    else open[open.length - 1].children.push(node);
    if (opener) open.push(node);
  }
  return open.length === 1 && open[0].children.length === 1 ? open[0].children[0] : undefined;
}

/**
 * @param {Node} node
 * @returns {string}
 */
function written({ label, children }) {
  const name = /[[\]]/.test(label) ? `'${label}'` : label;
  return children.length ? `[${name} ${children.map(written).join(" ")}]` : name;
}

/** @type {(node: Node) => Node[]} */
const preorder = (node) => [node, ...node.children.flatMap(preorder)];

class TreeBuilder {
  #picture = element("div", { class: "scroll" });
  #leaves = element("span", { class: "quiet", role: "status" });
  /** @type {string[]} */
  #history = [];
  /** The place of the chosen node in preorder. */
  #chosen = 0;

  /**
   * @param {string} name
   * @param {Form} form
   * @param {Data} answer
   */
  constructor(name, { grammar }, answer) {
    this.name = name;
    this.grammar = grammar;
    this.box = textBox(name, asLines(answer), 1);
    this.box.placeholder = "[X p [Y q]]";
    this.box.classList.add("brackets");
    this.box.addEventListener("input", () => this.#draw());
    const rules = grammar.rules.filter(({ head }) => grammar.nonterminals.includes(bare(head)));
    const choice = (/** @type {Rule} */ rule) => button(ruleText(rule).replace("->", "→"), () => this.#expand(rule), { class: "symbol" });
    this.choices = rules.map((rule) => ({ head: bare(rule.head), choice: choice(rule) }));
    const palette = toolbar(`Rules for the chosen node of ${name}`, "palette", this.choices.map(({ choice }) => choice));
    const tools = [button("Remove its children", () => this.#expand()), button("Undo", () => this.#undo()), this.#leaves];
    this.element = element("div", { class: "flow" }, palette, this.#picture, element("p", { class: "buttons" }, ...tools), this.box);
    this.#draw();
  }

  #root() {
    return parsed(this.box.value.trim() || written({ label: this.grammar.nonterminals[0] ?? "", children: [] }));
  }

  /** @param {Node} node */
  #isNonterminal({ label }) {
    return this.grammar.nonterminals.includes(label);
  }

  /** @param {Rule} [rule] Without it, the chosen node loses its children. */
  #expand(rule) {
    const root = this.#root();
    const node = root && preorder(root)[this.#chosen];
    if (!root || !node || (rule && bare(rule.head) !== node.label)) return;
    const labels = !rule ? [] : rule.body.length ? rule.body.map(bare) : ["ε"];
    node.children = labels.map((label) => ({ label, children: [] }));
    const next = preorder(root).findIndex((other) => this.#isNonterminal(other) && !other.children.length);
    if (rule && next >= 0) this.#chosen = next;
    this.#history.push(this.box.value);
    this.box.value = root.children.length ? written(root) : "";
    changed(this.box);
  }

  #undo() {
    this.box.value = this.#history.pop() ?? this.box.value;
    changed(this.box);
  }

  #draw() {
    const root = this.#root();
    const nodes = root ? preorder(root) : [];
    if (!nodes[this.#chosen]) this.#chosen = 0;
    for (const { head, choice } of this.choices) choice.ariaDisabled = `${head !== nodes[this.#chosen]?.label}`;
    const leaves = nodes.filter(({ label, children }) => !children.length && label !== "ε").map(({ label }) => label);
    this.#leaves.textContent = root ? `Leaves: ${leaves.join(" ") || "ε"}` : "The text is not one tree in brackets, so it is not drawn.";
    /** @type {(node: Node) => HTMLElement} */
    const branch = (node) => {
      const choose = () => {
        this.#chosen = nodes.indexOf(node);
        this.#draw();
        /** @type {HTMLElement | null} */ (this.#picture.querySelector("[aria-pressed=true]"))?.focus();
      };
      const pressed = { "aria-pressed": `${node === nodes[this.#chosen]}`, class: "symbol" };
      const label = this.#isNonterminal(node) ? button(node.label, choose, pressed) : element("span", { class: "symbol" }, node.label);
      return element("li", {}, label, ...(node.children.length ? [element("ul", {}, ...node.children.map(branch))] : []));
    };
    this.#picture.replaceChildren(...(root ? [element("ul", { class: "branches", "aria-label": `${this.name}, drawn` }, branch(root))] : []));
  }
}

/** @type {MakeEditor} */
export function treeEditor(form, answer) {
  const { element, box } = new TreeBuilder(`Answer to ${form.id}`, form, answer);
  return { element, read: () => box.value.trim() || null };
}

/** @type {MakeEditor} */
export function ambiguityEditor(form, answer) {
  const trees = asList(asRecord(answer, ["trees"])[0]);
  if (trees.length > 2) throw new Misfit();
  const builders = ["First tree", "Second tree"].map((title, index) => new TreeBuilder(`${title} of ${form.id}`, form, trees[index] ?? null));
  const titled = builders.map((builder) => element("div", { class: "flow" }, element("h3", {}, builder.name), builder.element));
  return {
    element: element("div", { class: "pair" }, ...titled),
    read() {
      const texts = builders.map(({ box }) => box.value.trim()).filter(Boolean);
      return texts.length ? new Pairs([["trees", texts]]) : null;
    },
  };
}
