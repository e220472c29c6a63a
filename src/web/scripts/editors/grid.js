// A table of inputs, with rows that can be added and removed, keyboard movement, and paste.

import { Remover, VERBATIM, button, changed, element, nextName, stateName } from "../dom.js";
import { pastedRows } from "./paste.js";

/**
 * @import { Label } from "../types.js"
 *
 * @typedef {object} Plan
 * @property {string} name What the grid is called, to a screen reader.
 * @property {string} noun What a row is called.
 * @property {Label[]} columns
 * @property {"states" | "nonterminals" | "numbers"} heads Whether a row starts with a name, or after its number.
 * @property {(name: string) => string[]} [suggestions] What the cells of the row with this name may hold.
 * @property {[string, number][]} [groups] Headings above the columns, each with how many it spans.
 * @property {number} fewestRows The same for every exercise, so that it tells nothing of the answer.
 */

let lists = 0;

/** @param {string[]} values What an input offers as it is typed in. */
function datalist(values) {
  const options = values.map((value) => element("option", { value }));
  return options.length ? element("datalist", { id: `choices${lists++}` }, ...options) : undefined;
}

export class Grid {
  #body = element("tbody");
  #notice = element("span", { class: "quiet", role: "status" });
  #remover = new Remover(() => this.#changed());
  /** @type {(HTMLDataListElement | undefined)[]} */
  #suggestions;

