// The inputs for each shape of answer. They only hold what is typed: all marking is the grader's.

import { automatonEditor } from "./cards.js";
import { Literal, Misfit, Pairs, asLines, asRecord, asText, linesOf, parse, stringify } from "../data.js";
import { VERBATIM, button, element, textBox } from "../dom.js";
import { conflictsEditor, edgesEditor, tableEditor, traceEditor, withOthers } from "./tables.js";

/**
 * @import { Data } from "../types.js"
 * @import { Spot } from "../dom.js"
 * @import { Label } from "./grid.js"
 *
 * @typedef {object} Form What the page says of a question.
 * @property {string} id
 * @property {keyof typeof EDITORS} shape
 * @property {Label[]} labels
 * @property {number} terminals How many of a table's labels are ACTION.
 *
 * @typedef {object} Editor
 * @property {HTMLElement} element
 * @property {() => Data} read The answer, or null if there is none.
 * @property {(spot: Spot) => Element | null | undefined} [locate] What to mark for a mistake.
 */

/** @type {(form: Form, answer: Data) => Editor} */
function linesEditor({ id }, answer) {
  const box = textBox(`Answer to ${id}`, asLines(answer), 4);
  return { element: box, read: () => (box.value.trim() ? linesOf(box.value) : null) };
}

let fields = 0;

/**
 * A line of text, or a menu if the label has choices. A loaded value that is none of them joins the menu.
 * @param {Label} label
 * @param {string} value
 */
function field({ choices = [] }, value) {
  const id = `field${fields++}`;
  if (!choices.length) return element("input", { ...VERBATIM, id, value });
  const options = new Map([["", "—"], ...choices]);
  options.set(value, options.get(value) ?? value);
  const menu = element("select", { id }, ...[...options].map(([value, text]) => element("option", { value }, text)));
  menu.value = value;
  return menu;
}

/**
 * A set as a student would type it. Where a comma is a member, it cannot part them.
 * @param {Data} value
 */
function fieldText(value) {
  if (Array.isArray(value) && !value.length) return "{}";
  return asText(value, Array.isArray(value) && value.includes(",") ? " " : ", ");
}

/** @type {(form: Form, answer: Data) => Editor} */
function fieldsEditor(form, answer) {
  const labels = withOthers(form.labels, [answer]);
  const values = asRecord(answer, labels.map(({ key }) => key));
  const controls = labels.map((label, index) => field(label, fieldText(values[index])));
  const rows = controls.flatMap((control, index) => [
    element("label", { for: control.id }, labels[index].title),
    element("div", {}, control),
  ]);
  return {
    element: element("div", { class: "fields" }, ...rows),
    read() {
      /** @type {[string, Data][]} */
      const pairs = controls.flatMap((control, index) => {
        const text = control.value.trim();
        const isVerdict = control instanceof HTMLSelectElement && /^(true|false)$/.test(text);
        return text ? [[labels[index].key, isVerdict ? new Literal(text) : text]] : [];
      });
      return pairs.length ? new Pairs(pairs) : null;
    },
    locate: ({ row }) => controls[labels.findIndex(({ key }) => key === row)]?.parentElement,
  };
}

/**
 * Adds a tick box that answers `[]`, which is not the same as no answer.
 * @param {(form: Form, answer: Data) => Editor} build
 * @param {string} wording
 * @returns {(form: Form, answer: Data) => Editor}
 */
function orEmpty(build, wording) {
  return (form, answer) => {
    const editor = build(form, answer);
    const box = element("input", { type: "checkbox" });
    const whole = element("div", { class: "flow" }, editor.element, element("label", { class: "choice" }, box, ` ${wording}`));
    const update = () => {
      box.disabled = editor.read() !== null;
      box.checked &&= !box.disabled;
    };
    box.checked = Array.isArray(answer) && answer.length === 0;
    editor.element.addEventListener("input", update);
    update();
    return { ...editor, element: whole, read: () => (box.checked ? [] : editor.read()) };
  };
}

/**
 * A loaded answer that the usual inputs cannot show, as it was written.
 * @param {Form} form
 * @param {Data} answer
 * @param {() => void} discard
 * @returns {Editor}
 */
function verbatimEditor({ id }, answer, discard) {
  const box = textBox(`Answer to ${id}`, typeof answer === "string" ? answer : stringify(answer), 4);
  const note = element("p", { class: "notice" }, "This answer has a layout of its own, so it is kept as it was written.");
  const restart = button("Start again with the usual inputs", () => confirm("Discard this answer?") && discard());
  box.style.width = "100%";
  return {
    element: element("div", { class: "flow" }, note, box, element("p", { class: "buttons" }, restart)),
    read() {
      if (!box.value.trim()) return null;
      try {
        return typeof answer === "string" ? box.value : parse(box.value);
      } catch {
        return box.value;
      }
    },
  };
}

const EDITORS = {
  lines: linesEditor,
  items: orEmpty(linesEditor, "The set is empty: []"),
  fields: fieldsEditor,
  automaton: automatonEditor,
  table: tableEditor,
  trace: traceEditor,
  edges: edgesEditor,
  conflicts: orEmpty(conflictsEditor, "There are no conflicts: []"),
};

/**
 * @param {Form} form
 * @param {Data} answer
 * @param {() => void} discard Called when the student gives up an answer that the inputs cannot show.
 * @returns {Editor}
 */
export function editorFor(form, answer, discard) {
  try {
    return EDITORS[form.shape](form, answer);
  } catch (error) {
    if (error instanceof Misfit) return verbatimEditor(form, answer, discard);
    throw error;
  }
}
