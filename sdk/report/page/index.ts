// The script of an archive's index: it sorts and filters the table, which is complete without it.
import { button, element } from "../charts/dom.js";
import "./index.css";

const table = document.querySelector<HTMLTableElement>("#recordings table");
const rows = [...(table?.tBodies[0].rows ?? [])];
const headers = [...(table?.rows[0].cells ?? [])];
const collator = new Intl.Collator(undefined, { numeric: true });

/** Figures fall from the largest at first, and names rise. Rows without the figure always come last. */
function sortBy(header: HTMLTableCellElement): void {
  const cells = rows.map((row) => row.cells[header.cellIndex]);
  const isFigure = cells.some((cell) => cell.querySelector("data"));
  const rising = header.ariaSort ? header.ariaSort === "descending" : !isFigure;
  const sign = rising ? 1 : -1;
  const keyed = cells.map((cell, place) => {
    const value = sign * Number.parseFloat(cell.querySelector("data")?.value ?? "");
    return { row: rows[place], text: cell.textContent, value: Number.isNaN(value) ? Number.MAX_VALUE : value };
  });
  keyed.sort((a, b) => (isFigure ? a.value - b.value : sign * collator.compare(a.text, b.text)));
  for (const other of headers) other.ariaSort = null;
  header.ariaSort = rising ? "ascending" : "descending";
  for (const { row } of keyed) table?.tBodies[0].append(row);
}

// A narrow screen shows each row as a card, whose figures need their titles.
for (const cell of rows.flatMap((row) => [...row.cells])) cell.dataset.title = headers[cell.cellIndex].textContent;
for (const header of headers) header.replaceChildren(button(header.textContent, "Sort", () => sortBy(header)));

const filter = element("input", { type: "search", placeholder: "Find a recording", ariaLabel: "Find a recording" });
filter.oninput = () => {
  for (const row of rows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(filter.value.toLowerCase());
};
if (table) document.querySelector("header")?.append(filter);
