// How stored numbers become values.

export interface Scale {
  gain: number;
  offset: number;
  /** The stored value that stands for a missing sample. */
  missing?: number;
}

export const UNSCALED: Scale = { gain: 1, offset: 0 };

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

export interface Encoding {
  bytes: number;
  decode: Decode;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The values of the least and the greatest stored number, computed as the samples are. */
export function scaledRange(least: number, greatest: number, { gain, offset }: Scale): [number, number] {
  const ends = [least * gain + offset, greatest * gain + offset];
  return [Math.min(...ends), Math.max(...ends)];
}

/** For the rarer encodings. The common ones have loops of their own, which the engine compiles without calls. */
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

/** Has the sign bit of a half set if, and only if, some half of `word` is 0. */
const zeroHalves = (word: number): number => (word - 0x10001) & ~word;

/**
 * Samples side by side, eight a turn, since the engine's checks for each turn of a loop cost more than the arithmetic.
 * Stops before a missing one, and returns how far it got.
 *
 *   word:  | high 16 bits: sample i + 1 | low 16 bits: sample i |
 */
function decodeAdjacent16(
  view: DataView,
  start: number,
  out: Float64Array,
  from: number,
  to: number,
  scale: Scale,
): number {
  const { gain, offset, missing } = scale;
  const twice = Math.imul((missing ?? 0) & 0xffff, 0x10001);
  const signs = missing === undefined ? 0 : 0x80008000 | 0;
  let i = from;
  for (let at = start; i + 8 <= to; i += 8, at += 16) {
    const a = view.getInt32(at, true);
    const b = view.getInt32(at + 4, true);
    const c = view.getInt32(at + 8, true);
    const d = view.getInt32(at + 12, true);
    if ((zeroHalves(a ^ twice) | zeroHalves(b ^ twice) | zeroHalves(c ^ twice) | zeroHalves(d ^ twice)) & signs) break;
    out[i] = ((a << 16) >> 16) * gain + offset;
    out[i + 1] = (a >> 16) * gain + offset;
    out[i + 2] = ((b << 16) >> 16) * gain + offset;
    out[i + 3] = (b >> 16) * gain + offset;
    out[i + 4] = ((c << 16) >> 16) * gain + offset;
    out[i + 5] = (c >> 16) * gain + offset;
    out[i + 6] = ((d << 16) >> 16) * gain + offset;
    out[i + 7] = (d >> 16) * gain + offset;
  }
  return i;
}

export const INT16: Encoding = {
  bytes: 2,
  decode(view, at, step, out, from, to, scale) {
    const { gain, offset, missing = NEVER_STORED } = scale;
    let i = step === 2 ? decodeAdjacent16(view, at, out, from, to, scale) : from;
    for (at += (i - from) * step; i < to; i++, at += step) {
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

export const FLOAT32: Encoding = {
  bytes: 4,
  decode(view, at, step, out, from, to, { gain, offset }) {
    for (let i = from; i < to; i++, at += step) out[i] = view.getFloat32(at, true) * gain + offset;
  },
};

const FLOAT64: Encoding = {
  bytes: 8,
  decode(view, at, step, out, from, to, { gain, offset }) {
    for (let i = from; i < to; i++, at += step) out[i] = view.getFloat64(at, true) * gain + offset;
  },
};

function half(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size = exponent === 31 ? NaN : ((exponent ? 1024 + fraction : 2 * fraction) * (1 << exponent)) / 0x2000000;
  return bits & 0x8000 ? -size : size;
}

const GETTERS: Record<string, (view: DataView, at: number, littleEndian: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => half(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};
const COMMON: Record<string, Encoding | undefined> = { i2: INT16, f4: FLOAT32, f8: FLOAT64 };

export const isNumberType = (type: string | undefined): type is string => Object.hasOwn(GETTERS, type ?? "");

/** `type` is spelled as NumPy does: `i2`, `f8`. */
export function numberEncoding(type: string, littleEndian = true): Encoding {
  const get = GETTERS[type];
  return (littleEndian && COMMON[type]) || encoding(Number(type[1]), (view, at) => get(view, at, littleEndian));
}
