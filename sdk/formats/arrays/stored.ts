// Arrays that lie in a file value after value.
import { type Encoding, encoding, readingFrames } from "../frames.js";
import type { ByteSource } from "../types.js";
import { type NumericVariable, sizeOf } from "./variables.js";

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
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

/** Nearly every array is of this type, so it has a loop of its own. */
const DOUBLE: Encoding = {
  bytes: 8,
  decode(view, at, step, out, from, to) {
    for (let i = from; i < to; i++, at += step) out[i] = view.getFloat64(at, true);
  },
};

/** `type` is spelled as NumPy does: `i2`, `f8`. */
export function numberEncoding(type: string | undefined, littleEndian: boolean): Encoding | undefined {
  if (type === undefined || !Object.hasOwn(GETTERS, type)) return undefined;
  const get = GETTERS[type];
  return type === "f8" && littleEndian ? DOUBLE : encoding(Number(type[1]), (view, at) => get(view, at, littleEndian));
}

export const UNSCALED = { gain: 1, offset: 0 };

export interface Storage {
  /** The bytes that hold it, inflated and checked if need be. */
  open(): Promise<ByteSource>;
  start: number;
  encoding: Encoding;
  /** The bytes from one value to the next, where other fields lie between. */
  itemBytes?: number;
  /** The first axis varies fastest, as in MATLAB. */
  columnMajor: boolean;
}

export function storedArray(name: string, shape: readonly number[], storage: Storage): NumericVariable {
  const { start, encoding, itemBytes = encoding.bytes, columnMajor } = storage;

  async function lines(axis: number) {
    const source = await storage.open();
    const length = shape[axis] ?? 1;
    const stride = sizeOf(columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1));
    const present = Math.max(0, Math.floor((source.size - start - encoding.bytes) / itemBytes) + 1);

    function reader(index: number) {
      const firstItem = stride > 1 ? index : index * length;
      const layout = { start: start + firstItem * itemBytes, frameBytes: stride * itemBytes, perFrame: 1, encoding };
      const read = readingFrames(source, layout, UNSCALED);
      return async (first: number, count: number) => {
        const left = Math.ceil((present - firstItem) / stride) - first;
        if (left >= count) return read(first, count);
        const samples = new Float64Array(count).fill(NaN);
        if (left > 0) samples.set(await read(first, left));
        return samples;
      };
    }

    return { length: Math.min(length, Math.floor(present / stride)), reader };
  }

  return { name, shape, lines };
}
