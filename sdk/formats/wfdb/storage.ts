// How WFDB stores samples. In every format the least value marks a missing one.
import { type Encoding, encoding, INT16, INT24, readExactly, readingFrames, type Scale } from "../frames.js";
import type { ReadSamples } from "../reader.js";
import type { ByteSource } from "../types.js";

/** In samples: `perFrame` of them from number `within` on, in each frame of `frameSamples`. */
export interface Place {
  byteOffset: number;
  frameSamples: number;
  within: number;
  perFrame: number;
}

export interface Storage {
  bits: number;
  reading(source: ByteSource, place: Place, scale: Scale): ReadSamples;
}

function wholeBytes(encoding: Encoding): Storage {
  const { bytes } = encoding;
  return {
    bits: 8 * bytes,
    reading: (source, { byteOffset, frameSamples, within, perFrame }, scale) =>
      readingFrames(
        source,
        { start: byteOffset + within * bytes, frameBytes: frameSamples * bytes, perFrame, encoding },
        scale,
      ),
  };
}

const BLOCK_SAMPLES = 1 << 19;

/** Format 212: samples A and B take three bytes, as | A low 8 | B high 4, A high 4 | B low 8 |. */
function twelveBits(bytes: Uint8Array, sample: number): number {
  const at = 3 * (sample >> 1);
  const value = sample & 1 ? ((bytes[at + 1] & 0xf0) << 4) | bytes[at + 2] : ((bytes[at + 1] & 0x0f) << 8) | bytes[at];
  return (value << 20) >> 20;
}

function readingPairs(
  source: ByteSource,
  { byteOffset, frameSamples, within, perFrame }: Place,
  scale: Scale,
): ReadSamples {
  const position = (sample: number): number =>
    Math.floor(sample / perFrame) * frameSamples + within + (sample % perFrame);
  const perBlock = Math.ceil((BLOCK_SAMPLES * perFrame) / frameSamples);
  return async (first, count) => {
    const samples = new Float64Array(count);
    for (let from = 0; from < count; from += perBlock) {
      const to = Math.min(count, from + perBlock);
      const base = 2 * Math.floor(position(first + from) / 2);
      const length = Math.ceil(1.5 * (position(first + to - 1) + 1 - base));
      const bytes = await readExactly(source, byteOffset + 1.5 * base, length);
      for (let i = from; i < to; i++) {
        const stored = twelveBits(bytes, position(first + i) - base);
        samples[i] = stored === scale.missing ? NaN : stored * scale.gain + scale.offset;
      }
    }
    return samples;
  };
}

export const STORAGES = new Map<string, Storage>([
  ["16", wholeBytes(INT16)],
  ["24", wholeBytes(INT24)],
  ["32", wholeBytes(encoding(4, (view, at) => view.getInt32(at, true)))],
  ["61", wholeBytes(encoding(2, (view, at) => view.getInt16(at)))],
  ["80", wholeBytes(encoding(1, (view, at) => view.getUint8(at) - 0x80))],
  ["160", wholeBytes(encoding(2, (view, at) => view.getUint16(at, true) - 0x8000))],
  ["212", { bits: 12, reading: readingPairs }],
]);
