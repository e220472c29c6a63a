// The answers that are typed in one box: items, rules, forms, a grammar, or prose.

import { asLines, linesOf } from "../data.js";
import { element, textBox } from "../dom.js";
import { ItemPalette } from "./palette.js";

/** @import { MakeEditor, Reading } from "../types.js" */

/**
 * A list with a member on each line.
 * @param {Reading} reads
 * @returns {(...args: Parameters<MakeEditor>) => {element: HTMLTextAreaElement, read: () => string[] | null}}
 */
export function linesEditor(reads) {
  return ({ id }, answer) => {
    const box = textBox(`Answer to ${id}`, asLines(answer), 4);
    box.dataset.reads = reads;
    return { element: box, read: () => (box.value.trim() ? linesOf(box.value) : null) };
  };
}

/** @type {MakeEditor} */
export function itemsEditor(form, answer, surroundings) {
  const { element: box, read } = linesEditor("item")(form, answer, surroundings);
  const palette = new ItemPalette(form);
  palette.aimAt(box);
  return { element: element("div", { class: "flow" }, palette.element, box), read };
}

/** @type {MakeEditor} */
export function grammarEditor({ id }, answer) {
  const box = textBox(`Answer to ${id}`, asLines(answer), 5);
  return { element: box, read: () => (box.value.trim() ? box.value : null) };
}

/** @type {MakeEditor} */
export function proseEditor({ id }, answer) {
  const box = element("textarea", { class: "prose", "aria-label": `Answer to ${id}`, rows: "6" }, asLines(answer));
  return { element: box, read: () => (box.value.trim() ? box.value : null) };
}
