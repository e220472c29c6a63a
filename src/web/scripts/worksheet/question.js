// One question of the worksheet: its answer, its editor, and what stands beside it.

import { changed, find } from "../dom.js";
import { editorFor } from "../editors/editor.js";
import { follow, showBeside } from "./beside.js";
import { Checker } from "./check.js";
import { derivedForm, namesIn } from "./derived.js";
import { Ladder } from "./ladder.js";

/**
 * @import { Data, Editor, Form } from "../types.js"
 * @import { Sources } from "./derived.js"
 *
 * @typedef {object} Sheet What a question needs of the worksheet.
 * @property {(id: string) => Question} question
 * @property {() => string} submission
 * @property {(id: string) => unknown} recall
 * @property {(id: string, value: unknown) => void} remember
 * @property {{check?: string, hint?: string}} addresses
 */

export class Question {
  /** @type {Data} A loaded answer stays just as it was written until it is edited. */
  answer = null;
  /** @type {Editor | undefined} */
  editor;
  /** What the editor was built from, besides the answer. */
  #basis = "";

  /**
   * @param {HTMLElement} section
   * @param {number} index
   * @param {Sheet} sheet
   */
  constructor(section, index, sheet) {
    this.sheet = sheet;
    /** @type {Form} As the page gives it. */
    this.given = JSON.parse(section.dataset.form ?? "");
    /** With what it takes from earlier answers. */
    this.form = this.given;
    /** @type {Sources} */
    this.sources = JSON.parse(section.dataset.sources ?? "");
    this.place = find(section, ".answer", HTMLElement);
    this.pane = find(section, ".beside", HTMLElement);
    const { submission } = sheet;
    // A question that a person marks has no buttons.
    const addresses = section.querySelector(".check") ? sheet.addresses : {};
    this.checker = addresses.check && new Checker(section, index, { address: addresses.check, submission, editor: () => this.editor });
    this.ladder = addresses.hint && new Ladder(section, index, { address: addresses.hint, submission });
    this.place.addEventListener("input", () => (this.answer = this.editor?.read() ?? null));
    for (const type of ["focusin", "input"]) this.place.addEventListener(type, ({ target }) => follow(this.pane, target));
  }

  /** @param {string} id */
  buildsOn(id) {
    return Object.values(this.sources).flat().includes(id);
  }

  /** Shows the answer afresh, after it has been replaced. */
  reset() {
    this.#basis = "";
    this.refresh();
    if (this.ladder) this.ladder.reset();
  }

  /** Brings the editor and the pane beside it up to date with the answers that this one builds on. */
  refresh() {
    const { question, recall, remember } = this.sheet;
    const beside = this.sources.beside.map(question);
    showBeside(this.pane, beside);
    const { id } = (this.form = derivedForm(this.given, this.sources, (id) => question(id).answer));
    const states = beside.filter(({ form }) => ["automaton", "table"].includes(form.shape)).flatMap(({ answer }) => namesIn(answer));
    const basis = JSON.stringify([this.form, states]);
    if (basis === this.#basis) return;
    this.#basis = basis;
    const discard = () => {
      this.answer = null;
      this.reset();
      changed(this.place);
    };
    this.editor = editorFor(this.form, this.answer, discard, { states, recalled: recall(id), remember: (value) => remember(id, value) });
    this.place.replaceChildren(this.editor.element);
    if (this.checker) this.checker.reset();
  }
}
