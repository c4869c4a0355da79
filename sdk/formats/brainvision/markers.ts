// The `.vmrk` file: markers, and the clock time at which each segment of the recording began.
import { clockTime, parseDecimal } from "../header-text.js";
import { placeOf, type Run, runsOfSegments } from "../runs.js";
import type { Annotation, ByteSource } from "../types.js";
import { readSections, splitFields } from "./sections.js";

export interface Marker {
  text: string;
  /** Counted from 0 among the stored samples. */
  sample: number;
  length: number;
  /** Of a marker that begins a segment. */
  time: number | undefined;
}

/** `YYYYMMDDhhmmss`, then microseconds. */
function parseStamp(text = ""): number | undefined {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d*)$/.exec(text)?.slice(1);
  const whole = parts && clockTime(parts.map(Number));
  return whole === undefined ? undefined : whole + Number(`0.${parts?.[6]}`);
}

export async function readMarkers(source: ByteSource): Promise<Marker[]> {
  const entries = [...(await readSections(source)).sections("marker infos").values()].map(splitFields);
  return entries
    .map(([type, description, position, length, , stamp]) => ({
      text: [type, description].filter(Boolean).join("/"),
      sample: Math.max(0, Math.round(parseDecimal(position)) - 1),
      length: parseDecimal(length) || 0,
      time: /^new segment$/i.test(type) ? parseStamp(stamp) : undefined,
    }))
    .filter(({ sample }) => !Number.isNaN(sample))
    .sort((a, b) => a.sample - b.sample);
}

/** Segments lie side by side in the data file, however long the recording was paused between them. */
export function segmentRuns(markers: readonly Marker[], count: number, sampleRate: number): Run[] {
  const segments = markers.flatMap(({ sample, time }) => (time === undefined ? [] : [{ stored: sample, time }]));
  return runsOfSegments(segments, count, sampleRate);
}

export function markerAnnotations(markers: readonly Marker[], runs: readonly Run[], sampleRate: number): Annotation[] {
  return markers.map(({ text, sample, length }) => ({
    onset: placeOf(runs, sample) / sampleRate,
    // A length of one sample marks a moment.
    duration: length > 1 ? length / sampleRate : 0,
    text,
  }));
}
