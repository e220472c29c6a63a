// A question's Check button: asks the server, and shows what it says.

import { element, find } from "../dom.js";
import { ask } from "./server.js";

/**
 * @import { Editor, Mark, Spot } from "../types.js"
 *
 * @typedef {object} Checked
 * @property {string} feedback HTML, in which the server has escaped all text.
 * @property {string} summary
 * @property {Spot[]} spots
 * @property {boolean} has_answers
 * @property {string} total
 */

/**
 * @param {Element} place
 * @param {Mark} mark
 * @param {string} finding The id of the mistake's message.
 */
function showMark(place, mark, finding) {
  const signs = [...place.querySelectorAll(":scope > .sign")];
  if (signs.some((sign) => sign.textContent === mark.sign)) return;
  // A charged mistake sets the colour of a place that has several.
  if (mark.weight !== "carried") place.classList.remove("carried");
  if (mark.weight !== "carried" || !signs.length) place.classList.add("flawed", mark.kind, mark.weight);
  place.append(element("a", { class: `sign ${mark.weight}`, href: `#${finding}`, tabindex: "-1" }, mark.sign));
  const input = place.querySelector(":scope > :is(input, select, textarea)");
  input?.setAttribute("aria-invalid", "true");
  input?.setAttribute("aria-describedby", `${input.getAttribute("aria-describedby") ?? ""} ${finding}`.trim());
}

/** @param {Element} place */
function clearMark(place) {
  place.classList.remove("flawed", "missing", "extra", "wrong", "charged", "carried", "unreadable");
  for (const sign of place.querySelectorAll(":scope > .sign")) sign.remove();
  for (const input of place.querySelectorAll(":scope > [aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
}

export class Checker {
  /** Counts edits and checks, so that a reply that comes after either is known to be late. */
  #turn = 0;

  /**
   * @param {HTMLElement} section
   * @param {number} index The question's place in the exercise.
   * @param {{address: string, submission: () => string, editor: () => Editor | undefined}} sheet
   */
  constructor(section, index, sheet) {
    this.section = section;
    this.index = index;
    this.sheet = sheet;
    this.panel = find(section, ".feedback", HTMLElement);
    this.offer = find(section, "p:has(> .reveal)", HTMLElement);
    find(section, ".check", HTMLElement).addEventListener("click", () => this.#check(false));
    find(section, ".reveal", HTMLElement).addEventListener("click", () => this.#check(true));
    section.addEventListener("input", ({ target }) => {
      this.#turn++;
      this.panel.classList.add("stale");
      this.offer.hidden = true;
      const place = target instanceof Element && target.closest(".flawed");
      if (place) clearMark(place);
    });
  }

  reset() {
    this.#turn++;
    this.panel.hidden = this.offer.hidden = true;
    this.panel.classList.remove("stale", "placed");
    find(this.section, ".answer", HTMLElement).querySelectorAll(".flawed").forEach(clearMark);
  }

  /** @param {boolean} answers Whether to ask for the right values, and not only for hints. */
  async #check(answers) {
    const turn = ++this.#turn;
    /** @type {Checked | Error} */
    const reply = await ask(this.sheet.address, { question: this.index, answers }, this.sheet.submission());
    if (turn !== this.#turn) return;
    if (answers) find(this.section, ".check", HTMLElement).focus({ preventScroll: true });
    this.reset();
    this.panel.hidden = false;
    find(this.section, ".spoken", HTMLElement).textContent = reply instanceof Error ? reply.message : reply.summary;
    if (reply instanceof Error) this.panel.replaceChildren(element("p", { class: "notice warning" }, reply.message));
    else this.#show(reply, answers);
  }

  /**
   * @param {Checked} checked
   * @param {boolean} answers
   */
  #show({ feedback, spots, has_answers, total }, answers) {
    this.panel.innerHTML = feedback;
    this.offer.hidden = !has_answers;
    const places = spots.map((spot) => this.sheet.editor()?.locate?.(spot));
    spots.forEach(({ mark }, at) => places[at] && showMark(places[at], mark, `q${this.index}-${mark.number}`));
    // A copy of the grid is of use only if it shows what the student's own cannot.
    this.panel.classList.toggle("placed", !answers && places.every(Boolean));
    find(document, "#total", HTMLElement).hidden = false;
    find(document, "#total strong", HTMLElement).textContent = total;
  }
}
