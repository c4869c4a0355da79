// What a table says about one recording, for showing beside it.
import type { Warning } from "../../errors/error.js";
import { rearranged } from "../tables/arrays.js";
import { labelAt, type Rows } from "../tables/labels.js";
import type { RecordingFacts, Table, TableColumn } from "../tables/table.js";
import type { StudyOptions } from "./options.js";
import { SecondTables } from "./second-tables.js";
import { type Sheet, sheetsOf } from "./sheet.js";
import { Warnings } from "./warnings.js";

export interface RowsAbout {
  kind: Sheet["kind"];
  /** In the recording's own seconds, and in their order. */
  time?: Float64Array;
  /** As written: a marker ends where it starts. An open end is the next start, or Infinity. */
  end?: Float64Array;
  /** "" for a row that is of every channel. */
  channel: string[];
  /** The values, at these rows. */
  columns: TableColumn[];
  warnings: Warning[];
}

/** Throws if the table has no rows about the recording, or if its times could be read two ways. */
export function rowsAbout(
  table: Table,
  recording: RecordingFacts & { duration: number },
  options: StudyOptions = {},
): RowsAbout {
  const { name, duration, startTime } = recording;
  const cohort = { name, namedByFile: true, spans: new Map([[name, { from: 0, to: duration }]]) };
  const warnings = new Warnings();
  const [sheet] = sheetsOf([table], options, true);
  const seconds = new SecondTables([sheet], cohort, [{ name, startTime }], { untilNext: false, ...options }, warnings);
  const track = { recording: name, channel: "" };
  const course = sheet.start && seconds.courseOf(sheet, track);
  const rows = (course?.rows ?? seconds.rowsAbout(sheet, track)) as Rows;
  return {
    kind: sheet.kind,
    time: course?.time,
    end: course?.end,
    channel: Array.from(rows, (row) => labelAt(sheet.channel, row)),
    columns: sheet.columns.map((column) => rearranged(column, rows)),
    // That a table has other recordings too is no news here.
    warnings: warnings.gathered().filter(({ code }) => code !== "unmatched-recording"),
  };
}
