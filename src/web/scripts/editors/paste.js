// Cells copied from a spreadsheet.

/**
 * Rows on lines and tabs between cells. A cell that holds either stands in quotes.
 * @param {string} text
 */
function cellsOf(text) {
  /** @type {string[][]} */
  const rows = [[]];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n");
  for (const [, quoted, plain, end] of lines.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/gy)) {
    const isEscaped = quoted !== undefined && /["\t\n]/.test(quoted);
    const cell = isEscaped ? quoted.replaceAll('""', '"').replace(/\s*[\t\n]\s*/g, "; ") : (plain ?? `"${quoted}"`);
    rows[rows.length - 1].push(cell.trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** Other usual headings for a column, in lower case. */
const ALIASES = [["$", "#", "eof", "$end"], ["input", "remaining input"], ["state", "states"]];

/**
 * The grid's column for a heading: -1 for one that numbers the steps, and none for one that the grid lacks.
 * @param {string} heading
 * @param {number} index
 * @param {string[]} titles
 */
function columnOf(heading, index, titles) {
  if (titles.includes(heading)) return titles.indexOf(heading);
  if (index === 0 && /^(|#|step|no\.?)$/i.test(heading)) return ["State", "Nonterminal"].includes(titles[0]) ? 0 : -1;
  // Letter case tells symbols apart, but not words.
  const word = heading.toLowerCase();
  const spellings = ALIASES.find((group) => group.includes(word)) ?? (word.length > 1 ? [word] : []);
  const column = titles.findIndex((title) => spellings.includes(title.toLowerCase()));
  return column < 0 ? undefined : column;
}

/**
 * Pasted rows, each as pairs of a column and its text: under their headings, or else from the column `start`.
 * If they do not fit, the reason.
 * @param {string} text
 * @param {string[]} titles The grid's headings.
 * @param {number} start
 * @returns {[number, string][][] | string}
 */
export function pastedRows(text, titles, start) {
  const isBanner = (/** @type {string[]} */ row) => /^(state)?action(goto)?$/i.test(row.join(""));
  const rows = cellsOf(text);
  if (rows.length > 1 && isBanner(rows[0])) rows.shift();
  const named = rows[0].map((cell, index) => columnOf(cell, index, titles));
  const known = new Set(named.filter((column, index) => column !== undefined && rows[0][index]));
  const isHeader = known.size * 2 >= rows[0].filter(Boolean).length && known.size > (named.includes(undefined) ? 1 : 0);
  const body = rows.slice(isHeader ? 1 : 0);
  const place = (/** @type {number} */ index) => (isHeader ? named[index] : start + index) ?? titles.length;
  const stray = body.flatMap((row) => row.flatMap((cell, index) => (cell && place(index) >= titles.length ? [index] : [])));
  if (stray.length && isHeader) return `this grid has no column “${rows[0][stray[0]] ?? ""}”`;
  if (stray.length) return "it has too many columns to start in this cell";
  const fits = (/** @type {[number, string]} */ [column]) => column >= 0 && column < titles.length;
  return body.map((row) => row.map((cell, index) => /** @type {[number, string]} */ ([place(index), cell])).filter(fits));
}
