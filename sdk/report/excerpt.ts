// Stretches of EEG to look at: reading one, and choosing those that a report holds.
import type { Recording } from "../formats/types.js";
import type { ScoreEvent } from "../scoring/types.js";
import { median } from "../signal/order-statistics.js";
import { EXCERPT_SECONDS, type Excerpt, isArtefact, type Span } from "./timeline.js";

/**
 * A channel from `start` to `end`, as recorded but for its offset. A rate far above `wantedRate` is brought down by
 * averaging neighbours, which is filter enough for the eye.
 */
export async function readExcerpt(
  recording: Recording,
  channelIndex: number,
  { start, end }: Span,
  wantedRate = 1000,
): Promise<Excerpt> {
  const { sampleRate } = recording.channels[channelIndex];
  const first = Math.ceil(Math.max(0, start) * sampleRate);
  const count = Math.ceil(end * sampleRate) - first;
  const recorded = count > 0 ? await recording.readSamples(channelIndex, first, count) : new Float64Array();
  const present = recorded.filter(Number.isFinite);
  const offset = present.length > 0 ? median(present) : 0;
  const group = Math.max(1, Math.floor(sampleRate / wantedRate));
  const samples = new Float32Array(Math.floor(recorded.length / group));
  for (let i = 0; i < samples.length * group; i++) samples[Math.floor(i / group)] += (recorded[i] - offset) / group;
  return { start: first / sampleRate, sampleRate: sampleRate / group, samples };
}

/** In seconds: what an excerpt shows of the EEG before its event. */
const LEAD_IN = 2;

/** The longest event of each kind, then the second longest of each, and so on. */
function longestFirst(events: readonly ScoreEvent[]): ScoreEvent[] {
  const seen = new Map<string, number>();
  return events
    .filter(({ kind }) => !isArtefact(kind))
    .sort((a, b) => b.duration - a.duration)
    .map((event) => ({ event, rank: seen.set(event.kind, (seen.get(event.kind) ?? 0) + 1).get(event.kind) ?? 0 }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ event }) => event);
}

/** The starts of `most` excerpts at most. Where they cannot hold it all, up to half are of the longest events. */
export function excerptStarts(events: readonly ScoreEvent[], { start, end }: Span, most: number): number[] {
  const duration = end - start;
  const needed = Math.ceil(duration / EXCERPT_SECONDS);
  if (needed <= most) return Array.from({ length: needed }, (_, place) => start + place * EXCERPT_SECONDS);
  const ofEvents = longestFirst(events)
    .slice(0, most / 2)
    .map(({ onset }) => Math.max(start, Math.floor(onset) - LEAD_IN));
  // An odd number, so that one lies in the middle, where the cursor begins.
  const length = 2 * Math.floor((Math.floor(most) - ofEvents.length - 1) / 2) + 1;
  const even = Array.from({ length }, (_, place) =>
    Math.round(start + ((place + 0.5) * duration) / length - EXCERPT_SECONDS / 2),
  );
  return [...new Set([...ofEvents, ...even])].sort((a, b) => a - b);
}
