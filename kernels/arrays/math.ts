// Engines disagree in the last bit of Math.log and its kin. These are compiled in, so they cannot.
// The logarithm and the exponential are series, because the standard library's tables would cost a browser 6 kB.

/** ln 2 in two parts. The first has 32 bits, so that its product with an exponent is exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(i64(exponent + 1023) << 52);
}

/** With x = (1 + f)·2^e, 1 + f in [√½, √2) and s = f/(2 + f): ln(1 + f) = 2·atanh s = f − s·(f − 2s²/3 − 2s⁴/5 − …). */
export function scalarLog(x: f64): f64 {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  const lift = x < 1e-300 ? 64 : 0;
  const bits = reinterpret<i64>(x * powerOfTwo(lift));
  const e = (bits - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const f = reinterpret<f64>(bits - (e << 52)) - 1;
  const s = f / (2 + f);
  const z = s * s;
  const z2 = z * z;
  const z4 = z2 * z2;
  const low = 2.0 / 3 + z * (2.0 / 5) + z2 * (2.0 / 7 + z * (2.0 / 9));
  const middle = 2.0 / 11 + z * (2.0 / 13) + z2 * (2.0 / 15 + z * (2.0 / 17));
  const rest = z * (low + z4 * (middle + z4 * (2.0 / 19 + z * (2.0 / 21))));
  const exponent = f64(e - lift);
  return exponent * LN2_HIGH + (f - (s * (f - rest) - exponent * LN2_LOW));
}

/** With x = k·ln 2 + r and |r| ≤ ½ ln 2, it is 2^k times Taylor's series in r. */
export function scalarExp(x: f64): f64 {
  if (!(abs(x) < 750)) return x < 0 ? 0 : x * Infinity;
  const k = nearest(x * Math.LOG2E);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  const r2 = r * r;
  const r4 = r2 * r2;
  const low = 1.0 / 2 + r * (1.0 / 6) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const middle = 1.0 / 720 + r * (1.0 / 5040) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const high = 1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800.0));
  // In two steps, since 2^k itself may be out of range.
  const half = i32(k) >> 1;
  return (1 + (r + r2 * (low + r4 * (middle + r4 * high)))) * powerOfTwo(half) * powerOfTwo(i32(k) - half);
}

export function scalarSin(x: f64): f64 {
  return Math.sin(x);
}

export function scalarCos(x: f64): f64 {
  return Math.cos(x);
}
