// EEGLAB's events. A `boundary` is where samples were removed, or where two recordings were joined.
import type { Warning } from "../../errors/error.js";
import type { Fields } from "../arrays/fields.js";
import { placeOf, type Run, runsAround } from "../runs.js";
import type { Annotation } from "../types.js";

/** Where the other types are numbers, a boundary may be this one. */
const BOUNDARY = /^(boundary|-99)$/i;
/** Stands for a break whose length the file does not give, so that no window spans it. */
const UNKNOWN_BREAK_SECONDS = 1;

/** `count` is the number of stored samples. */
export async function readEvents(
  fields: Fields,
  count: number,
  sampleRate: number,
): Promise<{ runs: Run[]; annotations: Annotation[]; warnings: Warning[] }> {
  const types = await fields.items("event.type");
  const durations = await fields.items("event.duration");
  const events = (await fields.items("event.latency"))
    // Latencies count from 1.
    .map((latency, e) => ({
      sample: Number(latency) - 1,
      length: Number(durations[e]) || 0,
      text: `${types[e] ?? ""}`,
    }))
    .filter(({ sample }) => Number.isFinite(sample))
    .sort((a, b) => a.sample - b.sample);
  // A boundary lies halfway between two samples. At either end of the set it parts nothing.
  const boundaries = events.filter(({ text, sample }) => BOUNDARY.test(text) && sample > 0 && sample <= count - 1);
  const pauses = boundaries.map(({ sample, length }) => ({
    stored: Math.ceil(sample),
    length: Math.round(length >= 1 ? length : UNKNOWN_BREAK_SECONDS * sampleRate),
  }));
  const runs = runsAround(pauses, count);
  const unknown = boundaries.filter(({ length }) => !(length >= 1)).length;
  const message = `No length is given for ${unknown} of its boundaries. Each is a gap of ${UNKNOWN_BREAK_SECONDS} s, so the times after it are not true.`;
  const annotations = events
    .filter(({ text }) => !BOUNDARY.test(text))
    // A length of one sample marks a moment.
    .map(({ sample, length, text }) => ({
      onset: placeOf(runs, sample) / sampleRate,
      duration: length > 1 ? length / sampleRate : 0,
      text,
    }));
  return { runs, annotations, warnings: unknown > 0 ? [{ code: "no-record-times", message }] : [] };
}
