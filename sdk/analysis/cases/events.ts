// When a named event happened in each recording: from rows of labels, or from a column of its own.
import { EegDepthError } from "../../errors/error.js";
import { secondsPer } from "../../formats/text/names.js";
import { apartText } from "../study/join.js";
import { listed, matches } from "../study/names.js";
import type { Sheet } from "../study/sheet.js";
import { stampsOf } from "../study/time-columns.js";
import type { Track } from "../study/tracks.js";
import { labelAt } from "../tables/labels.js";
import { findColumn, type Table, type TableColumn } from "../tables/table.js";
import type { CaseStream } from "./case-stream.js";

/** An event's label, and seconds after it. Without a label, seconds from the recording's start. */
export interface Moment {
  label: string;
  offset: number;
}

export function parseMoment(text: string): Moment {
  const [, label = "", sign, size, unit = ""] =
    /^(?:(.*?)\s*([+-]))?\s*(\d+(?:\.\d+)?)\s*([a-z]+)$/is.exec(text.trim()) ?? [];
  const scale = secondsPer(unit);
  return scale ? { label, offset: (sign === "-" ? -1 : 1) * Number(size) * scale } : { label: text.trim(), offset: 0 };
}

const textColumns = ({ columns }: Pick<Table, "columns">): TableColumn[] => columns.filter(({ numeric }) => !numeric);

/** Numbers serve as labels only where there is no text. */
const labelColumns = (table: Pick<Table, "columns">): readonly TableColumn[] =>
  textColumns(table).length > 0
    ? textColumns(table)
    : table.columns.filter(({ name }) => /event|label|code|mark/i.test(name));

const columnsWith = (table: Pick<Table, "columns">, label: string): TableColumn[] =>
  labelColumns(table).filter((column) => column.labels().names.some((text) => matches(label, text)));

export const tellsOfEvent = (table: Table, label: string): boolean =>
  findColumn(table, label) !== undefined || columnsWith(table, label).length > 0;

interface Source {
  sheet: Sheet;
  isEvent(row: number): boolean;
}

function sourcesOf({ eventSheets, seconds, options }: CaseStream, label: string): Source[] {
  const sheets = [...eventSheets, ...seconds.sheets];
  const timed = sheets.filter(({ start }) => start);
  const inRows = timed.flatMap((sheet) =>
    columnsWith(sheet, label).map((column) => {
      const labels = column.labels();
      return { sheet, isEvent: (row: number) => matches(label, labelAt(labels, row)) };
    }),
  );
  if (inRows.length > 0) return inRows;
  const inColumns = sheets.flatMap((sheet) => {
    const column = findColumn({ name: sheet.name, columns: [...sheet.columns, ...sheet.keys] }, label);
    if (!column) return [];
    const own = { name: `${sheet.name} (${column.name})`, kind: "samples", start: stampsOf(column, options) } as const;
    return { sheet: { ...sheet, ...own, end: undefined, duration: undefined }, isEvent: () => true };
  });
  if (inColumns.length > 0) return inColumns;
  const known = new Set([
    ...timed.flatMap(labelColumns).flatMap((column) => column.labels().names),
    ...sheets.flatMap((sheet) =>
      sheet.start ? [] : sheet.columns.filter(({ numeric }) => numeric).map(({ name }) => name),
    ),
  ]);
  known.delete("");
  const there =
    known.size > 0
      ? `There are ${listed(known, 30)}.`
      : "Give a table of events, or recordings with annotations, with --events.";
  throw new EegDepthError("invalid-argument", `There is no event ${JSON.stringify(label)}. ${there}`);
}

/** Gives the times of an event in a recording, earliest first. Throws at once if no table knows the event. */
export function eventTimes(stream: CaseStream, label: string): (track: Omit<Track, "rows">) => number[] {
  const { seconds } = stream;
  const sources = sourcesOf(stream, label);
  return (track) => {
    const { from = -Infinity, to = Infinity } = seconds.cohort.spans.get(track.recording) ?? {};
    for (const { sheet, isEvent } of sources) {
      const course = seconds.courseOf(sheet, track);
      if (!course) continue;
      const times = Array.from(course.time).filter((_, i) => isEvent(course.rows[i]));
      if (times.length === 0) continue;
      // An event may well lie outside its recording, but not all of its table.
      const isMet = course.time[0] <= to && (course.time.at(-1) as number) >= from - (to - from);
      const apart = isMet ? undefined : apartText(Float64Array.of(from, to), course);
      seconds.noteOutcome(sheet, track, { conflicts: 0, isMet, apart });
      return [...new Set(times)];
    }
    return [];
  };
}
