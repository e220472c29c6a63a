// The inputs for each shape of answer. They only hold what is typed: all marking is the grader's.

import { Misfit, parse, stringify } from "../data.js";
import { button, element, textBox } from "../dom.js";
import { automatonEditor } from "./canvas/automaton.js";
import { fieldsEditor, nullableEditor } from "./fields.js";
import { grammarEditor, itemsEditor, linesEditor, proseEditor } from "./lines.js";
import { proofread } from "./proofreader.js";
import { conflictsEditor, edgesEditor, llTableEditor, tableEditor, traceEditor } from "./tables.js";
import { ambiguityEditor, treeEditor } from "./tree.js";

/** @import { Data, Editor, Form, MakeEditor, Surroundings } from "../types.js" */

/** @type {Record<string, MakeEditor>} By the `shape` of a form. */
const EDITORS = {
  rules: linesEditor("rule"),
  forms: linesEditor("symbols"),
  items: itemsEditor,
  fields: fieldsEditor,
  first: fieldsEditor,
  follow: fieldsEditor,
  nullable: nullableEditor,
  automaton: automatonEditor,
  table: tableEditor,
  "ll-table": llTableEditor,
  trace: traceEditor,
  edges: edgesEditor,
  conflicts: conflictsEditor,
  tree: treeEditor,
  ambiguity: ambiguityEditor,
  grammar: grammarEditor,
  prose: proseEditor,
};

/** The shapes whose `none` is the empty list. */
const LISTS = ["items", "nullable", "conflicts"];

/**
 * Adds a tick box that answers "none", which is not the same as no answer.
 * @param {MakeEditor} make
 * @returns {MakeEditor}
 */
function orNone(make) {
  return (form, answer, surroundings) => {
    const isNone = Array.isArray(answer) ? answer.length === 0 : answer === "none";
    const editor = make(form, isNone ? null : answer, surroundings);
    const box = element("input", { type: "checkbox" });
    const whole = element("div", { class: "flow" }, editor.element, element("label", { class: "choice" }, box, ` ${form.none}`));
    const update = () => {
      box.disabled = editor.read() !== null;
      box.checked &&= !box.disabled;
    };
    box.checked = isNone;
    editor.element.addEventListener("input", update);
    update();
    return { ...editor, element: whole, read: () => (box.checked ? (LISTS.includes(form.shape) ? [] : "none") : editor.read()) };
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

/**
 * @param {Form} form
 * @param {Data} answer
 * @param {() => void} discard Called when the student gives up an answer that the inputs cannot show.
 * @param {Surroundings} surroundings
 * @returns {Editor}
 */
export function editorFor(form, answer, discard, surroundings = {}) {
  const make = form.none ? orNone(EDITORS[form.shape]) : EDITORS[form.shape];
  try {
    const editor = make(form, answer, surroundings);
    return { ...editor, element: proofread(editor.element, form, surroundings.states ?? []) };
  } catch (error) {
    if (error instanceof Misfit) return verbatimEditor(form, answer, discard);
    throw error;
  }
}
