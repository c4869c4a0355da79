// Which channels and which stretch of a recording to export.

import { checkNumber } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { matchChannels } from "../montage.js";
import { sampleAt } from "../recording.js";
import type { Channel, OpenOptions, Recording, TimeRange } from "../types.js";

export type ExportOptions = Pick<OpenOptions, "channels"> & TimeRange;

/** A channel cut to the stretch, whose sample 0 is the first within it. */
export interface Excerpt extends Channel {
  /** The number of that sample in the whole channel. */
  readonly first: number;
  /** Exactly `count` values, with NaN past the end. */
  read(from: number, count: number): Promise<Float64Array>;
}

/** About how many values of all channels are held at once. */
export const BLOCK_VALUES = 1 << 18;

export function excerptsOf(recording: Recording, { channels, start = 0, end }: ExportOptions): Excerpt[] {
  const { name, duration } = recording;
  if (recording.channels.length === 0) {
    throw new EegDepthError("no-eeg", `${name} holds no signal. Its annotations can be exported with --events.`);
  }
  checkNumber("start", start, 0);
  if (end !== undefined) checkNumber("end", end, start);
  const indices = channels ? matchChannels(recording, channels) : [...recording.channels.keys()];
  const excerpts = indices.map((index): Excerpt => {
    const channel = recording.channels[index];
    // A trend begins with the value that stands at the start.
    const first =
      channel.kind === "trend" ? Math.floor(start * channel.sampleRate + 1e-6) : sampleAt(start, channel.sampleRate);
    const last = Math.min(channel.sampleCount, sampleAt(end ?? duration, channel.sampleRate));
    async function read(from: number, count: number): Promise<Float64Array> {
      const stored = await recording.readSamples(
        index,
        first + from,
        Math.max(0, Math.min(count, last - first - from)),
      );
      if (stored.length === count) return stored;
      const padded = new Float64Array(count).fill(NaN);
      padded.set(stored);
      return padded;
    }
    return { ...channel, first, sampleCount: Math.max(0, last - first), read };
  });
  if (excerpts.some(({ sampleCount }) => sampleCount > 0)) return excerpts;
  const message = `${name} lasts ${duration} s, and has no sample from ${start} s to ${end ?? duration} s.`;
  throw new EegDepthError("insufficient-data", message);
}
