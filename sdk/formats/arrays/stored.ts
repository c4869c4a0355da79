// Arrays that lie in a file value after value.
import { type Encoding, UNSCALED } from "../encodings.js";
import { framesOf } from "../frames.js";
import type { ByteSource } from "../types.js";
import { type NumericVariable, sizeOf } from "./variables.js";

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
  const { encoding, itemBytes = encoding.bytes, columnMajor } = storage;

  async function lines(axis: number, page = 0) {
    const start = storage.start + page * sizeOf(shape.slice(0, 2)) * itemBytes;
    const source = await storage.open();
    const length = shape[axis] ?? 1;
    const stride = sizeOf(columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1));
    const present = Math.max(0, Math.floor((source.size - start - encoding.bytes) / itemBytes) + 1);
    const interleaved = framesOf(source, start, stride * itemBytes);

    function reader(index: number) {
      const firstItem = stride > 1 ? index : index * length;
      const frames = stride > 1 ? interleaved : framesOf(source, start + firstItem * itemBytes, itemBytes);
      const read = frames.channel({ within: stride > 1 ? index * itemBytes : 0, perFrame: 1, encoding }, UNSCALED);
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
