import { at } from "../../lib/lanes";

function countBelow(x: usize, n: i32, pivot: f64): i32 {
  const level = f64x2.splat(pivot);
  let marks = i64x2.splat(0);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    marks = i64x2.sub(marks, i64x2.add(f64x2.lt(v128.load(at(x, i)), level), f64x2.lt(v128.load(at(x, i), 16), level)));
  }
  let count = i32x4.extract_lane(marks, 0) + i32x4.extract_lane(marks, 2);
  for (; i < n; i++) count += i32(load<f64>(at(x, i)) < pivot);
  return count;
}

/** The lower median of `n` finite values. Each round keeps, in `work`, the side of a pivot on which it lies. */
export function lowerMedian(x: usize, n: i32, work: usize): f64 {
  let rank = (n - 1) >> 1;
  for (let seed: u32 = 1; n > 1; x = work) {
    // The middle one of three, drawn so that no order of the values is slow.
    seed = seed * 1664525 + 1013904223;
    const a = load<f64>(at(x, (seed >> 1) % n));
    const b = load<f64>(at(x, (seed >> 5) % n));
    const pivot = max(min(a, b), min(max(a, b), load<f64>(at(x, (seed >> 9) % n))));
    const end = at(x, n);
    const below = countBelow(x, n, pivot);
    // The side to keep is made the lower one.
    const sign = rank < below ? 1.0 : -1.0;
    const level = sign * pivot;
    let kept = work;
    for (let p = x; p < end; p += 8) {
      const value = load<f64>(p);
      store<f64>(kept, value);
      kept += usize(sign * value < level) << 3;
    }
    const left = i32((kept - work) >> 3);
    if (rank >= below) rank -= n - left;
    if (rank < 0) return pivot;
    n = left;
  }
  return load<f64>(x);
}
