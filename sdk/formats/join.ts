// Several files as one recording, each placed by its start time. SedLine monitors split a case so.
import { EegDepthError, type Warning } from "../errors/error.js";
import { resample } from "../signal/filter/resample.js";
import { filtersText, narrowest } from "./filters.js";
import { checkLimit } from "./limits.js";
import type { ReadableChannel } from "./montage.js";
import { baseName } from "./paths.js";
import type { Contents, ReadSamples, StoredChannel } from "./reader.js";
import { standardChannels } from "./recording.js";
import { gapWarnings, lengthOfRuns, readingRuns, storedIn, withoutOverlaps } from "./runs.js";
import type { Channel, ChannelPart, OpenOptions } from "./types.js";

type Part = Contents & { name: string };

interface Placed {
  part: Part;
  channels: ReadableChannel[];
  /** Seconds from the start of the earliest part. */
  start: number;
  duration: number;
}

/** Start times are whole seconds, so a file that follows on can seem to begin up to this much too early. */
const CLOCK_SECONDS = 1;

function placeParts(parts: readonly Part[], unit: string | undefined, warnings: Warning[]): Placed[] {
  const timed = parts.map((part) => {
    if (part.startTime !== undefined) return { part, time: part.startTime };
    throw new EegDepthError("ambiguous", `${part.name} states no usable start time, so it cannot be joined to others.`);
  });
  timed.sort((a, b) => a.time - b.time);
  let end = 0;
  return timed.map(({ part, time }, index) => {
    if (time === timed[index - 1]?.time) {
      const names = `${timed[index - 1].part.name} and ${part.name}`;
      throw new EegDepthError("ambiguous", `${names} state the same start time, so they cannot be joined.`);
    }
    const channels = standardChannels(part, part, unit);
    const duration = Math.max(0, ...channels.map(({ sampleCount, sampleRate }) => sampleCount / sampleRate));
    const overlap = end - (time - timed[0].time);
    const start = overlap > 0 && overlap < CLOCK_SECONDS ? end : time - timed[0].time;
    if (overlap >= CLOCK_SECONDS) {
      const message = `${baseName(part.name)} begins ${overlap.toFixed(1)} s before the end of an earlier file, whose samples are kept.`;
      warnings.push({ code: "overlap", message });
    }
    end = Math.max(end, start + duration);
    return { part, channels, start, duration };
  });
}

/** A wave is resampled a whole file at a time, so that its values do not depend on how it is read. */
function converter(name: string, sampleRate: number): (channel: ReadableChannel) => ReadSamples {
  let latest: { channel: ReadableChannel; samples: Promise<Float64Array> } | undefined;
  async function convert(channel: ReadableChannel): Promise<Float64Array> {
    checkLimit({ name }, "heldBytes", 8 * channel.sampleCount * Math.max(1, sampleRate / channel.sampleRate));
    const stored = await channel.read(0, channel.sampleCount);
    if (channel.kind !== "trend") return resample(stored, { from: channel.sampleRate, to: sampleRate });
    const length = countAt(channel, sampleRate);
    return Float64Array.from({ length }, (_, i) => stored[Math.floor((i * channel.sampleRate) / sampleRate)]);
  }
  return (channel) => async (first, count) => {
    if (channel.sampleRate === sampleRate) return channel.read(first, count);
    if (latest?.channel !== channel) latest = { channel, samples: convert(channel) };
    const samples = new Float64Array(count).fill(NaN);
    samples.set((await latest.samples).subarray(first, first + count));
    return samples;
  };
}

function countAt(channel: ReadableChannel, sampleRate: number): number {
  return Math.floor(channel.sampleCount * (sampleRate / channel.sampleRate) + 1e-6);
}

