function weighHalves(even: v128, odd: v128, tap: usize): v128 {
  return f32x4.add(f32x4.mul(even, v128.load32_splat(tap)), f32x4.mul(odd, v128.load32_splat(tap, 8)));
}

/**
 * Keeping every second output means taking every second input, so each pair of loads is split:
 *
 *   x0 x1 x2 x3 | x4 x5 x6 x7   →   x0 x2 x4 x6  (meets tap j)     x1 x3 x5 x7  (meets tap j + 1)
 */
export function singleWaveletLevel(
  x: usize,
  count: i32,
  taps: usize,
  length: i32,
  approximation: usize,
  detail: usize,
): void {
  const tapsEnd = taps + usize(length) * 8;
  for (let out: usize = 0; out < usize(count) * 4; out += 16) {
    let low = f32x4.splat(0);
    let high = low;
    let p = x + 2 * out;
    let tap = taps;
    do {
      const a = v128.load(p);
      const b = v128.load(p, 16);
      const even = f32x4.shuffle(a, b, 0, 2, 4, 6);
      const odd = f32x4.shuffle(a, b, 1, 3, 5, 7);
      low = f32x4.add(low, inline.always(weighHalves(even, odd, tap)));
      high = f32x4.add(high, inline.always(weighHalves(even, odd, tap + 4)));
      p += 8;
      tap += 16;
    } while (tap < tapsEnd);
    v128.store(approximation + out, low);
    v128.store(detail + out, high);
  }
}
