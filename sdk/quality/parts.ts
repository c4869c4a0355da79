import type { Stages } from "../engine/signal.js";
import type { Channel, ChannelPart } from "../formats/types.js";

/** How a channel was recorded. Only one that was joined from files that differ has more than one part. */
export const partsOf = ({ parts, sampleRate, filters }: Channel): readonly ChannelPart[] =>
  parts ?? [{ from: 0, sampleRate, filters }];

/** The index of the part in which the middle of a row lies. */
export function partAt(stages: Stages, parts: readonly ChannelPart[], row: number): number {
  let index = parts.length - 1;
  while (index > 0 && parts[index].from > stages.timeOf(row) + 0.5) index--;
  return index;
}

/** In Hz: half the rate, or the corner of a stated low-pass. */
export const recordedTop = ({ sampleRate, filters }: ChannelPart): number =>
  Math.min(sampleRate / 2, filters?.lowpass || Infinity);
