import { recent } from "../../bindings/recent.js";
import { type Rows, withScratch } from "../../bindings/rows.js";
import { pairOf, solveWhittaker, splitPair } from "../../bindings/shape.js";
import { checkNumber, checkOptions, type Samples } from "../errors/checks.js";
import { checkFinite } from "./check.js";

/** Beyond this, rounding takes over from the data. */
const STIFFEST = 1e12;
const factors = /* @__PURE__ */ new Map<string, Float64Array>();

/** The LDLᵀ factors of I + λDᵀD, D taking second differences, in the layout of kernels/shape/whittaker.ts. */
function factorise(length: number, lambda: number): Float64Array {
  const rows: number[] = [];
  let pivot1 = 1;
  let pivot2 = 1;
  let near1 = 0;
  for (let i = 0; i < length; i++) {
    // Sample i is the first, the middle or the last of a second difference.
    const [first, middle, last] = [i < length - 2, i > 0 && i < length - 1, i > 1].map(Number);
    const far = (last * lambda) / pivot2;
    const near = (-2 * lambda * (middle + last) - last * lambda * near1) / pivot1;
    const pivot = 1 + lambda * (first + 4 * middle + last) - near * near * pivot1 - far * far * pivot2;
    rows.push(1 / pivot, near, far);
    const change = Math.abs(pivot / pivot1 - 1) + Math.abs(pivot / pivot2 - 1) + Math.abs(near - near1);
    if (i > 3 && i < length - 3 && change < 8 * Number.EPSILON) i = length - 3;
    pivot2 = pivot1;
    pivot1 = pivot;
    near1 = near;
  }
  return Float64Array.from(rows);
}

export function whittakerPair(pair: Rows, lambda: number): void {
  solveWhittaker(
    pair,
    recent(factors, `${pair.count} ${lambda}`, () => factorise(pair.count, lambda)),
  );
}

/**
 * The Whittaker smoother on second differences: the z that minimises Σ(x − z)² + λ Σ(Δ²z)². It has no delay, and its
 * gain is 1 / (1 + λ (2 sin(πf / rate))⁴), which falls slowly enough to keep the shape of a wave.
 */
export function whittakerSmooth(x: Samples, options: { lambda: number }): Float64Array {
  checkOptions(options, ["lambda"]);
  checkFinite("x", x, 3);
  const lambda = checkNumber("lambda", options.lambda, 0, STIFFEST);
  return withScratch(() => {
    const pair = pairOf(x);
    whittakerPair(pair, lambda);
    return splitPair(pair)[0].toArray();
  });
}
