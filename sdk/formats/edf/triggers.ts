// The `Status` channel of a BDF file, whose low 16 bits are the trigger lines of the amplifier.
import { INT24, UNSCALED } from "../encodings.js";
import type { Frames } from "../frames.js";
import { checkLimit } from "../limits.js";
import { onTimeline, type Run } from "../runs.js";
import type { Annotation, ByteSource } from "../types.js";
import type { EdfHeader, EdfSignal } from "./header.js";

const BLOCK_SAMPLES = 1 << 17;

/** An event wherever the lines change to a code other than 0. */
export async function readTriggers(
  source: ByteSource,
  header: EdfHeader,
  frames: Frames,
  signal: EdfSignal,
  runs: readonly Run[],
) {
  const place = { within: signal.within, perFrame: signal.perRecord, encoding: INT24 };
  const { read } = onTimeline(runs, frames.channel(place, UNSCALED));
  const sampleRate = signal.perRecord / header.recordSeconds;
  const found: Annotation[] = [];
  let previous: number | undefined;
  for (const { at, count } of runs) {
    for (let first = at; first < at + count; first += BLOCK_SAMPLES) {
      const samples = await read(first, Math.min(BLOCK_SAMPLES, at + count - first));
      for (let i = 0; i < samples.length; i++) {
        const code = samples[i] & 0xffff;
        if (code !== (previous ?? code) && code !== 0) {
          found.push({ onset: (first + i) / sampleRate, duration: 0, text: `Trigger/${code}` });
        }
        previous = code;
      }
      checkLimit(source, "entries", found.length);
    }
  }
  return found;
}
