// Sorts the table of a survey by the column whose heading is pressed.

for (const [column, heading] of [...document.querySelectorAll("thead th")].entries()) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  button.addEventListener("click", () => {
    const sense = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of document.querySelectorAll("thead th")) other.ariaSort = null;
    heading.ariaSort = sense > 0 ? "ascending" : "descending";
    const body = /** @type {HTMLTableSectionElement} */ (document.querySelector("tbody"));
    /** @type {(row: HTMLTableRowElement) => string} */
    const key = (row) => row.cells[column].textContent ?? "";
    const order = new Intl.Collator("en", { numeric: true });
    body.append(...[...body.rows].sort((left, right) => sense * order.compare(key(left), key(right))));
  });
}
