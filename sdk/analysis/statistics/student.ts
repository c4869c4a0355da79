import { checkChoice, type Samples } from "../../errors/checks.js";
import { studentP, type TestResult } from "./distributions.js";
import { completeRows, coSpread, mean } from "./samples.js";

export interface StudentResult extends TestResult {
  degrees: number;
}

const KINDS = ["independent", "welch", "paired"] as const;

function result(difference: number, variance: number, degrees: number): StudentResult {
  const statistic = difference / Math.sqrt(variance);
  return { statistic, degrees, p: studentP(statistic, degrees) };
}

/**
 * Student's two-sided t test of `x` against `y`: `independent` with a pooled variance (the default), `welch` without,
 * or `paired`. Where `y` is a number, it tests the mean of `x` against it.
 */
export function studentT(
  x: Samples,
  y: Samples | number,
  { kind = "independent" }: { kind?: (typeof KINDS)[number] } = {},
): StudentResult {
  checkChoice("kind", kind, KINDS);
  if (typeof y === "number") {
    const [values] = completeRows({ x }, 2);
    return result(mean(values) - y, coSpread(values) / (values.length - 1) / values.length, values.length - 1);
  }
  if (kind === "paired") {
    const [first, second] = completeRows({ x, y }, 2);
    return studentT(
      first.map((value, i) => value - second[i]),
      0,
    );
  }
  const [first] = completeRows({ x }, 2);
  const [second] = completeRows({ y }, 2);
  const nx = first.length;
  const ny = second.length;
  const difference = mean(first) - mean(second);
  if (kind === "independent") {
    const pooled = (coSpread(first) + coSpread(second)) / (nx + ny - 2);
    return result(difference, pooled * (1 / nx + 1 / ny), nx + ny - 2);
  }
  const vx = coSpread(first) / (nx - 1) / nx;
  const vy = coSpread(second) / (ny - 1) / ny;
  return result(difference, vx + vy, welchDegrees(vx, nx - 1, vy, ny - 1));
}

/** Satterthwaite's degrees of freedom for the sum of two estimated variances. */
export function welchDegrees(first: number, firstDegrees: number, second: number, secondDegrees: number): number {
  return (first + second) ** 2 / (first ** 2 / firstDegrees + second ** 2 / secondDegrees);
}