  /**
   * @param {Plan} plan
   * @param {string[][]} rows
   */
  constructor(plan, rows) {
    this.plan = plan;
    this.#suggestions = plan.columns.map(({ choices = [] }) => datalist(choices.map(([value]) => value)));
    const look = plan.heads === "numbers" ? "grid editable wide" : "grid editable";
    const table = element("table", { class: look, "aria-label": plan.name }, this.#head(), this.#body);
    const add = button(`Add ${plan.noun}`, () => this.#insert(this.#body.rows.length));
    this.element = element(
      "div",
      { class: "flow" },
      element("div", { class: "scroll" }, table, ...this.#suggestions.filter((list) => list !== undefined)),
      element("p", { class: "buttons" }, add, this.#remover.button, this.#notice),
    );
    rows.forEach((texts) => this.#add(texts));
    while (this.#body.rows.length < plan.fewestRows) this.#add();
    this.#label();
    this.#body.addEventListener("keydown", (event) => this.#move(event));
    this.#body.addEventListener("input", ({ target }) => target instanceof Element && target.closest("th") && this.#label());
    this.#body.addEventListener("paste", (event) => this.#paste(event));
  }

  texts() {
    return [...this.#body.rows].map((_, row) => this.#inputs(row).map((input) => input.value.trim()));
  }

  /**
   * The cell at a row and a column, or with no column the row's first.
   * @param {number} row
   * @param {number} [column]
   */
  cell(row, column) {
    return column === undefined ? this.#body.rows[row]?.cells[0] : this.#inputs(row)[column]?.parentElement;
  }

  /** @param {number} row */
  #inputs(row) {
    return [...(this.#body.rows[row]?.querySelectorAll("input") ?? [])];
  }

  #head() {
    const { columns, groups, heads, noun } = this.plan;
    const titles = columns.map(({ title }, index) =>
      element("th", { scope: "col", class: heads !== "numbers" && index > 0 ? "symbol" : "" }, title),
    );
    if (heads === "numbers") titles.unshift(element("th", { scope: "col" }, noun === "step" ? "Step" : "No."));
    const head = element("thead", {}, element("tr", {}, ...titles, element("td")));
    if (groups) {
      const spans = groups.filter(([, span]) => span > 0);
      titles[0].rowSpan = 2;
      const banner = spans.map(([title, span]) => element("th", { scope: "colgroup", colspan: `${span}` }, title));
      head.prepend(element("tr", {}, titles[0], ...banner, element("td")));
    }
    return head;
  }

  /** @param {string[]} [texts] */
  #add(texts, at = this.#body.rows.length) {
    const { columns, heads } = this.plan;
    texts ??= heads === "states" ? [nextName(this.texts().map(([name]) => name))] : [];
    const row = this.#body.insertRow(at);
    if (heads === "numbers") row.append(element("th", { scope: "row" }, element("span")));
    const offered = datalist(this.plan.suggestions?.(texts[0] ?? "") ?? []);
    for (const [index, { width, reads }] of columns.entries()) {
      const input = element("input", { ...VERBATIM, value: texts[index] ?? "", style: `--least: ${width ?? 4}` });
      const isName = heads !== "numbers" && index === 0;
      const list = isName ? undefined : (offered ?? this.#suggestions[index]);
      if (list) input.setAttribute("list", list.id);
      if (reads) input.dataset.reads = reads;
      if (isName && heads === "states") input.className = "state-name";
      row.append(isName ? element("th", { scope: "row" }, input) : element("td", {}, input));
    }
    // The arrow keys reach a row's buttons, so that Tab goes straight from cell to cell.
    const tool = { class: "tool", tabindex: "-1" };
    const insert = button("+", () => this.#insert(row.sectionRowIndex + 1), tool);
    row.append(element("td", { class: "tools" }, insert, button("×", () => this.#remover.remove(row), tool), offered ?? ""));
  }

  /** @param {number} at */
  #insert(at) {
    this.#add(undefined, at);
    this.#changed();
    this.#inputs(at)[this.plan.heads === "states" ? 1 : 0]?.focus();
  }

  #changed() {
    this.#label();
    changed(this.element);
  }

  #label() {
    const { columns, heads, name, noun } = this.plan;
    for (const [index, row] of [...this.#body.rows].entries()) {
      // A row that has a name goes by it, as it does in the feedback.
      const place = `${noun} ${heads === "numbers" ? index + 1 : stateName(this.#inputs(index)[0].value.trim(), index)}`;
      row.querySelector("th > span")?.replaceChildren(`${index + 1}`);
      this.#inputs(index).forEach((input, column) => (input.ariaLabel = `${name}, ${place}, ${columns[column].title}`));
      const [insert, remove] = row.querySelectorAll("button");
      insert.title = insert.ariaLabel = `Insert below ${place}`;
      remove.title = remove.ariaLabel = `Remove ${place}`;
    }
  }

  /** @param {number} row */
  #controls(row) {
    return [...this.#inputs(row), ...(this.#body.rows[row]?.querySelectorAll("button") ?? [])];
  }

  /**
   * The row and the column of the control in which `event` happened.
   * @param {Event} event
   */
  #place({ target }) {
    const row = (target instanceof Element ? target.closest("tr")?.sectionRowIndex : undefined) ?? -1;
    return [row, this.#controls(row).findIndex((control) => control === target)];
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const [row, column] = this.#place(event);
    if (column < 0 || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    const input = this.#inputs(row).at(column);
    if (event.key === "Enter" && input && (event.shiftKey || row + 1 === this.#body.rows.length)) {
      event.preventDefault();
      return this.#insert(row + 1);
    }
    // Left and right move the caret first, and leave the cell only from its ends.
    /** @type {Record<string, false | undefined | [number, number]>} */
    const moves = {
      Enter: input && [row + 1, column],
      ArrowDown: [row + 1, column],
      ArrowUp: [row - 1, column],
      ArrowLeft: (!input || input.selectionStart === 0) && [row, column - 1],
      ArrowRight: (!input || input.selectionEnd === input.value.length) && [row, column + 1],
    };
    const move = !event.shiftKey && moves[event.key];
    const next = move && this.#controls(move[0])[move[1]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    if (next instanceof HTMLInputElement) next.select();
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/\t|[\r\n]./.test(text)) return;
    event.preventDefault();
    const [top, start] = this.#place(event);
    const rows = pastedRows(text, this.plan.columns.map(({ title }) => title), start);
    this.#notice.textContent = typeof rows === "string" ? `Nothing was pasted: ${rows}.` : "";
    if (typeof rows === "string") return;
    for (const [index, cells] of rows.entries()) {
      if (top + index === this.#body.rows.length) this.#add();
      const inputs = this.#inputs(top + index);
      for (const [column, cell] of cells) inputs[column].value = cell;
    }
    this.#changed();
  }
}
