import type { Recording } from "../formats/types.js";
import { median } from "../signal/order-statistics.js";
import { EXCERPT_SECONDS, type Excerpt } from "./timeline.js";

/**
 * The seconds of a channel that lead up to `end`, as recorded but for their offset. A rate far above `wantedRate` is
 * brought down by averaging neighbours, which is filter enough for the eye.
 */
export async function readExcerpt(
  recording: Recording,
  channelIndex: number,
  end: number,
  wantedRate = 1000,
): Promise<Excerpt> {
  const { sampleRate } = recording.channels[channelIndex];
  const first = Math.ceil(Math.max(0, end - EXCERPT_SECONDS) * sampleRate);
  const count = Math.ceil(end * sampleRate) - first;
  const recorded = count > 0 ? await recording.readSamples(channelIndex, first, count) : new Float64Array();
  const present = recorded.filter(Number.isFinite);
  const offset = present.length > 0 ? median(present) : 0;
  const group = Math.max(1, Math.floor(sampleRate / wantedRate));
  const samples = new Float32Array(Math.floor(recorded.length / group));
  for (let i = 0; i < samples.length * group; i++) samples[Math.floor(i / group)] += (recorded[i] - offset) / group;
  return { start: first / sampleRate, sampleRate: sampleRate / group, samples };
}
