// The dialog that finds any student, for a regrade request.

import { button, element, find } from "../../scripts/dom.js";

const dialog = find(document, "#finder", HTMLDialogElement);
const input = find(dialog, "input", HTMLInputElement);
const MOST_SHOWN = 8;

/**
 * @param {string[]} students
 * @param {(student: number) => void} open Enter opens the first match.
 */
export function findStudent(students, open) {
  const matches = () => {
    const wanted = input.value.trim().toLowerCase();
    const found = [...students.keys()].filter((student) => students[student].toLowerCase().includes(wanted));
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
