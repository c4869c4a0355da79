import jStat from "jstat";
import { Matrix } from "ml-matrix";
import { checkNumber, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import { normalCdf, type TestResult } from "./distributions.js";
import { completeRows, insufficient, isConstant, mean, standardDeviation } from "./samples.js";

/** From this n·D² on, crossing both boundaries is too rare to matter, and p is twice the one-sided one. */
const ONE_SIDED_FROM = 2.2;
const LARGEST_MATRIX = 120;
const TWO_SAMPLES_EXACT_TO = 10_000;

/** P(D⁺ ≥ d), by Birnbaum and Tingey's sum. */
function oneSidedP(d: number, n: number): number {
  let total = 0;
  for (let j = 0; j < n * (1 - d); j++) {
    const share = d + j / n;
    if (share < 1)
      total += Math.exp(jStat.combinationln(n, j) + (n - j) * Math.log1p(-share) + (j - 1) * Math.log(share));
  }
  return d * total;
}

/** P(D < d) from a power of Durbin's matrix (Marsaglia, Tsang and Wang, J Stat Softw 2003;8(18)). */
function durbinCdf(d: number, n: number): number {
  const k = Math.floor(n * d) + 1;
  const size = 2 * k - 1;
  const h = k - n * d;
  let power = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    // Each entry is over e, which keeps the powers in range.
    for (let j = Math.min(i + 1, size - 1), steps = i + 1 - j, factorial = Math.E; j >= 0; j--, factorial *= ++steps) {
      const left = j === 0;
      const bottom = i === size - 1;
      const corner = left && bottom ? Math.max(0, 2 * h - 1) ** size : 0;
      power.set(i, j, (1 - (Number(left) + Number(bottom)) * h ** steps + corner) / factorial);
    }
  }
  let row = new Matrix(1, size).set(0, k - 1, 1);
  for (let rest = n; rest > 0; rest >>= 1) {
    if (rest & 1) row = row.mmul(power);
    if (rest > 1) power = power.mmul(power);
  }
  return row.get(0, k - 1) * Math.exp(jStat.gammaln(n + 1) + n - n * Math.log(n));
}

/** P(D ≥ d) for a sample of n. */
function oneSampleP(d: number, n: number): number {
  if (d >= 0.5 || n * d * d >= (n > 140 ? ONE_SIDED_FROM : 2 * ONE_SIDED_FROM)) return Math.min(1, 2 * oneSidedP(d, n));
  if (2 * n * d < LARGEST_MATRIX) return Math.max(0, Math.min(1, 1 - durbinCdf(d, n)));
  // Kolmogorov's limit, with Vrbik's correction for the sample's size.
  const z = Math.sqrt(n) * d + 1 / (6 * Math.sqrt(n)) + (Math.sqrt(n) * d - 1) / (4 * n);
  let p = 0;
  for (let k = Math.ceil(5 / z); k > 0; k--) p = 2 * Math.exp(-2 * k * k * z * z) - p;
  return Math.min(1, p);
}

/** The share of lattice paths from (0, 0) to (m, n) on which |i·n − j·m| reaches `gap`. */
function twoSampleP(gap: number, m: number, n: number): number {
  const reached = new Float64Array(n + 1).fill(1);
  for (let i = 0, first = 0; i <= m; i++) {
    while (i * n - first * m >= gap) reached[first++] = 1;
    for (let j = first; j <= n && j * m - i * n < gap; j++) {
      reached[j] = i + j === 0 ? 0 : (i * reached[j] + (j > 0 ? j * reached[j - 1] : 0)) / (i + j);
    }
  }
  return reached[n];
}

/** Of values in rising order. */
export function againstNormal(sorted: Float64Array, given: { mean?: number; sd?: number } = {}): TestResult {
  const m = sorted.length;
  if (given.sd === undefined && isConstant(sorted)) throw insufficient("x is constant, so it has no SD to test with.");
  const centre = checkNumber("mean", given.mean ?? mean(sorted));
  const sd = checkPositive("sd", given.sd ?? standardDeviation(sorted));
  const statistic = sorted.reduce((most, value, i) => {
    const share = normalCdf((value - centre) / sd);
    return Math.max(most, share - i / m, (i + 1) / m - share);
  }, 0);
  return { statistic, p: oneSampleP(statistic, m) };
}

/**
 * The two-sided Kolmogorov-Smirnov test of whether two samples have one distribution. p is exact to 10,000 values each.
 */
export function kolmogorovSmirnov(x: Samples, y: Samples): TestResult;
/**
 * The two-sided Kolmogorov-Smirnov test against a normal distribution. The mean and SD default to the sample's own, as
 * in the papers; p is then too large, so only a rejection can be trusted.
 */
export function kolmogorovSmirnov(x: Samples, normal?: { mean?: number; sd?: number }): TestResult;
export function kolmogorovSmirnov(x: Samples, other: Samples | { mean?: number; sd?: number } = {}): TestResult {
  const first = completeRows({ x }, 1)[0].toSorted();
  const m = first.length;
  if (typeof other !== "object" || other === null) checkSamples("y", other);
  if (!("length" in other)) {
    return againstNormal(first, other);
  }
  const second = completeRows({ y: other }, 1)[0].toSorted();
  const n = second.length;
  let gap = 0;
  for (let i = 0, j = 0; i < m && j < n; ) {
    const value = Math.min(first[i], second[j]);
    while (first[i] === value) i++;
    while (second[j] === value) j++;
    gap = Math.max(gap, Math.abs(i * n - j * m));
  }
  const statistic = gap / (m * n);
  if (gap === 0) return { statistic, p: 1 };
  const exact = Math.max(m, n) <= TWO_SAMPLES_EXACT_TO;
  return { statistic, p: exact ? twoSampleP(gap, m, n) : oneSampleP(statistic, Math.round((m * n) / (m + n))) };
}
