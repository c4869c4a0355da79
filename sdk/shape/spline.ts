import { withScratch } from "../../bindings/rows.js";
import { pairOf, splinePair, splitPair } from "../../bindings/shape.js";
import { checkOptions, checkPositive, type Samples } from "../errors/checks.js";
import { checkFinite } from "./check.js";

/**
 * Interpolates by a cubic spline with not-a-knot ends, as MATLAB's `spline` and SciPy's `CubicSpline`. Output n lies at
 * n / `to` seconds, up to the last sample. It removes nothing, so to lower a rate use `resample`.
 */
export function splineResample(x: Samples, options: { from: number; to: number }): Float64Array {
  checkOptions(options, ["from", "to"]);
  checkFinite("x", x, 4);
  const from = checkPositive("from", options.from);
  const to = checkPositive("to", options.to);
  return withScratch(() => splitPair(splinePair(pairOf(x), from, to))[0].toArray());
}
