import { allocate, copyOut, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { checkOptions, checkPositive, type Samples } from "../errors/checks.js";
import { checkFinite } from "./check.js";
import { allocatePair, loadPair, PAIR_BYTES, type Pair, splitPair } from "./pair.js";

const PIVOT_ROOM = 11;

export function splinePair({ address, length }: Pair, from: number, to: number): Pair {
  const out = allocatePair(Math.floor(((length - 1) * to) / from + 1e-9) + 1);
  withScratch(() => {
    const work = allocate(PAIR_BYTES * (length + PIVOT_ROOM));
    kernels().splinePair(address, length, from / to, out.length, work, out.address);
  });
  return out;
}

/**
 * Interpolates by a cubic spline with not-a-knot ends, as MATLAB's `spline` and SciPy's `CubicSpline`. Output n lies at
 * n / `to` seconds, up to the last sample. It removes nothing, so to lower a rate use `resample`.
 */
export function splineResample(x: Samples, options: { from: number; to: number }): Float64Array {
  checkOptions(options, ["from", "to"]);
  checkFinite("x", x, 4);
  const from = checkPositive("from", options.from);
  const to = checkPositive("to", options.to);
  return withScratch(() => {
    const [{ address, length }] = splitPair(splinePair(loadPair(x), from, to));
    return copyOut(address, length);
  });
}
