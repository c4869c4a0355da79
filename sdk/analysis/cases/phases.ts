// The phases of each recording, from a table of intervals or from between two events.
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { firstWhere } from "../../formats/runs.js";
import { nameKey } from "../../formats/text/names.js";
import { isMissing } from "../../formats/text/numbers.js";
import { isAboutAny } from "../study/cohort.js";
import { demandColumn } from "../study/columns.js";
import { apartText, SLACK } from "../study/join.js";
import { labelKey, listed, tidy } from "../study/names.js";
import { namesOf } from "../study/options.js";
import type { Sheet } from "../study/sheet.js";
import type { Track } from "../study/tracks.js";
import { joinRowLists, type Rows } from "../tables/labels.js";
import type { TableColumn } from "../tables/table.js";
import type { CaseStream } from "./case-stream.js";
import { eventTimes, type Moment, parseMoment } from "./events.js";

/** In seconds. It has its end, and not its start. */
export type Interval = [start: number, end: number];

/** The intervals of each phase, in order of time and apart from each other. */
export type Phases = Map<string, Interval[]>;

type Finder = (track: Omit<Track, "rows">) => [phase: string, Interval][];

export const WHOLE = "all";

const PHASE_NAMES = ["phase", "stage", "period", "label", "state", "condition", "event", "name"];

function phaseColumnOf(sheet: Sheet, given?: string): TableColumn {
  if (given !== undefined) return demandColumn([sheet], given, "--phase-column").column;
  const named = PHASE_NAMES.flatMap((word) => sheet.columns.filter(({ name }) => nameKey(name) === word));
  const texts = sheet.columns.filter(({ numeric }) => !numeric);
  const column = named[0] ?? [texts, sheet.columns].find(({ length }) => length === 1)?.[0];
  if (column) return column;
  const has = listed(sheet.columns.map(({ name }) => name)) || "only times";
  throw new EegDepthError(
    "invalid-argument",
    `${sheet.name} has no column "phase". It has ${has}. Name one with --phase-column.`,
  );
}

/** A table without names of recordings, and not called after one, is a protocol that all of them followed. */
function shareIfUnnamed({ seconds, warnings }: CaseStream, sheet: Sheet): void {
  if (!sheet.namedByFile || sheet.recording.names.length > 1 || isAboutAny(seconds.cohort, sheet)) return;
  const starts = sheet.start?.seconds ?? [];
  if (sheet.start?.forms || new Set(starts).size < starts.length) return;
  seconds.shareAmongAll(sheet);
  warnings.add({
    code: "shared-phases",
    message: `${sheet.name} names no recording, so its phases are taken for every one.`,
  });
}

function fromTable(stream: CaseStream, sheet: Sheet): Finder {
  const { seconds } = stream;
  const { names, codes } = phaseColumnOf(sheet, stream.options.phaseColumn).labels();
  const spellings = new Map(names.toReversed().map((name) => [labelKey(name), tidy(name)]));
  const phases = names.map((name) =>
    isMissing(name) && labelKey(name) !== "none" ? undefined : spellings.get(labelKey(name)),
  );
  shareIfUnnamed(stream, sheet);
  stream.warnings.add(...seconds.cautions(sheet));
  return (track) => {
    const course = seconds.courseOf(sheet, track);
    if (!course) return [];
    const { rows, time, end = time.map((_, i) => time[i + 1] ?? Infinity) } = course;
    const { from = -Infinity, to = Infinity } = seconds.cohort.spans.get(track.recording) ?? {};
    const isMet = time.some((start, i) => start < to && end[i] > from);
    const apart = isMet || rows.length === 0 ? undefined : apartText(Float64Array.of(from, to), course);
    seconds.noteOutcome(sheet, track, { conflicts: 0, isMet, apart });
    return Array.from(rows, (row, i) => [phases[codes[row]], [time[i], end[i]]]).filter(
      (found): found is [string, Interval] =>
        found[0] !== undefined && (found[1] as Interval)[1] > (found[1] as Interval)[0],
    );
  };
}

