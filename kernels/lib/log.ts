/**
 * The natural logarithm of two positive numbers, to about 1e-15. Zero gives a finite value, so that x·ln x is 0 there.
 * With x = m·2^e and m in [√½, √2), ln x = e·ln 2 + 2·atanh((m − 1)/(m + 1)).
 */
export function logPair(x: v128): v128 {
  const rootHalf: i64 = 0x3fe6a09e667f3bcd;
  const shifted = i64x2.add(x, i64x2.splat(0x3ff0000000000000 - rootHalf));
  const m = i64x2.add(v128.and(shifted, i64x2.splat(0x000fffffffffffff)), i64x2.splat(rootHalf));
  // SIMD cannot convert i64 to f64, so the exponent is written into the low bits of 2^52.
  const twoTo52 = f64x2.splat(4503599627370496.0);
  const e = f64x2.sub(v128.or(i64x2.shr_u(shifted, 52), twoTo52), f64x2.splat(4503599627370496.0 + 1023.0));

  const one = f64x2.splat(1.0);
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const s8 = f64x2.mul(s4, s4);
  const low = f64x2.add(line(s2, 2.0, 2.0 / 3.0), f64x2.mul(s4, line(s2, 2.0 / 5.0, 2.0 / 7.0)));
  const high = f64x2.add(line(s2, 2.0 / 9.0, 2.0 / 11.0), f64x2.mul(s4, line(s2, 2.0 / 13.0, 2.0 / 15.0)));
  const series = f64x2.add(low, f64x2.mul(s8, f64x2.add(high, f64x2.mul(s8, f64x2.splat(2.0 / 17.0)))));
  return f64x2.add(f64x2.mul(e, f64x2.splat(Math.LN2)), f64x2.mul(s, series));
}

/** The same of four f32, to about 1e-7. */
export function logFour(x: v128): v128 {
  const rootHalf = 0x3f3504f3;
  const e = i32x4.shr_s(i32x4.sub(x, i32x4.splat(rootHalf)), 23);
  const m = i32x4.sub(x, i32x4.shl(e, 23));
  const one = f32x4.splat(1);
  const s = f32x4.div(f32x4.sub(m, one), f32x4.add(m, one));
  const s2 = f32x4.mul(s, s);
  const high = f32x4.add(f32x4.splat(2.0 / 5), f32x4.mul(s2, f32x4.splat(0.2973)));
  const series = f32x4.add(f32x4.splat(2), f32x4.mul(s2, f32x4.add(f32x4.splat(2.0 / 3), f32x4.mul(s2, high))));
  return f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(e), f32x4.splat(Mathf.LN2)), f32x4.mul(s, series));
}

function line(x: v128, intercept: f64, slope: f64): v128 {
  return f64x2.add(f64x2.splat(intercept), f64x2.mul(x, f64x2.splat(slope)));
}
