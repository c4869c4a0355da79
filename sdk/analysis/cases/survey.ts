// A first look at a study's tables: which recordings, channels and columns they hold.
import { insufficient } from "../statistics/samples.js";
import type { Span } from "../study/clock-readings.js";
import type { Cohort } from "../study/cohort.js";
import { columnsFor, type StudyOptions } from "../study/options.js";
import { fileNamer, nameOfMany, namesRecordings, type Sheet, sheetOf } from "../study/sheet.js";
import { scoredOf } from "../study/tracks.js";
import { Warnings } from "../study/warnings.js";
import { type Heading, headingsOf, type Table, type TableOptions } from "../tables/table.js";
import { type CaseInput, type Cutting, isStored, piecesOf } from "./pieces.js";

export interface Survey {
  cohort: Cohort;
  /** Of values, in any of the tables. */
  columns: Heading[];
  /** Those that place a row. */
  keys: Heading[];
  /** Of each recording. */
  channels: Map<string, Set<string>>;
  /** The inputs that hold rows in time, and how each may be cut. */
  timed: Map<CaseInput, Cutting["cut"]>;
  /** The annotations of recordings. */
  others: Table[];
  /** The other tables that have no rows in time. */
  ignored: string[];
  sheetOf(table: Table): Sheet;
}

export const holdsSamples = (sheet: Sheet): boolean => sheet.kind === "samples" && sheet.rowCount > 0;

/** Without the cells. A column that holds text anywhere is one of text. */
function noteHeadings(known: Map<string, Heading>, columns: readonly Heading[]): void {
  for (const { name, label, unit, numeric, isClock } of columns) {
    if (known.get(name)?.numeric !== false) known.set(name, { name, label, unit, numeric, isClock });
  }
}

function widest(a: Span | undefined, b: Span): Span {
  return { ...b, from: Math.min(a?.from ?? Infinity, b.from), to: Math.max(a?.to ?? -Infinity, b.to) };
}

export async function surveyOf(
  inputs: readonly CaseInput[],
  options: StudyOptions,
  reading: TableOptions,
): Promise<Survey> {
  const nameOf = fileNamer(inputs);
  const columns = new Map<string, Heading>();
  const keys = new Map<string, Heading>();
  const survey: Survey = {
    cohort: { name: nameOfMany(inputs), namedByFile: false, spans: new Map() },
    columns: [],
    keys: [],
    channels: new Map(),
    timed: new Map(),
    others: [],
    ignored: [],
    sheetOf(table) {
      const recording = namesRecordings(table.columns, options.recording)?.name;
      return sheetOf(table, nameOf(table.name), { ...options, recording }, false);
    },
  };
  const { spans } = survey.cohort;
  function note(recording: string, channels: readonly string[], span: Span): void {
    spans.set(recording, widest(spans.get(recording), span));
    survey.channels.set(recording, new Set([...(survey.channels.get(recording) ?? []), ...channels]));
  }

  const keep = columnsFor([], { ...options, where: [] });
  for (const input of inputs) {
    const holds = isStored(input) ? input.holds : undefined;
    const seen = new Set<string>();
    for await (const table of piecesOf(
      input,
      { ...reading, keep },
      { ...options, cut: holds ? "head" : "recordings" },
    )) {
      const sheet = survey.sheetOf(table);
      if (sheet.kind !== "samples" && table.recording) survey.others.push(table);
      else if (sheet.kind !== "samples") survey.ignored.push(table.name);
      if (!holdsSamples(sheet)) continue;
      noteHeadings(columns, headingsOf(sheet));
      noteHeadings(keys, sheet.keys);
      survey.cohort.namedByFile ||= sheet.namedByFile;
      const scored = scoredOf(sheet, { ...options, channels: [] }, new Warnings());
      scored.settledTime();
      if (!survey.timed.has(input)) survey.timed.set(input, "recordings");
      for (const { recording, channel } of scored.tracks) {
        const span = scored.spans.get(recording) as Span;
        note(recording, holds?.channels ?? [channel], { ...span, to: holds?.duration ?? span.to });
        const key = JSON.stringify([recording, channel]);
        if (seen.has(key)) survey.timed.set(input, "never");
        seen.add(key);
      }
    }
  }
  if (spans.size === 0) {
    const advice = "Give tables of scores; score recordings first, and name a column of times with --time-column.";
    throw insufficient(`${survey.cohort.name} has no rows in time. ${advice}`);
  }
  return { ...survey, columns: [...columns.values()], keys: [...keys.values()] };
}
