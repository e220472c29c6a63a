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

/**
 * The grid's column for each cell of `row`, if it is a row of headings; -1 for one that numbers the steps.
 * @param {string[]} row
 * @param {string[]} titles
 */
function headings(row, titles) {
  const columns = row.map((cell, index) => {
    if (titles.includes(cell)) return titles.indexOf(cell);
    // Letter case tells symbols apart, but not words.
    const word = titles.findIndex((title) => title.length > 1 && title.toLowerCase() === cell.toLowerCase());
    if (word >= 0) return word;
    if (index > 0 || !/^(|#|step|no\.?)$/i.test(cell)) return undefined;
    return titles[0] === "State" ? 0 : -1;
  });
  const known = columns.filter((column) => column !== undefined);
  return row.length > 1 && new Set(known).size === row.length ? known : undefined;
}

/**
 * Pasted rows, each as pairs of a column and its text: under their headings, or else from the column `start`.
 * @param {string} text
 * @param {string[]} titles The grid's headings.
 * @param {number} start
 * @returns {[number, string][][]}
 */
export function pastedRows(text, titles, start) {
  const isBanner = (/** @type {string[]} */ row) => /^(state)?action(goto)?$/i.test(row.join(""));
  const rows = cellsOf(text);
  if (rows.length > 1 && isBanner(rows[0])) rows.shift();
  const columns = headings(rows[0], titles);
  return rows.slice(columns ? 1 : 0).map((row) =>
    row.flatMap((cell, index) => {
      const column = columns ? (columns[index] ?? titles.length) : start + index;
      return column < 0 || (column >= titles.length && !cell) ? [] : [[column, cell]];
    }),
  );
}
