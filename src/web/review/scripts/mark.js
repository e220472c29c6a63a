// What the TA fills in for one answer: the answer itself in the worksheet's editor, a score, and comments.

import { parse, stringify } from "../../scripts/data.js";
import { element, find } from "../../scripts/dom.js";
import { editorFor } from "../../scripts/editors/editor.js";
import { focusDoubt, showUnread } from "../../scripts/editors/proofreader.js";

/** @import { Case, Mark } from "./api.js" */

const place = find(document, "#answer", HTMLElement);

export const inputs = {
  score: find(document, "#score", HTMLInputElement),
  days: find(document, "#days", HTMLInputElement),
  comment: find(document, "#comment", HTMLInputElement),
};

/**
 * A number as people type it. Nothing is `undefined`.
 * @param {string} text
 */
export function numberIn(text) {
  const written = text.trim().replace(",", ".");
  if (written && !/^(\d+\.?\d*|\.\d+)$/.test(written)) throw new Error(`“${text}” is not a number without a sign`);
  return written ? Number(written) : undefined;
}

/** The text with what stands in backticks as code. */
export const prose = (/** @type {string} */ text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));

export class MarkForm {
  /** @type {Case | undefined} */
  #case;
  /** @type {string | undefined} The answer as JSON, once the TA has changed what was read. */
  #answer;
  /** @type {() => import("../../scripts/types.js").Data} */
  #readEditor = () => null;
  /** @type {Set<number>} The ids of the reusable comments. */
  comments = new Set();

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
    place.addEventListener("input", () => this.#retyped(stringify(this.#readEditor())));
    Object.values(inputs).forEach((input) => input.addEventListener("input", changed));
  }

  /**
   * @param {Case} shown
   * @param {Mark} mark
   */
  show(shown, mark) {
    this.#case = shown;
    this.comments = new Set(mark.comments);
    inputs.score.value = `${mark.score ?? ""}`;
    inputs.days.value = `${mark.days_late ?? ""}`;
    inputs.comment.value = mark.comment ?? "";
    find(document, "#retype", HTMLElement).hidden = !shown.form;
    find(document, "#help", HTMLElement).replaceChildren(...prose(shown.form?.help ?? ""));
    this.#answer = mark.answer;
    this.#showAnswer();
  }

  /** @returns {Mark} */
  read() {
    const comments = [...this.comments].sort((one, other) => one - other);
    return {
      answer: this.#answer,
      score: numberIn(inputs.score.value),
      comments: comments.length ? comments : undefined,
      comment: inputs.comment.value.trim() || undefined,
      days_late: numberIn(inputs.days.value),
    };
  }

  /** Whether there is a score that a deduction can come off. */
  get hasScore() {
    return !this.#case?.is_unmarked || this.#answer !== undefined || inputs.score.value.trim() !== "";
  }

  focusEditor() {
    place.querySelector(".stage")?.scrollIntoView({ block: "nearest" });
    if (focusDoubt(place)) return;
    /** @type {HTMLElement | null} */
    const first = place.querySelector("td input, textarea") ?? place.querySelector("input, select");
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  }

  /** @param {string | undefined} answer JSON to put in the editor. With none, it goes back to what was read. */
  replaceAnswer(answer) {
    this.#answer = answer;
    this.#showAnswer();
    inputs.score.value = "";
    this.changed();
  }

  /** @param {string} answer */
  #retyped(answer) {
    this.#answer = answer;
    place.classList.add("retyped");
    this.changed();
  }

  #showAnswer() {
    const { form = null, understood = null } = this.#case ?? {};
    place.classList.toggle("retyped", this.#answer !== undefined);
    if (!form) return place.replaceChildren(element("p", {}, understood ?? ""));
    const editor = editorFor(form, parse(this.#answer ?? understood ?? "null"), () => this.replaceAnswer("null"));
    this.#readEditor = () => editor.read();
    place.replaceChildren(editor.element);
    if (this.#answer === undefined && !form.grammar.terminals.includes("?")) showUnread(editor.element);
  }
}
