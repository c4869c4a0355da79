// Arrays that a caller gives for a result, to spare a long signal's call the cost of fresh memory.
import type { FloatArray, FloatType } from "../../bindings/samples.js";
import { invalid, type Samples } from "../errors/checks.js";

export interface OutputOption<Result> {
  /** Where to write the result: arrays of its type and length, such as an earlier result. */
  out?: Result;
}

function overlaps(out: FloatArray, x: Samples): boolean {
  if (!ArrayBuffer.isView(x) || x.buffer !== out.buffer) return false;
  return x.byteOffset < out.byteOffset + out.byteLength && out.byteOffset < x.byteOffset + x.byteLength;
}

/** `out` once it is checked to fit and to lie clear of the `others`, or else a new array. */
export function outputFor<Type extends FloatType>(
  name: string,
  out: FloatArray | null | undefined,
  type: Type,
  length: number,
  others: Samples[],
): InstanceType<Type> {
  if (out === undefined) return new type(length) as InstanceType<Type>;
  if (out?.[Symbol.toStringTag] !== type.name || out.length !== length) {
    throw invalid(name, `a ${type.name} of ${length} values`, out);
  }
  if (others.some((other) => overlaps(out, other))) {
    throw invalid(name, "an array that shares no memory with x or another result", out);
  }
  return out as InstanceType<Type>;
}

/** The same for a filter, which may also overwrite its very input. */
export const filterOutput = (out: Float64Array | undefined, x: Samples): Float64Array =>
  outputFor("out", out, Float64Array, x.length, out === x ? [] : [x]);
