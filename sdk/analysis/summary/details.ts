// What tables of one row a recording say: an age, a group, an outcome.
import { EegDepthError } from "../../errors/error.js";
import type { CaseStream } from "../cases/case-stream.js";
import { isAboutAny } from "../study/cohort.js";
import { cellsOf } from "../study/join.js";
import type { Sheet } from "../study/sheet.js";
import type { Track } from "../study/tracks.js";
import { rearranged } from "../tables/arrays.js";
import { rowsByLabel } from "../tables/labels.js";
import type { TableColumn } from "../tables/table.js";

export type OutputColumns = Record<string, Float64Array | string[]>;

/** A date of surgery or a time of admission does not make a table of patients one of intervals. */
const holdsDetails = (sheet: Sheet): boolean =>
  sheet.kind === "recordings" || rowsByLabel(sheet.recording).size === sheet.rowCount;

/** The column at one row for each track. */
export function detailOf(
  { seconds }: CaseStream,
  sheet: Sheet,
  column: TableColumn,
  tracks: readonly Omit<Track, "rows">[],
) {
  // Compared as text, so that "> 89" among ages stops nothing.
  const cells = cellsOf({ ...column, numeric: false });
  const rows = Int32Array.from(tracks, (track) => {
    const row = seconds.rowOfRecording(sheet, track, cells);
    if (row !== undefined) return row;
    const message = `${sheet.name} has several values of ${column.name} for ${track.recording}, where one is needed.`;
    throw new EegDepthError("ambiguous", message);
  });
  return rearranged(column, rows);
}

/** Numbers stay numbers, unless they are names such as 007. */
function cellsFor(column: TableColumn): Float64Array | string[] {
  const isName = (text: string): boolean => /^0\d|^\d{16}/.test(text);
  if (!column.numeric || column.isClock || column.labels().names.some(isName)) return column.texts();
  try {
    return column.numbers();
  } catch {
    return column.texts();
  }
}

/** A name that is taken gets a number. */
export function detailColumns(
  stream: CaseStream,
  tracks: readonly Omit<Track, "rows">[],
  taken: readonly string[],
): OutputColumns {
  const columns = new Map<string, OutputColumns[string]>();
  const all = stream.seconds.sheets.filter(holdsDetails);
  // A workbook may have a sheet of notes. A lone table about nobody is an error, which the join names.
  const matched = all.filter((sheet) => !sheet.namedByFile || isAboutAny(stream.seconds.cohort, sheet));
  for (const sheet of all.filter((each) => matched.length > 0 && !matched.includes(each))) {
    stream.warnings.addAbout(sheet.name, "unused-table", "Left out, as naming no recording:");
  }
  for (const sheet of matched.length > 0 ? matched : all) {
    for (const column of [...sheet.times, ...sheet.columns]) {
      let name = column.name;
      for (let copy = 2; taken.includes(name) || columns.has(name); copy++) name = `${column.name}_${copy}`;
      columns.set(name, cellsFor(detailOf(stream, sheet, column, tracks)));
    }
  }
  return Object.fromEntries(columns);
}
