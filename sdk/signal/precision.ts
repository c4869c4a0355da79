import { copyIn, type FloatType } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { Samples } from "../errors/checks.js";

/** Single precision in, single precision out; anything else gives double. */
export type Like<Input> = Input extends Float32Array ? Float32Array : Float64Array;

export function precisionOf(x: Samples): { single: number; type: FloatType } {
  return x instanceof Float32Array ? { single: 1, type: Float32Array } : { single: 0, type: Float64Array };
}

/** A part of any signal, without a copy where it is a typed array. */
export function partOf(x: Samples, start: number, end: number): Samples {
  return Array.isArray(x) ? x.slice(start, end) : (x as Float64Array).subarray(start, end);
}

/** Copies `x` into scratch memory. Returns its address, or 0 if it holds NaN or an infinity. */
export function copyInFinite(x: Samples, type: FloatType = Float64Array): number {
  const address = copyIn(x, type);
  return kernels().allFinite(address, x.length, +(type === Float32Array)) ? address : 0;
}
