// How WFDB stores samples. In every format the least value marks a missing one.
import { type Encoding, encoding, INT16, INT24, numberEncoding, type Scale } from "../encodings.js";
import { framesOf } from "../frames.js";
import type { ReadSamples } from "../reader.js";
import { concatenate } from "../sources/bytes.js";
import type { ByteSource } from "../types.js";

/** A signal has `perFrame` samples in each frame, from sample number `within` on. */
type Reading = (within: number, perFrame: number, scale: Scale) => ReadSamples;

export interface Storage {
  bits: number;
  open(source: ByteSource, byteOffset: number, frameSamples: number): Reading;
}

function wholeBytes(encoding: Encoding): Storage {
  const { bytes } = encoding;
  return {
    bits: 8 * bytes,
    open(source, byteOffset, frameSamples) {
      const frames = framesOf(source, byteOffset, frameSamples * bytes);
      return (within, perFrame, scale) => frames.channel({ within: within * bytes, perFrame, encoding }, scale);
    },
  };
}

/** Of all signals together. A stretch that is scored at once should fit. */
const BLOCK_SAMPLES = 1 << 22;

/** Format 212: samples A and B take three bytes, as | A low 8 | B high 4, A high 4 | B low 8 |. */
function twelveBits(bytes: Uint8Array, sample: number): number {
  const at = 3 * (sample >> 1);
  const value = sample & 1 ? ((bytes[at + 1] & 0xf0) << 4) | bytes[at + 2] : ((bytes[at + 1] & 0x0f) << 8) | bytes[at];
  return (value << 20) >> 20;
}

function openPairs(source: ByteSource, byteOffset: number, frameSamples: number): Reading {
  // A frame need not be whole bytes, so the signals share the file byte by byte.
  const shared = framesOf(source, byteOffset, 1);
  return (within, perFrame, scale) => {
    const readPieces = shared.pieces(0, 1);
    const position = (sample: number): number =>
      Math.floor(sample / perFrame) * frameSamples + within + (sample % perFrame);
    const perBlock = Math.ceil((BLOCK_SAMPLES * perFrame) / frameSamples);
    return async (first, count) => {
      const samples = new Float64Array(count);
      for (let from = 0; from < count; from += perBlock) {
        const to = Math.min(count, from + perBlock);
        const base = 2 * Math.floor(position(first + from) / 2);
        const parts: Uint8Array[] = [];
        for await (const next of readPieces(1.5 * base, Math.ceil(1.5 * (position(first + to - 1) + 1)))) {
          parts.push(next.bytes.subarray(next.at, next.at + next.count));
        }
        const bytes = concatenate(parts);
        for (let i = from; i < to; i++) {
          const stored = twelveBits(bytes, position(first + i) - base);
          samples[i] = stored === scale.missing ? NaN : stored * scale.gain + scale.offset;
        }
      }
      return samples;
    };
  };
}

export const STORAGES = new Map<string, Storage>([
  ["16", wholeBytes(INT16)],
  ["24", wholeBytes(INT24)],
  ["32", wholeBytes(numberEncoding("i4"))],
  ["61", wholeBytes(numberEncoding("i2", false))],
  ["80", wholeBytes(encoding(1, (view, at) => view.getUint8(at) - 0x80))],
  ["160", wholeBytes(encoding(2, (view, at) => view.getUint16(at, true) - 0x8000))],
  ["212", { bits: 12, open: openPairs }],
]);
