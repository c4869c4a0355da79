// The scorer works out the Daubechies and symlet filters, because their tables would cost a browser 4 kB.
// `wavedec` keeps the tables: PyWavelets' symlets are up to 2e-11 from these exact ones, and it must agree with them.

import { recent } from "../../../bindings/recent.js";
import { COIFLETS } from "./coiflets.js";

type Complex = readonly [number, number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const squaredSize = ([a, b]: Complex): number => a * a + b * b;

/** For sym2 to sym20, a bit for each root: set where the symlet takes the zero outside the unit circle. */
const SYMLET_ZEROS = [0, 0, 2, 1, 5, 1, 10, 6, 21, 6, 21, 28, 44, 28, 89, 142, 333, 116, 357];
const ITERATIONS = 100;
const REAL = 1e-9;

/** The roots of Σ C(n − 1 + k, k) yᵏ for k < n, one of each conjugate pair, by Durand and Kerner's iteration. */
function daubechiesRoots(n: number): Complex[] {
  const weights = [1];
  const roots: Complex[] = [];
  for (let k = 1; k < n; k++) {
    weights.unshift((weights[0] * (n - 1 + k)) / k);
    roots.push(times(roots[k - 2] ?? [0.4, 0], [0.4, 0.9]));
  }
  for (let pass = 0; pass < ITERATIONS; pass++) {
    for (const [i, root] of roots.entries()) {
      const value = weights.reduce((sum: Complex, weight) => minus(times(sum, root), [-weight, 0]), [0, 0]);
      const slope = roots.reduce((all, other, j) => (j === i ? all : times(all, minus(root, other))), [weights[0], 0]);
      roots[i] = minus(root, times(value, [slope[0] / squaredSize(slope), -slope[1] / squaredSize(slope)]));
    }
  }
  return roots.filter(([, im]) => im > -REAL).sort(([a], [b]) => a - b);
}

function factoredFilter(n: number, outside: number): number[] {
  let taps = [1, 1];
  const convolve = (first: number, second: number): void => {
    taps = [...taps, 0, 0].map((tap, i) => tap + first * (taps[i - 1] ?? 0) + second * (taps[i - 2] ?? 0));
  };
  for (const [i, [re, im]] of daubechiesRoots(n).entries()) {
    // z + 1/z = 2b has the solutions b ± √(b² − 1), one on each side of the unit circle.
    const b: Complex = [1 - 2 * re, -2 * im];
    const square = minus(times(b, b), [1, 0]);
    const real = Math.sqrt((Math.sqrt(squaredSize(square)) + square[0]) / 2);
    const zero = minus(b, [real, square[1] / (2 * real)]);
    const size = squaredSize(zero);
    const scale = +(size > 1) === ((outside >> i) & 1) ? 1 : 1 / size;
    if (im > REAL) {
      convolve(-2 * zero[0] * scale, size * scale * scale);
      convolve(2, 1);
    } else convolve(1 - zero[0] * scale, -zero[0] * scale);
  }
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => (tap / sum) * Math.SQRT2).reverse();
}

const filters = /* @__PURE__ */ new Map<string, number[]>();

/** The low-pass decomposition filter, oriented as in PyWavelets. Undefined for an unknown name. */
export function factoredLowPass(name: string): readonly number[] | undefined {
  if (Object.hasOwn(COIFLETS, name)) return COIFLETS[name];
  const [, family, digits] = /^(db|sym)([1-9]\d?)$/.exec(name) ?? [];
  const n = Number(digits);
  const outside = family === "db" && n <= 10 ? 0 : family === "sym" ? SYMLET_ZEROS[n - 2] : undefined;
  return outside === undefined ? undefined : recent(filters, name, () => factoredFilter(n, outside));
}
