// The answers that have a field, a menu or a tick box for each label.

import { Literal, Pairs, asList, asRecord, asText, withOthers } from "../data.js";
import { VERBATIM, element } from "../dom.js";

/** @import { Data, Label, MakeEditor } from "../types.js" */

let fields = 0;

/**
 * A line of text, or a menu if the label has choices. A loaded value that is none of them joins the menu.
 * @param {Label} label
 * @param {string} value
 */
function field({ choices = [], reads }, value) {
  const id = `field${fields++}`;
  if (!choices.length) return element("input", { ...VERBATIM, id, value, ...(reads && { "data-reads": reads }) });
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

/** @type {MakeEditor} */
export function fieldsEditor(form, answer) {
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

/** @type {MakeEditor} */
export function nullableEditor({ id, grammar }, answer) {
  const ticked = asList(answer).map((name) => asText(name));
  const names = [...new Set([...grammar.nonterminals, ...ticked])];
  const boxes = names.map((name) => element("input", { type: "checkbox", ...(ticked.includes(name) && { checked: "" }) }));
  const labels = boxes.map((box, index) => element("label", {}, box, ` ${names[index]}`));
  return {
    element: element("div", { class: "ticks", role: "group", "aria-label": `Answer to ${id}` }, ...labels),
    read: () => (boxes.some((box) => box.checked) ? names.filter((_, index) => boxes[index].checked) : null),
    locate: ({ row }) => labels[names.indexOf(row)],
  };
}
