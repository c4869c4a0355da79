import { at } from "./lib/lanes";
import { lessProduct, pairAt, plusProduct } from "./lib/pairs";

/** Interleaves two signals, as lib/pairs.ts draws them. */
export function joinPair(a: usize, b: usize, n: i32, pair: usize): void {
  for (let i = 0; i < n; i += 2) {
    const first = v128.load(at(a, i));
    const second = v128.load(at(b, i));
    v128.store(pairAt(pair, i), f64x2.shuffle(first, second, 0, 2));
    v128.store(pairAt(pair, i), f64x2.shuffle(first, second, 1, 3), 16);
  }
}

export function splitPair(pair: usize, n: i32, a: usize, b: usize): void {
  for (let i = 0; i < n; i += 2) {
    const even = v128.load(pairAt(pair, i));
    const odd = v128.load(pairAt(pair, i), 16);
    v128.store(at(a, i), f64x2.shuffle(even, odd, 0, 2));
    v128.store(at(b, i), f64x2.shuffle(even, odd, 1, 3));
  }
}

/** Subtracts each signal's least-squares line, in place. */
export function detrendPair(pair: usize, n: i32): void {
  const count = f64(n);
  const one = f64x2.splat(1);
  const start = f64x2.splat((1 - count) / 2);
  let sum = f64x2.splat(0);
  let moment = sum;
  for (let p = pair, time = start; p < pairAt(pair, n); p += 16, time = f64x2.add(time, one)) {
    sum = f64x2.add(sum, v128.load(p));
    moment = plusProduct(moment, time, v128.load(p));
  }
  const mean = f64x2.div(sum, f64x2.splat(count));
  const slope = f64x2.div(moment, f64x2.splat((count * (count * count - 1)) / 12));
  for (let p = pair, time = start; p < pairAt(pair, n); p += 16, time = f64x2.add(time, one)) {
    v128.store(p, lessProduct(f64x2.sub(v128.load(p), mean), slope, time));
  }
}
