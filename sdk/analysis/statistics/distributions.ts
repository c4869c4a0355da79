import jStat from "jstat";

/** A test's statistic and its two-sided p. */
export interface TestResult {
  statistic: number;
  p: number;
}

/** P(|T| ≥ |t|) for Student's t. */
export function studentP(t: number, degrees: number): number {
  if (Number.isNaN(t) || !(degrees > 0)) return NaN;
  return jStat.ibeta(degrees / (degrees + t * t), degrees / 2, 0.5);
}

/** The multiple of a standard error that gives a 95% interval. */
export const student975 = (degrees: number): number => (degrees > 0 ? jStat.studentt.inv(0.975, degrees) : NaN);

/** P(χ² ≥ x). */
export function chiSquareP(x: number, degrees: number): number {
  if (!(x < Infinity)) return Number.isNaN(x) ? NaN : 0;
  const a = degrees / 2;
  const half = x / 2;
  if (half < a + 1) return half > 0 ? 1 - jStat.lowRegGamma(a, half) : 1;
  // The library has only 1 − p, which loses a small p. This is Legendre's continued fraction for the tail itself.
  let fraction = 0;
  for (let k = 200; k > 0; k--) fraction = (k * (k - a)) / (half + 2 * k + 1 - a - fraction);
  return Math.exp(a * Math.log(half) - half - jStat.gammaln(a)) / (half + 1 - a - fraction);
}

/** P(|Z| ≥ |z|) for the standard normal. */
export const normalP = (z: number): number => chiSquareP(z * z, 1);

export const normalCdf = (z: number): number => (z < 0 ? normalP(z) / 2 : 1 - normalP(z) / 2);
