import { correlation } from "./rank-tests.js";
import { coSpread, isConstant, mean } from "./samples.js";

/** The least-squares line of y on x. All is NaN where x is constant. */
export function fitLine(x: Float64Array, y: Float64Array): { intercept: number; slope: number; r2: number } {
  const slope = isConstant(x) ? NaN : coSpread(x, y) / coSpread(x);
  return { intercept: mean(y) - slope * mean(x), slope, r2: correlation(x, y) ** 2 };
}
