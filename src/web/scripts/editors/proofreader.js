// Points at what the grader will not be able to read, as it is typed. Inputs say what they hold in `data-reads`.

import { element, withCode } from "../dom.js";
import { Spelling } from "./spelling.js";

/** @import { Form, Reading } from "../types.js" */

/** In milliseconds: long enough not to complain of a word that is half typed. */
const PAUSE = 700;
const MOST_LISTED = 5;
/** In the grader's reading of an answer, this stands for a line or a member that it could not read. */
const GAP = /(?<=^|\s)\?(?=,|$)/m;

/**
 * What is amiss with text that the grader failed to read, for as long as it is unchanged.
 * @param {HTMLInputElement} control
 */
function unread({ value, dataset }) {
  if (dataset.unread === undefined) return [];
  if (GAP.test(value)) return ["`?` stands for text that could not be read. Type what the original has."];
  return value === dataset.unread ? [`\`${value}\` could not be read.`] : [];
}

/**
 * `inputs` with a list of their doubtful texts below them, which is kept up to date.
 * @param {HTMLElement} inputs
 * @param {Form} form
 * @param {string[]} states The names of states in other answers.
 */
export function proofread(inputs, form, states) {
  const list = element("ul", { class: "doubts" });
  const whole = element("div", {}, inputs, element("div", { role: "status" }, list));
  const controls = (/** @type {string} */ selector) => /** @type {HTMLInputElement[]} */ ([...whole.querySelectorAll(selector)]);

  function update() {
    const spelling = new Spelling(form, [...states, ...controls(".state-name").map(({ value }) => value.trim())]);
    const doubts = controls("[data-reads], [data-unread]").flatMap((control) => {
      const reads = /** @type {Reading} */ (control.dataset.reads);
      const isChecked = reads && !(control.dataset.unread && GAP.test(control.value));
      const misspelt = isChecked ? control.value.split("\n").flatMap((line) => spelling.doubt(reads, line) ?? []) : [];
      const found = misspelt.length ? misspelt : unread(control);
      control.classList.toggle("doubtful", found.length > 0);
      return found.map((doubt) => `${control.ariaLabel ?? control.labels?.[0]?.textContent}: ${doubt}`);
    });
    if (doubts.length > MOST_LISTED) doubts.splice(MOST_LISTED, Infinity, `And ${doubts.length - MOST_LISTED} more.`);
    // A screen reader speaks every change, so an unchanged list is left alone.
    if (list.dataset.said === doubts.join("\n")) return;
    list.dataset.said = doubts.join("\n");
    list.replaceChildren(...doubts.map((doubt) => element("li", {}, ...withCode(doubt))));
  }

  let timer = 0;
  whole.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE);
  });
  whole.addEventListener("proofread", update);
  update();
  return whole;
}

/**
 * Whether an editor holds doubtful text at this moment, without waiting for a pause.
 * @param {HTMLElement} editor
 */
export function hasDoubts(editor) {
  editor.dispatchEvent(new Event("proofread"));
  return editor.querySelector(".doubtful") !== null;
}

/**
 * In an editor that holds the grader's reading, points at what it could not read. The grader puts `? ` before such a
 * cell, which is no part of the student's text.
 * @param {HTMLElement} editor
 */
export function showUnread(editor) {
  for (const control of /** @type {NodeListOf<HTMLInputElement>} */ (editor.querySelectorAll("input, textarea"))) {
    const isCell = control instanceof HTMLInputElement && control.value.startsWith("? ");
    if (isCell) control.value = control.value.slice(2);
    if (isCell || GAP.test(control.value)) control.dataset.unread = control.value;
  }
  editor.dispatchEvent(new Event("proofread"));
}

/**
 * Selects the first doubtful text, and tells whether there is any. What the grader could not read comes first.
 * @param {HTMLElement} place
 */
export function focusDoubt(place) {
  /** @type {HTMLElement | null} */
  const control = place.querySelector(".doubtful[data-unread]") ?? place.querySelector(".doubtful");
  control?.focus();
  if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement) {
    const gap = control.value.search(GAP);
    if (gap >= 0) control.setSelectionRange(gap, gap + 1);
    else if (control instanceof HTMLInputElement) control.select();
  }
  return control !== null;
}
