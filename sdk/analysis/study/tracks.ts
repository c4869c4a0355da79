// The first table of a study, cut into the rows of each channel of each recording.
import { EegDepthError } from "../../errors/error.js";
import { type Rows, rowsByLabel } from "../tables/labels.js";
import { settleAlone } from "./clock-choice.js";
import type { Span } from "./clock-readings.js";
import { listed, matches } from "./names.js";
import { namesOf, type StudyOptions } from "./options.js";
import type { Sheet } from "./sheet.js";
import { inOrder } from "./timing.js";
import type { Warnings } from "./warnings.js";

export interface Track {
  recording: string;
  /** "" where the table names none. */
  channel: string;
  /** In order of time. */
  rows: Rows;
}

export interface Scored {
  sheet: Sheet;
  /** In seconds, good at least for their order. Of an interval, its end. */
  time?: Float64Array;
  /** The same, for whoever needs their true size. Throws if there are none, or if they could be read two ways. */
  settledTime(): Float64Array;
  /** Of the chosen channels. */
  tracks: Track[];
  /** Of every recording. */
  spans: Map<string, Span | undefined>;
}

export function isChosenChannel(channel: string, options: StudyOptions): boolean {
  const patterns = namesOf("channels", options.channels);
  return patterns.length === 0 || patterns.some((pattern) => matches(pattern, channel));
}

export function checkChannels(table: string, known: readonly string[], options: StudyOptions): void {
  const unknown = namesOf("channels", options.channels).find(
    (pattern) => !known.some((name) => matches(pattern, name)),
  );
  if (unknown === undefined) return;
  const message = `${table} has no channel ${JSON.stringify(unknown)}. It has ${listed(known, 40) || "none"}.`;
  throw new EegDepthError("unknown-channel", message);
}

function spanOf(time: Float64Array, rows: Rows, isClock: boolean): Span {
  let from = isClock ? Infinity : 0;
  let to = -Infinity;
  for (const row of rows) {
    if (time[row] < from) from = time[row];
    if (time[row] > to) to = time[row];
  }
  return { from, to, start: isClock ? 0 : undefined };
}

export function scoredOf(sheet: Sheet, options: StudyOptions, warnings: Warnings): Scored {
  warnings.add(...sheet.warnings);
  const parts = Array.from(rowsByLabel(sheet.recording), ([recording, rows]) => ({ recording, rows }));
  const settled = sheet.start && settleAlone(sheet, parts);
  const time = (sheet.kind === "intervals" && settled?.end) || settled?.time;
  const untimed = time?.reduce((count, moment) => count + Number(!Number.isFinite(moment)), 0);
  if (untimed === sheet.rowCount) throw new EegDepthError("insufficient-data", `No row of ${sheet.name} has a time.`);
  if (untimed) {
    warnings.add({ code: "dropped-rows", message: `${sheet.name}: ${untimed} rows have no time, and were dropped.` });
  }
  const tracks = parts.flatMap(({ recording, rows }) =>
    Array.from(rowsByLabel(sheet.channel, rows))
      .filter(([channel]) => isChosenChannel(channel, options))
      .map(([channel, own]) => ({ recording, channel, rows: time ? inOrder(own, time) : own })),
  );
  function settledTime(): Float64Array {
    if (!settled || !time) {
      throw new EegDepthError("invalid-argument", `${sheet.name} has no column of times. Name one with --time-column.`);
    }
    if (settled.doubt) throw settled.doubt;
    warnings.add(...settled.warnings);
    return time;
  }
  return {
    sheet,
    time,
    settledTime,
    tracks: tracks.filter(({ rows }) => rows.length > 0),
    spans: new Map(
      parts.map(({ recording, rows }) => [recording, time && spanOf(time, rows, settled?.isClock === true)]),
    ),
  };
}
