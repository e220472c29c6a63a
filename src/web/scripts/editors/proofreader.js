// Points at what the grader will not be able to read, as it is typed. Inputs say what they hold in `data-reads`.

import { element, withCode } from "../dom.js";
import { Spelling } from "./spelling.js";

/** @import { Form, Reading } from "../types.js" */

/** In milliseconds: long enough not to complain of a word that is half typed. */
const PAUSE = 700;
const MOST_LISTED = 5;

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
    const doubts = controls("[data-reads]").flatMap((control) => {
      const reads = /** @type {Reading} */ (control.dataset.reads);
      const found = control.value.split("\n").flatMap((line) => spelling.doubt(reads, line) ?? []);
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
