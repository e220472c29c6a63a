// Small helpers for the page. Text goes in as text, never as markup.

/**
 * @typedef {{kind: string, weight: string, number: number, sign: string}} Mark
 * @typedef {{row: string, column: string | null, mark: Mark}} Spot Where the server found a mistake.
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * An element that the page's template is known to have.
 * @template {Element} Type
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => Type} type
 */
export function find(root, selector, type) {
  const found = root.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${selector}`);
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {Record<string, string>} attributes
 */
export function button(text, act, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", act);
  return made;
}

/** Keeps a phone's keyboard from improving on symbols. */
export const VERBATIM = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };

/**
 * A box for several lines, which grows with them.
 * @param {string} label
 * @param {string} text
 * @param {number} fewestRows
 */
export function textBox(label, text, fewestRows) {
  const box = element("textarea", { "aria-label": label, ...VERBATIM }, text);
  const fit = () => (box.rows = Math.max(fewestRows, box.value.split("\n").length));
  box.addEventListener("input", fit);
  fit();
  return box;
}

/**
 * Tells the worksheet of an edit that was not typed.
 * @param {Element} within
 */
export function changed(within) {
  within.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Removes a row or a card, and offers to put it back. */
export class Remover {
  /** @type {(() => void)[]} */
  #undo = [];

  /** @param {() => void} after Called after each change. */
  constructor(after) {
    this.after = after;
    this.button = button("Undo remove", () => this.#change(this.#undo.pop()), { hidden: "" });
  }

  /** @param {HTMLElement} part */
  remove(part) {
    const parent = part.parentElement;
    const index = [...(parent?.children ?? [])].indexOf(part);
    const neighbour = part.nextElementSibling ?? part.previousElementSibling;
    this.#undo.push(() => {
      parent?.insertBefore(part, parent.children[index] ?? null);
      part.querySelector("input")?.focus();
    });
    this.#change(() => part.remove());
    (neighbour?.querySelector("input") ?? this.button).focus();
  }

  /** @param {(() => void) | undefined} change */
  #change(change) {
    change?.();
    this.button.hidden = this.#undo.length === 0;
    this.after();
  }
}

/**
 * The name after `names`' last: 3 after 2, I3 after I2.
 * @param {string[]} names
 */
export function nextName(names) {
  const [, prefix = "", digits] = /^(\D*)(\d{1,9})$/.exec(names.at(-1) ?? "") ?? [];
  let number = digits ? Number(digits) + 1 : names.length;
  while (names.includes(prefix + number)) number++;
  return prefix + number;
}
