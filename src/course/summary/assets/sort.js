// Sorts the table of students by the column whose heading is pressed.

const headings = [...document.querySelectorAll("#students thead th")];
const body = /** @type {HTMLTableSectionElement} */ (document.querySelector("#students tbody"));
const words = new Intl.Collator(undefined, { numeric: true });

/** @type {(one: string, other: string) => number} */
const compare = (one, other) => Number(one) - Number(other) || words.compare(one, other);

headings.forEach((heading, column) =>
  heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const keyed = [...body.rows].map((row) => ({ row, key: row.cells[column].textContent?.trim() ?? "" }));
    keyed.sort((one, other) => sign * compare(one.key, other.key));
    keyed.forEach(({ row }) => body.append(row));
    headings.forEach((each) => (each.ariaSort = null));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
  }),
);
