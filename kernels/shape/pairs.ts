import { at } from "../lib/lanes";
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

/** Subtracts each signal's least-squares line, in place. It works from both ends, which halves the chains of sums. */
export function detrendPair(pair: usize, n: i32): void {
  const count = f64(n);
  const one = f64x2.splat(1);
  const start = f64x2.splat((count - 1) / 2);
  const last = pairAt(pair, n - 1);
  let moment = f64x2.splat(0);
  let sum = n & 1 ? v128.load(pairAt(pair, n >> 1)) : moment;
  for (let low = pair, high = last, time = start; low < high; low += 16, high -= 16, time = f64x2.sub(time, one)) {
    sum = f64x2.add(sum, f64x2.add(v128.load(high), v128.load(low)));
    moment = plusProduct(moment, time, f64x2.sub(v128.load(high), v128.load(low)));
  }
  const mean = f64x2.div(sum, f64x2.splat(count));
  const slope = f64x2.div(moment, f64x2.splat((count * (count * count - 1)) / 12));
  for (let low = pair, high = last, time = start; low <= high; low += 16, high -= 16, time = f64x2.sub(time, one)) {
    const early = f64x2.sub(v128.load(low), mean);
    v128.store(high, lessProduct(f64x2.sub(v128.load(high), mean), slope, time));
    v128.store(low, plusProduct(early, slope, time));
  }
}
