// A recording's annotations as a table of labelled intervals.
import { firstWhere } from "../runs.js";
import { csvHeader, csvRows } from "../tables/csv.js";
import type { Recording, TimeRange } from "../types.js";

export interface EventOptions extends TimeRange {
  /** A marker without a duration lasts until the next marker, as one that names a stage does. */
  untilNext?: boolean;
}

export const eventsHeader = (): Uint8Array => csvHeader(["recording", "start_s", "end_s", "label"]);

const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

export async function eventRows(recording: Recording, name: string, options: EventOptions): Promise<Uint8Array> {
  const { start = -Infinity, end = Infinity, untilNext } = options;
  const all = await recording.annotations();
  const nextAfter = (onset: number): number =>
    all[firstWhere(all.length, (i) => all[i].onset > onset)]?.onset ?? Math.max(onset, recording.duration);
  const events = all
    .map(({ onset, duration, text }) => ({
      onset,
      text,
      offset: untilNext && duration === 0 ? nextAfter(onset) : onset + duration,
    }))
    .filter(({ onset, offset }) => onset < end && offset >= start);
  return csvRows([
    { name: "recording", values: name },
    { name: "start_s", values: events.map(({ onset }) => toMicroseconds(onset)), exact: true },
    { name: "end_s", values: events.map(({ offset }) => toMicroseconds(offset)), exact: true },
    { name: "label", values: events.map(({ text }) => text) },
  ]);
}
