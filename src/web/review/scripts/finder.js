// The dialog that finds any student, for a regrade request.

import { button, element, find } from "../../scripts/dom.js";

const dialog = find(document, "#finder", HTMLDialogElement);
const input = find(dialog, "input", HTMLInputElement);
const MOST_SHOWN = 8;

/** @param {string} text Its words, in lower case and without accents. */
const wordsOf = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().split(/[\s,()]+/);

/**
 * A gradebook may have the family name first, so the words of a name match in any order.
 * @param {string[]} students
 * @param {(student: number) => void} open Enter opens the first match.
 */
export function findStudent(students, open) {
  const matches = () => {
    const wanted = input.value.trim().toLowerCase();
    const found = [...students.keys()].filter((student) => wordsOf(wanted).every((word) => wordsOf(students[student]).join("").includes(word)));
    /** @param {number} student */
    const hasId = (student) => Number(students[student].toLowerCase().split(" (")[0] === wanted);
    return found.sort((one, other) => hasId(other) - hasId(one)).slice(0, MOST_SHOWN);
  };
  /** @param {number | undefined} student */
  const choose = (student) => {
    dialog.close();
    if (student !== undefined) open(student);
  };
  const list = () => {
    const items = matches().map((student) => element("li", {}, button(students[student], () => choose(student))));
    find(dialog, "ul", HTMLElement).replaceChildren(...(items.length ? items : [element("li", {}, "Nobody has that id or name.")]));
  };
  input.value = "";
  input.oninput = list;
  find(dialog, "form", HTMLFormElement).onsubmit = () => choose(matches().at(0));
  list();
  dialog.showModal();
}
