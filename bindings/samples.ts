// The arrays that callers hand in, and the precision that each is worked in.
import type { Samples } from "../sdk/errors/checks.js";
import type { FloatArray, FloatType } from "./memory.js";

export type { FloatArray, FloatType };

/** Single precision in, single precision out; anything else gives double. */
export type Like<Input> = Input extends Float32Array ? Float32Array : Float64Array;

export function precisionOf(x: Samples): { single: number; type: FloatType } {
  return x instanceof Float32Array ? { single: 1, type: Float32Array } : { single: 0, type: Float64Array };
}

/** A part of any signal, without a copy where it is a typed array. */
export function partOf(x: Samples, start: number, end: number): Samples {
  return Array.isArray(x) ? x.slice(start, end) : (x as Float64Array).subarray(start, end);
}
