function weighPair(x: usize, tap: v128, nextTap: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(x), tap), f64x2.mul(v128.load64_splat(x, 8), nextTap));
}

/**
 * One level of the Mallat cascade: output k is Σ tap[j] · x[2k + j]. `taps` alternates the low-pass and high-pass
 * filters, each of even `length`. Writes up to three values past `count`.
 *
 * The two filters take a lane each, so only the results need sorting:
 *
 *   low0 high0 | low1 high1   →   low0 low1     high0 high1
 */
export function waveletLevel(
  x: usize,
  count: i32,
  taps: usize,
  length: i32,
  approximation: usize,
  detail: usize,
): void {
  const tapsEnd = taps + usize(length) * 16;
  for (let out: usize = 0; out < usize(count) * 8; out += 32) {
    let p = x + 2 * out;
    let a = inline.always(weighPair(p, v128.load(taps), v128.load(taps, 16)));
    let b = inline.always(weighPair(p + 16, v128.load(taps), v128.load(taps, 16)));
    let c = inline.always(weighPair(p + 32, v128.load(taps), v128.load(taps, 16)));
    let d = inline.always(weighPair(p + 48, v128.load(taps), v128.load(taps, 16)));
    for (let tap = taps + 32; tap < tapsEnd; tap += 32) {
      p += 16;
      const first = v128.load(tap);
      const second = v128.load(tap, 16);
      a = f64x2.add(a, inline.always(weighPair(p, first, second)));
      b = f64x2.add(b, inline.always(weighPair(p + 16, first, second)));
      c = f64x2.add(c, inline.always(weighPair(p + 32, first, second)));
      d = f64x2.add(d, inline.always(weighPair(p + 48, first, second)));
    }
    v128.store(approximation + out, f64x2.shuffle(a, b, 0, 2));
    v128.store(approximation + out, f64x2.shuffle(c, d, 0, 2), 16);
    v128.store(detail + out, f64x2.shuffle(a, b, 1, 3));
    v128.store(detail + out, f64x2.shuffle(c, d, 1, 3), 16);
  }
}