export function parseBetween(text: string): { name: string; from: Moment; to: Moment } {
  const [, name, from, to] = /^(?:([^=]*)=)?(.*?)\.\.(?!\.)(.*)$/s.exec(text) ?? [];
  if (from === undefined)
    throw invalid("between (--between)", "two events, as induction..incision or NAME=FROM..TO", text);
  return { name: name?.trim() || `${from.trim()}..${to.trim()}`, from: parseMoment(from), to: parseMoment(to) };
}

/** Each time that the first event happens opens the phase, and the next time of the second closes it. */
function fromEvents(stream: CaseStream, text: string): Finder {
  const { name, from, to } = parseBetween(text);
  const opening = from.label ? eventTimes(stream, from.label) : () => [from.offset === 0 ? -Infinity : 0];
  const closing = to.label ? eventTimes(stream, to.label) : undefined;
  const isSameEvent = labelKey(from.label) === labelKey(to.label) && to.offset > from.offset;
  return (track) => {
    const ends = closing?.(track);
    const found = opening(track).flatMap((start): [string, Interval][] => {
      const last =
        to.offset > 0 ? 0 : to.offset < 0 ? (stream.seconds.cohort.spans.get(track.recording)?.to ?? NaN) : Infinity;
      const end = ends ? ends.find((moment) => moment > start || (isSameEvent && moment === start)) : last;
      const interval: Interval = [start + from.offset, (end ?? NaN) + to.offset];
      return interval[1] > interval[0] ? [[name, interval]] : [];
    });
    if (found.length === 0)
      stream.warnings.addAbout(
        track.recording,
        "no-phase",
        `No ${from.label || "start"} is followed by ${to.label || "an end"} in`,
      );
    return found;
  };
}

function merged(intervals: readonly Interval[]): Interval[] {
  const apart: Interval[] = [];
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = apart.at(-1);
    if (last && start <= last[1] + SLACK) last[1] = Math.max(last[1], end);
    else apart.push([start, end]);
  }
  return apart;
}

/** Undefined where no phases were asked for. */
export function phaseFinder(stream: CaseStream): ((track: Omit<Track, "rows">) => Phases) | undefined {
  const { phaseSheets, options } = stream;
  const timed = phaseSheets.filter(({ start }) => start);
  // Of a workbook's sheets or a recording's tables, only some are about phases.
  const called = timed.filter(({ columns }) => columns.some(({ name }) => nameKey(name) === "phase"));
  const sheets =
    [called, timed.filter(({ kind }) => kind === "intervals"), timed].find(({ length }) => length > 0) ?? [];
  if ([options.phases ?? []].flat().length > 0 && sheets.length === 0) {
    const advice =
      "The plainest table of phases is recording,start_s,end_s,phase. See --time-column, or --between for a column for each event.";
    throw new EegDepthError(
      "insufficient-data",
      `${phaseSheets[0]?.name ?? "--phases"} has no column of times. ${advice}`,
    );
  }
  const finders = [
    ...sheets.map((sheet) => fromTable(stream, sheet)),
    ...namesOf("between", options.between).map((text) => fromEvents(stream, text)),
  ];
  if (finders.length === 0) return undefined;
  return (track) => {
    const phases: Phases = new Map();
    for (const [name, interval] of finders.flatMap((find) => find(track))) {
      if (phases.get(name)?.push(interval) === undefined) phases.set(name, [interval]);
    }
    return new Map(Array.from(phases, ([name, intervals]) => [name, merged(intervals)]));
  };
}

/** Those of `rows`, which are in order of time, that lie within the intervals. */
export function rowsWithin(rows: Rows, time: Float64Array, intervals: readonly Interval[]): Rows {
  const firstAfter = (moment: number): number => firstWhere(rows.length, (i) => time[rows[i]] > moment + SLACK);
  return joinRowLists(intervals.map(([start, end]) => rows.subarray(firstAfter(start), firstAfter(end))));
}
