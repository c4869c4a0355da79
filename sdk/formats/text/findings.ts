// Collects what the pass over a text recording meets beside its samples, and words it.
import type { Warning } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import type { TextFile } from "./blocks.js";
import type { Layout } from "./layout.js";
import { createMarks } from "./marks.js";
import type { Vendor } from "./profiles/profile.js";
import { lineOf, type Place } from "./row-index.js";
import type { RowEvents } from "./rows.js";
import { ambiguousCell, quoted } from "./values.js";

/** Up to this many empty rows together are layout. More are samples that are missing. */
const MOST_SPACING = 3;

interface Tally extends Place {
  count: number;
  column: number;
  cell: string;
}

const times = (count: number, what: string): string => `${count} ${what}${count === 1 ? "" : "s"}`;

export function createFindings(file: TextFile, { columns }: Layout, vendor?: Vendor) {
  const tallies: Partial<Record<"text" | "ambiguous" | "overfull" | "prose", Tally>> = {};
  const marks = createMarks();
  const headers: { row: number; cells: readonly string[] }[] = [];
  let firstProseRow = Infinity;
  /** Stretches of empty rows, by the row that follows them. The last may still grow. */
  const blanks: { row: number; count: number }[] = [];
  let spacings = 0;

  function empty(row: number): void {
    const last = blanks.at(-1);
    if (last?.row === row) last.count++;
    else if (last && last.count <= MOST_SPACING) {
      spacings += last.row > 0 ? last.count : 0;
      Object.assign(last, { row, count: 1 });
    } else blanks.push({ row, count: 1 });
  }

  function events(offset: number, firstRow: number): RowEvents {
    function tally(kind: keyof typeof tallies, at: number, column = 0, cell = ""): void {
      tallies[kind] ??= { offset, at, column, cell, count: 0 };
      tallies[kind].count++;
    }
    return {
      empty: (row) => empty(firstRow + row),
      aside(row, cells, at) {
        const event = vendor?.eventIn?.(cells);
        if (event !== undefined) marks.add(firstRow + row, event);
        else if (vendor?.isHeader?.(cells)) checkLimit(file, "variables", headers.push({ row: firstRow + row, cells }));
        else if (cells[0] !== columns[0].name && firstRow + row > 0) {
          tally("prose", at, 0, cells.find(Boolean));
          firstProseRow = Math.min(firstProseRow, firstRow + row);
        }
      },
      remark: (row, cell) => marks.add(firstRow + row, vendor?.eventIn?.([cell]) ?? ""),
      unreadable: (column, cell, why, at) => tally(why, at, column, cell),
      overfull: (at) => tally("overfull", at),
    };
  }

  /** Throws where a cell could be read in two ways. */
  async function warnings(rowCount: number): Promise<Warning[]> {
    const { text, ambiguous, overfull, prose } = tallies;
    if (ambiguous)
      throw ambiguousCell(file.name, await lineOf(file, ambiguous), columns[ambiguous.column], ambiguous.cell);
    const found: Warning[] = [];
    if (text) {
      const message = `Taken as missing: ${times(text.count, "cell")} with text for a value, first ${quoted(text.cell)} on line ${await lineOf(file, text)}.`;
      found.push({ code: "unreadable-cells", message });
    }
    if (overfull) {
      const message = `Taken as missing: ${times(overfull.count, "row")} with more cells than the table has columns, first on line ${await lineOf(file, overfull)}.`;
      found.push({ code: "overfull-rows", message });
    }
    if (prose && firstProseRow < rowCount) {
      const message = `Passed over: ${times(prose.count, "line")} of text among the samples, first ${quoted(prose.cell)} on line ${await lineOf(file, prose)}.`;
      found.push({ code: "unreadable-rows", message });
    }
    return found;
  }

  /** The empty rows that stand for samples, in a file that has no time column to tell. */
  function pausesAmong(rowCount: number): { pauses: { stored: number; length: number }[]; warnings: Warning[] } {
    const inner = blanks.filter(({ row }) => row < rowCount);
    const pauses = inner
      .filter(({ count }) => count > MOST_SPACING)
      .map(({ row, count }) => ({ stored: row, length: count }));
    const skipped = inner.reduce(
      (sum, { row, count }) => sum + (row > 0 && count <= MOST_SPACING ? count : 0),
      spacings,
    );
    const message = `Passed over: ${times(skipped, "empty row")} among the samples. Write NaN for a sample that is missing.`;
    return { pauses, warnings: skipped > 0 && skipped < rowCount - 1 ? [{ code: "empty-rows", message }] : [] };
  }

  const proseCount = (): number => tallies.prose?.count ?? 0;

  return { events, warnings, pausesAmong, proseCount, marks, headers };
}
