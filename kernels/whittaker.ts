// Solves L·D·Lᵀ z = y, where L has ones on its diagonal and two bands below it. Row i of the factors is stored as
// 1/D[i], L[i][i − 1], L[i][i − 2]. The rows soon stop changing, so only rows 0 to `settled` and the last two are kept.
import { at } from "./lib/lanes";
import { lessProduct, pairAt } from "./lib/pairs";

function rowOf(rows: usize, i: i32, n: i32, settled: i32): usize {
  return at(rows, 3 * (min(i, settled) + max(0, i - (n - 3))));
}

/** Smooths a pair in place. */
export function whittakerPair(pair: usize, n: i32, rows: usize, settled: i32): void {
  const zero = f64x2.splat(0);
  let near = zero;
  let far = zero;
  for (let i = 0; i < n; i++) {
    const row = inline.always(rowOf(rows, i, n, settled));
    const rest = lessProduct(v128.load(pairAt(pair, i)), v128.load64_splat(row, 16), far);
    far = near;
    near = lessProduct(rest, v128.load64_splat(row, 8), near);
    v128.store(pairAt(pair, i), f64x2.mul(near, v128.load64_splat(row)));
  }
  // Going back, each finished value is taken at once from the two before it.
  near = v128.load(pairAt(pair, n - 1));
  far = v128.load(pairAt(pair, n - 2));
  for (let i = n - 1; i >= 0; i--) {
    const row = inline.always(rowOf(rows, i, n, settled));
    const finished = near;
    v128.store(pairAt(pair, i), finished);
    near = lessProduct(far, v128.load64_splat(row, 8), finished);
    far = lessProduct(v128.load(pairAt(pair, i - 2)), v128.load64_splat(row, 16), finished);
  }
}
