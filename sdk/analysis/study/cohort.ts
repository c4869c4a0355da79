// The recordings of a study, as far as other tables need to know them: names, lengths and starts.
import { invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { clockReader } from "../../formats/text/clock.js";
import { nameKey } from "../../formats/text/names.js";
import { insufficient } from "../statistics/samples.js";
import { rowsByLabel } from "../tables/labels.js";
import type { Heading, RecordingFacts } from "../tables/table.js";
import type { Span } from "./clock-readings.js";
import { listed, matchNames } from "./names.js";
import type { Sheet } from "./sheet.js";
import { HOUR } from "./stamps.js";
import { stampsOf } from "./time-columns.js";

export interface Cohort {
  /** Of the first table, for messages. */
  name: string;
  namedByFile: boolean;
  /** By recording. Undefined where the first table has no times. */
  spans: Map<string, Span | undefined>;
}

export interface StartOptions {
  /** The recordings that were scored, or their names with `startTime`. Times of day join by these. */
  recordings?: readonly RecordingFacts[];
  /** The time of day at which every recording starts, such as `08:30:00`. */
  recordingStart?: string;
}

export const isStartColumn = ({ name }: Heading): boolean => /^(recording|eeg)start(time)?$/.test(nameKey(name));

/** For judging times of day beside a recording of which only the start is known. */
const USUAL_LENGTH = 4 * HOUR;

interface Named {
  name: string;
  namedByFile: boolean;
}

function matchesOf(cohort: Cohort, theirs: string[], namedByFile: boolean): Map<string, string> {
  const ours = [...cohort.spans.keys()];
  const isLonePair = ours.length === 1 && theirs.length === 1 && (cohort.namedByFile || namedByFile);
  return isLonePair ? new Map([[ours[0], theirs[0]]]) : matchNames(ours, theirs, namedByFile);
}

export const isAboutAny = (cohort: Cohort, { recording, namedByFile, rowCount }: Sheet): boolean =>
  rowCount > 0 && matchesOf(cohort, [...recording.names], namedByFile).size > 0;

/** For each of the cohort's recordings, what a second table calls it. */
export function matchRecordings(cohort: Cohort, second: Named, theirs: string[], warnings: Warning[]) {
  const ours = [...cohort.spans.keys()];
  const matches = matchesOf(cohort, theirs, second.namedByFile);
  if (matches.size === 0) {
    const both = `${cohort.name} has ${listed(ours)}, and ${second.name} has ${listed(theirs)}`;
    throw insufficient(`The tables share no recording: ${both}. Name the column that tells them with --recording.`);
  }
  const matched = new Set(matches.values());
  const unknown = ours.filter((name) => !matches.has(name));
  const spare = theirs.filter((name) => !matched.has(name));
  if (unknown.length > 0) {
    warnings.push({ code: "unmatched-recording", message: `${second.name} has no rows for ${listed(unknown)}.` });
  }
  if (spare.length > 0) {
    const message = `${second.name} has rows for ${listed(spare)}, which ${cohort.name} lacks.`;
    warnings.push({ code: "unmatched-recording", message });
  }
  return matches;
}

function factsInColumn(sheet: Sheet): RecordingFacts[] {
  const column = sheet.columns.find(isStartColumn);
  if (!column) return [];
  if (!column.numeric) throw new EegDepthError("corrupt", `${sheet.name}: ${column.name} must hold times of day.`);
  const { seconds } = stampsOf(column, { timeUnit: "clock" });
  return Array.from(rowsByLabel(sheet.recording), ([name, rows]) => ({
    name,
    startTime: Array.from(rows, (row) => seconds[row]).find(Number.isFinite),
  }));
}

/**
 * Adds what is known of the recordings. The scored file's header stands over a monitor's, and the user's word over
 * both.
 */
export function withFacts(
  cohort: Cohort,
  read: readonly RecordingFacts[],
  sheets: readonly Sheet[],
  options: StartOptions,
): Cohort {
  const given = options.recordingStart === undefined ? undefined : clockReader()(String(options.recordingStart));
  if (typeof given === "string") {
    throw invalid("recordingStart (--recording-start)", "a time of day such as 08:30:00", options.recordingStart);
  }
  const spans = new Map(cohort.spans);
  const everyone = [...spans.keys()].map((name) => ({ name, startTime: given }));
  const sources: (readonly RecordingFacts[])[] = [
    read,
    options.recordings ?? [],
    ...sheets.map(factsInColumn),
    everyone,
  ];
  for (const facts of sources) {
    const byName = new Map(facts.map((each) => [each.name, each]));
    for (const [ours, theirs] of matchesOf(cohort, [...byName.keys()], true)) {
      const span = spans.get(ours);
      // A first table that is on a clock itself needs no start.
      if (cohort.spans.get(ours)?.start !== undefined) continue;
      const { duration = span?.duration, startTime = span?.start } = byName.get(theirs) as RecordingFacts;
      if (duration === undefined && startTime === undefined) continue;
      spans.set(ours, {
        from: Math.min(0, span?.from ?? 0),
        to: duration ?? span?.to ?? USUAL_LENGTH,
        start: startTime,
        duration,
      });
    }
  }
  return { ...cohort, spans };
}
