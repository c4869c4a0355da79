import { add, mul } from "./lib/lanes";

/**
 * Keeping every second output means taking every second input, so each pair of loads is split:
 *
 *   x0 x1 x2 x3 | x4 x5 x6 x7   →   x0 x2 x4 x6  (meets tap j)     x1 x3 x5 x7  (meets tap j + 1)
 */
function split<T>(x: usize, count: i32, taps: usize, length: i32, approximation: usize, detail: usize): void {
  const tapsEnd = taps + usize(length) * 2 * sizeof<T>();
  for (let out: usize = 0; out < usize(count) * sizeof<T>(); out += 16) {
    let low = i32x4.splat(0);
    let high = low;
    let p = x + 2 * out;
    let tap = taps;
    do {
      const a = v128.load(p);
      const b = v128.load(p, 16);
      const even = sizeof<T>() === 4 ? f32x4.shuffle(a, b, 0, 2, 4, 6) : f64x2.shuffle(a, b, 0, 2);
      const odd = sizeof<T>() === 4 ? f32x4.shuffle(a, b, 1, 3, 5, 7) : f64x2.shuffle(a, b, 1, 3);
      low = add<T>(
        low,
        add<T>(mul<T>(even, v128.load_splat<T>(tap)), mul<T>(odd, v128.load_splat<T>(tap + 2 * sizeof<T>()))),
      );
      high = add<T>(
        high,
        add<T>(
          mul<T>(even, v128.load_splat<T>(tap + sizeof<T>())),
          mul<T>(odd, v128.load_splat<T>(tap + 3 * sizeof<T>())),
        ),
      );
      p += 2 * sizeof<T>();
      tap += 4 * sizeof<T>();
    } while (tap < tapsEnd);
    v128.store(approximation + out, low);
    v128.store(detail + out, high);
  }
}

/**
 * One level of the Mallat cascade: output k is Σ tap[j] · x[2k + j]. `taps` alternates the low-pass and high-pass
 * filters, each of even `length`. Writes up to a vector past `count`.
 */
export function waveletLevel(
  x: usize,
  count: i32,
  single: bool,
  taps: usize,
  length: i32,
  approximation: usize,
  detail: usize,
): void {
  if (single) split<f32>(x, count, taps, length, approximation, detail);
  else split<f64>(x, count, taps, length, approximation, detail);
}
