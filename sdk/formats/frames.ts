// Binary samples in frames of a fixed size, which is how nearly every format interleaves its channels.
import { corrupt, type ReadSamples } from "./reader.js";
import type { ByteSource } from "./types.js";

/** Decodes `out[from..to)` from the bytes at `at`, `at + step`... as stored × gain + offset, or NaN. */
type Decode = (
  view: DataView,
  at: number,
  step: number,
  out: Float64Array,
  from: number,
  to: number,
  scale: Scale,
) => void;

export interface Scale {
  gain: number;
  offset: number;
  /** The stored value that stands for a missing sample. */
  missing?: number;
}

export interface Encoding {
  bytes: number;
  decode: Decode;
}

/** For the rarer encodings. The two common ones have loops of their own, which the engine compiles without calls. */
export function encoding(bytes: number, get: (view: DataView, at: number) => number): Encoding {
  return {
    bytes,
    decode(view, at, step, out, from, to, { gain, offset, missing = NaN }) {
      for (let i = from; i < to; i++, at += step) {
        const stored = get(view, at);
        out[i] = stored === missing ? NaN : stored * gain + offset;
      }
    },
  };
}

/** No 16- or 24-bit sample equals it, and it keeps the comparison one of integers. */
const NEVER_STORED = 1 << 24;

export const INT16: Encoding = {
  bytes: 2,
  decode(view, at, step, out, from, to, { gain, offset, missing = NEVER_STORED }) {
    for (let i = from; i < to; i++, at += step) {
      const stored = view.getInt16(at, true);
      // V8 runs this faster than one conditional expression.
      out[i] = stored * gain + offset;
      if (stored === missing) out[i] = NaN;
    }
  },
};

export const INT24: Encoding = {
  bytes: 3,
  decode(view, at, step, out, from, to, { gain, offset, missing = NEVER_STORED }) {
    for (let i = from; i < to; i++, at += step) {
      const stored = view.getUint16(at, true) | (view.getInt8(at + 2) << 16);
      out[i] = stored * gain + offset;
      if (stored === missing) out[i] = NaN;
    }
  },
};

/** Where one channel lies: `perFrame` samples side by side from byte `start`, and again every `frameBytes`. */
export interface FrameLayout {
  start: number;
  frameBytes: number;
  perFrame: number;
  encoding: Encoding;
}

const BLOCK_BYTES = 1 << 20;
/** Skipping fewer bytes than this costs more than reading them. */
const WORTH_SKIPPING = 4096;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export async function readExactly(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = await source.read(offset, length);
  if (bytes.length < length) throw corrupt(source, "the file has become shorter since it was opened");
  return bytes;
}

/** As many of `count` pieces of `length` bytes, `stride` apart, as make one block. `step` is their distance in `bytes`. */
export async function readPieces(
  source: ByteSource,
  offset: number,
  length: number,
  stride: number,
  count: number,
): Promise<{ bytes: Uint8Array; step: number; count: number }> {
  if (source.gather && stride - length >= WORTH_SKIPPING) {
    const taken = Math.min(count, Math.ceil(BLOCK_BYTES / Math.max(length, WORTH_SKIPPING)));
    return { bytes: await source.gather(offset, length, stride, taken), step: length, count: taken };
  }
  const taken = Math.min(count, Math.ceil(BLOCK_BYTES / stride));
  return { bytes: await readExactly(source, offset, (taken - 1) * stride + length), step: stride, count: taken };
}

/** The values of the least and the greatest stored number, computed as the samples are. */
export function scaledRange(least: number, greatest: number, { gain, offset }: Scale): [number, number] {
  const [a, b] = [least * gain + offset, greatest * gain + offset];
  return a <= b ? [a, b] : [b, a];
}

export function readingFrames(source: ByteSource, layout: FrameLayout, scale: Scale): ReadSamples {
  const { start, frameBytes, perFrame } = layout;
  const { bytes: width, decode } = layout.encoding;

  /** Fills `out` from `done` on with one block of the file, and returns how far it got. */
  async function readBlock(first: number, out: Float64Array, done: number): Promise<number> {
    const within = (first + done) % perFrame;
    const offset = start + Math.floor((first + done) / perFrame) * frameBytes + within * width;
    const wholeFrames = within === 0 ? Math.floor((out.length - done) / perFrame) : 0;
    if (wholeFrames === 0 || perFrame * width > BLOCK_BYTES) {
      const count = Math.min(perFrame - within, out.length - done, BLOCK_BYTES);
      decode(viewOf(await readExactly(source, offset, count * width)), 0, width, out, done, done + count, scale);
      return done + count;
    }
    const { bytes, step, count } = await readPieces(source, offset, perFrame * width, frameBytes, wholeFrames);
    const view = viewOf(bytes);
    if (perFrame === 1) {
      decode(view, 0, step, out, done, done + count, scale);
    } else {
      for (let frame = 0, at = done; frame < count; frame++, at += perFrame) {
        decode(view, frame * step, width, out, at, at + perFrame, scale);
      }
    }
    return done + count * perFrame;
  }

  return async (first, count) => {
    const out = new Float64Array(count);
    for (let done = 0; done < count; ) done = await readBlock(first, out, done);
    return out;
  };
}