function differingParts(runs: readonly { at: number; channel: Channel }[], rate: number): ChannelPart[] | undefined {
  const settingsOf = (r: number): string => `${runs[r].channel.sampleRate} ${filtersText(runs[r].channel.filters)}`;
  const parts = runs
    .filter((_, r) => r === 0 || settingsOf(r) !== settingsOf(r - 1))
    .map(({ at, channel: { sampleRate, filters } }, p) => ({ from: p === 0 ? 0 : at / rate, sampleRate, filters }));
  return parts.length > 1 ? parts : undefined;
}

function joinChannel(
  name: string,
  pieces: { start: number; channel: ReadableChannel }[],
  warnings: Warning[],
): StoredChannel {
  const { label, unit, kind, range, step } = pieces[0].channel;
  const rates = [...new Set(pieces.map(({ channel }) => channel.sampleRate))];
  const sampleRate = Math.max(...rates);
  if (rates.length > 1 && kind !== "trend") {
    const listed = rates.map((rate) => Number(rate.toFixed(4))).join(", ");
    const message = `The files differ in rate (${listed} Hz). All are resampled to the highest, which adds nothing to the slower ones.`;
    warnings.push({ code: "mixed-rates", channel: label, message });
  }
  const sameScale = pieces.every(({ channel }) => channel.step === step && `${channel.range}` === `${range}`);
  if (!sameScale && kind === "eeg") {
    const message = "The files differ in range or step, so clipping and quantisation change along the recording.";
    warnings.push({ code: "mixed-scales", channel: label, message });
  }
  const reading = converter(name, sampleRate);
  const runs = withoutOverlaps(
    pieces.map(({ start, channel }) => ({
      at: Math.round(start * sampleRate),
      stored: 0,
      count: countAt(channel, sampleRate),
      channel,
      read: reading(channel),
    })),
  );
  // Rounding to the common rate can leave one sample between files that follow on.
  for (const [r, run] of runs.entries()) {
    if (r > 0 && run.at === runs[r - 1].at + runs[r - 1].count + 1 && kind !== "trend") run.at--;
  }
  const read = readingRuns(runs, (first, count, run) => run.read(first, count));
  const counts = { sampleCount: lengthOfRuns(runs), storedCount: storedIn(runs) };
  const limits = sameScale && rates.length === 1 ? { range, step } : {};
  const filters = narrowest(pieces.map(({ channel }) => channel.filters));
  const parts = kind === "trend" ? undefined : differingParts(runs, sampleRate);
  return { label, unit, kind, sampleRate, ...counts, ...limits, filters, parts, read };
}

/** Channels are matched by name. One that a file lacks is missing for that time. */
export function joinParts(name: string, parts: readonly Part[], { unit }: OpenOptions, earlier: Warning[]): Contents {
  const warnings = [...earlier];
  const placed = placeParts(parts, unit, warnings);
  const spans = placed.map(({ start, duration }) => ({
    at: Math.round(start * 1e3),
    stored: 0,
    count: Math.round(duration * 1e3),
  }));
  warnings.push(...gapWarnings({ name }, withoutOverlaps(spans), 1e3));
  const matched = new Map<string, { start: number; channel: ReadableChannel }[]>();
  for (const { part, start, channels } of placed) {
    warnings.push(
      ...part.warnings.map((warning) => ({ ...warning, message: `${baseName(part.name)}: ${warning.message}` })),
    );
    for (const channel of channels) {
      const key = `${channel.name.toLowerCase()}\n${channel.unit}`;
      matched.set(key, [...(matched.get(key) ?? []), { start, channel }]);
    }
  }
  async function annotations() {
    const lists = placed.map(async ({ part, start }) =>
      ((await part.annotations?.()) ?? []).map((annotation) => ({ ...annotation, onset: annotation.onset + start })),
    );
    return (await Promise.all(lists)).flat();
  }
  const channels = [...matched.values()].map((pieces) => joinChannel(name, pieces, warnings));
  return { format: placed[0].part.format, channels, warnings, startTime: placed[0].part.startTime, annotations };
}
