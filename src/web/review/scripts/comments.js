// The reusable comments of a question, and the dialog in which one is written.

import { button, element, find } from "../../scripts/dom.js";
import { numberIn } from "./mark.js";

/** @import { Comment } from "./api.js" */

const dialog = find(document, "#writer", HTMLDialogElement);
const form = find(dialog, "form", HTMLFormElement);
const text = find(form, "[name=text]", HTMLInputElement);
const deduction = find(form, "[name=deduction]", HTMLInputElement);

/**
 * @param {Comment[]} comments
 * @param {Set<number>} chosen
 * @param {{toggle: (index: number) => void, edit: (comment: Comment) => void}} actions
 */
export function drawComments(comments, chosen, { toggle, edit }) {
  const items = comments.map((comment, index) => {
    const choose = button("", () => toggle(index), { "aria-pressed": `${chosen.has(comment.id)}`, title: comment.text });
    const key = index < 9 ? element("kbd", { "aria-hidden": "true" }, `${index + 1}`) : "";
    choose.append(key, " ", element("strong", {}, comment.deduction ? `−${comment.deduction} ` : ""), comment.text);
    return element("li", {}, choose, button("Change", () => edit(comment), { "aria-label": `Change “${comment.text}”` }));
  });
  const list = find(document, "#comments", HTMLElement);
  const focused = [...list.querySelectorAll("button")].findIndex((each) => each === document.activeElement);
  list.replaceChildren(...items);
  list.querySelectorAll("button")[focused]?.focus();
}

/**
 * @param {Comment | undefined} comment The one to change. With none, a new one is written.
 * @param {(text: string, deduction: number) => void} save
 */
export function writeComment(comment, save) {
  text.value = comment?.text ?? "";
  deduction.value = `${comment?.deduction || ""}`;
  find(form, ".quiet", HTMLElement).textContent = comment
    ? `This changes it for the ${comment.uses === 1 ? "one student who has" : `${comment.uses} students who have`} it.`
    : "You can give it to any answer to this question.";
  form.onsubmit = () => save(text.value, numberIn(deduction.value) ?? 0);
  dialog.showModal();
}
