// The keyboard. Outside an input every command is one key, and inside one, keys type.

import { element, find } from "../../scripts/dom.js";

/** Each key, its command, and what the help says of it. */
const KEYS = [
  ["Enter", "save", "Save, and go to the next open answer. In the editor, Ctrl+Enter"],
  ["Escape", "leave", "Leave an input"],
  ["e", "edit", "Edit what was understood, from the first doubtful place"],
  ["f", "fromKey", "Start from the key"],
  ["r", "asRead", "Go back to what was read"],
  ["s", "score", "Give a score"],
  ["a", "all", "Give all the points"],
  ["c", "comment", "Comment on this answer"],
  ["w", "write", "Write a reusable comment"],
  ["1–9", "toggle", "Give or take back a reusable comment"],
  ["d", "days", "Go to the whole submission, and say how many days late it is"],
  ["u", "undo", "Undo"],
  ["j", "next", "Next answer"],
  ["k", "previous", "Previous answer"],
  ["n", "nextOpen", "Next open answer"],
  ["l", "nextQuestion", "Next question"],
  ["h", "previousQuestion", "Previous question"],
  ["m", "member", "Show the next student with an equal answer"],
  ["o", "alone", "Mark this student alone"],
  ["/", "find", "Find any student"],
  ["t", "turn", "Turn the photo or the page"],
  ["z", "zoom", "Zoom the original"],
  ["?", "help", "Show these keys"],
];

/** @param {KeyboardEvent} event */
function commandOf({ key, target, ctrlKey, metaKey, altKey, repeat, isComposing, defaultPrevented }) {
  if (!(target instanceof Element) || target.closest("dialog") || isComposing) return undefined;
  // A key that is held down must not settle answers that nobody has seen.
  if (key === "Enter" && (ctrlKey || metaKey || target.matches("body, #panes > section, #mark input"))) return repeat ? undefined : "save";
  if (key === "Escape") return defaultPrevented ? undefined : "leave";
  if (key === "Enter" || ctrlKey || metaKey || altKey || defaultPrevented || target.closest("#answer, input, textarea, select")) return undefined;
  return /^[1-9]$/.test(key) ? "toggle" : KEYS.find(([own]) => own === key)?.[1];
}

/** @param {(command: string, key: string) => void} run Also called for a button with a `data-command`. */
export function listen(run) {
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const command = commandOf(event);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    run(command, event.key);
  };
  // An editor has its own use for Enter, and must not get Ctrl+Enter too.
  addEventListener("keydown", (event) => event.key === "Enter" && press(event), true);
  addEventListener("keydown", press);
  addEventListener("click", ({ target }) => {
    const pressed = target instanceof Element ? target.closest("button") : null;
    if (pressed?.dataset.command) run(pressed.dataset.command, "");
    if (pressed?.hasAttribute("data-close")) pressed.closest("dialog")?.close();
  });
  const rows = KEYS.map(([key, , help]) => element("tr", {}, element("th", { scope: "row" }, element("kbd", {}, key)), element("td", {}, help)));
  find(document, "#keys tbody", HTMLElement).replaceChildren(...rows);
}
