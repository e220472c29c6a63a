// Small helpers for the page. Text goes in as text, never as markup.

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

/**
 * A row of buttons that is one stop for Tab. The arrow keys move within it.
 * @param {string} label
 * @param {string} look Its class.
 * @param {HTMLElement[]} children
 */
export function toolbar(label, look, children) {
  const bar = element("div", { role: "toolbar", class: look, "aria-label": label }, ...children);
  const buttons = [...bar.querySelectorAll("button")];
  const stopAt = (/** @type {EventTarget | null} */ target) => buttons.forEach((each) => (each.tabIndex = each === target ? 0 : -1));
  bar.addEventListener("focusin", ({ target }) => stopAt(target));
  bar.addEventListener("keydown", (event) => {
    const at = buttons.findIndex((each) => each === event.target);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    buttons[next]?.focus();
  });
  stopAt(buttons[0]);
  return bar;
}

/**
 * A sentence, with what stands in backticks as code.
 * @param {string} sentence
 */
export function withCode(sentence) {
  return sentence.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

/**
 * Scrolls the pane that `part` is in, but not the page, to show it.
 * @param {Element} part
 */
export function showInPane(part) {
  const pane = part.closest(".scroll");
  if (!pane) return;
  const [inner, outer] = [part.getBoundingClientRect(), pane.getBoundingClientRect()];
  const gap = (/** @type {number} */ before, /** @type {number} */ after) => Math.min(before - 24, Math.max(after + 24, 0));
  pane.scrollBy(gap(inner.left - outer.left, inner.right - outer.right), gap(inner.top - outer.top, inner.bottom - outer.bottom));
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

/** Removes a row, and offers to put it back. */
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

/**
 * A state needs a name, even if its box is blank.
 * @param {string} name
 * @param {number} index
 */
export function stateName(name, index) {
  return name || `?${index + 1}`;
}
