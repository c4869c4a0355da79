// Slepian sequences are the leading eigenvectors of a symmetric tridiagonal matrix (Slepian 1978). Each eigenvalue
// is found by bisection, and its vector by inverse iteration.

import { cos } from "../../../bindings/math.js";
import { recent } from "../../../bindings/recent.js";
import { checkInteger, checkNumber } from "../../errors/checks.js";

interface Tridiagonal {
  diagonal: Float64Array;
  /** Element i joins rows i − 1 and i; element 0 is 0. */
  beside: Float64Array;
}

/** The pivots of the matrix less `shift`. As many are positive as there are eigenvalues above `shift`. */
function pivotsOf({ diagonal, beside }: Tridiagonal, shift: number): Float64Array {
  let pivot = 1;
  return diagonal.map((value, i) => {
    pivot = value - shift - (beside[i] * beside[i]) / pivot || 1e-100;
    return pivot;
  });
}

/** A little more than the eigenvalue that has `rank` others above it, so that the shifted matrix can be solved. */
function shiftFor(matrix: Tridiagonal, rank: number): number {
  const bound = matrix.diagonal.length * matrix.diagonal.length;
  let [low, high] = [-bound, bound];
  for (let step = 0; step < 44; step++) {
    const middle = (low + high) / 2;
    const above = pivotsOf(matrix, middle).reduce((count, pivot) => count + Number(pivot > 0), 0);
    if (above > rank) low = middle;
    else high = middle;
  }
  return 2 * high - low;
}

function eigenvector(matrix: Tridiagonal, rank: number): Float64Array {
  const { beside } = matrix;
  const n = beside.length;
  const pivots = pivotsOf(matrix, shiftFor(matrix, rank));
  // The first unit vector would do in theory, but a taper's ends can be too small to start from.
  let vector = beside.map((_, i) => cos(((rank + 0.5) * Math.PI * i) / n));
  for (let pass = 0; pass < 5; pass++) {
    for (let i = 1; i < n; i++) vector[i] -= (beside[i] / pivots[i - 1]) * vector[i - 1];
    for (let i = n - 1; i >= 0; i--)
      vector[i] = (vector[i] - (i + 1 < n ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
    const norm = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
    vector = vector.map((value) => value / norm);
  }
  return vector;
}

const cache = /* @__PURE__ */ new Map<string, Float64Array[]>();

/**
 * The first `count` discrete prolate spheroidal sequences of `length` samples (by default the 2·TW − 1 that leak
 * little), of unit energy and either sign. Do not change the result.
 */
export function slepianTapers(length: number, timeBandwidth: number, count?: number): Float64Array[] {
  checkNumber("timeBandwidth", timeBandwidth, 1, Math.min(64, (length - 1) / 2));
  const most = Math.floor(2 * timeBandwidth);
  const ranks = { length: checkInteger("tapers", count ?? most - 1, 1, most) };
  return recent(cache, `${length} ${timeBandwidth} ${count}`, () => {
    const narrowing = cos((2 * Math.PI * timeBandwidth) / length);
    const fromMiddle = Float64Array.from({ length }, (_, i) => (length - 1) / 2 - i);
    const matrix = {
      diagonal: fromMiddle.map((distance) => distance * distance * narrowing),
      beside: fromMiddle.map((_, i) => (i * (length - i)) / 2),
    };
    return Array.from(ranks, (_, rank) => eigenvector(matrix, rank));
  });
}
