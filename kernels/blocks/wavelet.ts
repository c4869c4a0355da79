import { add, mul, sub } from "../lib/lanes";

function weighPair(x: usize, tap: v128, nextTap: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(x), tap), f64x2.mul(v128.load64_splat(x, 8), nextTap));
}

/**
 * The two filters take a lane each, so only the results need sorting:
 *
 *   low0 high0 | low1 high1   →   low0 low1     high0 high1
 */
function splitDoubles(x: usize, count: i32, taps: usize, length: i32, approximation: usize, detail: usize): void {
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

function weighHalves(even: v128, odd: v128, tap: usize): v128 {
  return f32x4.add(f32x4.mul(even, v128.load32_splat(tap)), f32x4.mul(odd, v128.load32_splat(tap, 8)));
}

/**
 * Keeping every second output means taking every second input, so each pair of loads is split:
 *
 *   x0 x1 x2 x3 | x4 x5 x6 x7   →   x0 x2 x4 x6  (meets tap j)     x1 x3 x5 x7  (meets tap j + 1)
 */
function splitSingles(x: usize, count: i32, taps: usize, length: i32, approximation: usize, detail: usize): void {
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

/** Of eight samples, or four in f64, those at even or at odd places. */
function everySecond<T>(x: usize, odd: bool): v128 {
  const a = v128.load(x);
  const b = v128.load(x, 16);
  if (sizeof<T>() === 8) return odd ? f64x2.shuffle(a, b, 1, 3) : f64x2.shuffle(a, b, 0, 2);
  return odd ? f32x4.shuffle(a, b, 1, 3, 5, 7) : f32x4.shuffle(a, b, 0, 2, 4, 6);
}

/** The last lane of `a`, then the others of `b`:  a0 a1 a2 a3 | b0 b1 b2 b3  →  a3 b0 b1 b2 */
function delayed<T>(a: v128, b: v128): v128 {
  return sizeof<T>() === 8 ? f64x2.shuffle(a, b, 1, 2) : f32x4.shuffle(a, b, 3, 4, 5, 6);
}

/**
 * An orthogonal pair of six taps, such as db3's, is three rotations of the even and odd samples with a delay between
 * each two (Vaidyanathan's lattice). That takes 14 operations in place of 22, and leaves the weights in registers.
 */
function splitByLattice<T>(x: usize, count: i32, taps: usize, approximation: usize, detail: usize): void {
  const h0 = f64(load<T>(taps));
  const h1 = f64(load<T>(taps, 2 * sizeof<T>()));
  const h2 = f64(load<T>(taps, 4 * sizeof<T>()));
  const h3 = f64(load<T>(taps, 6 * sizeof<T>()));
  const h5 = f64(load<T>(taps, 10 * sizeof<T>()));
  // With u = e + a·o and v = o − a·e:  p = u[k] + b·v[k + 1],  q = v[k + 1] − b·u[k],  low = h0·p[k] + h5·q[k + 1].
  const a = h1 / h0;
  const b = (h3 - a * h2) / (h0 * (1 + a * a));
  const first = v128.splat<T>(a as T);
  const second = v128.splat<T>(b as T);
  const gain = v128.splat<T>(h0 as T);
  const crossed = v128.splat<T>(h5 as T);
  let u = i32x4.splat(0);
  let p = u;
  // The first step only fills the delays, from its last two lanes. The second overwrites its results.
  x -= 32 - 4 * sizeof<T>();
  let out: usize = 0;
  let next: usize = 0;
  do {
    const even = inline.always(everySecond<T>(x, false));
    const odd = inline.always(everySecond<T>(x, true));
    const v = sub<T>(odd, mul<T>(first, even));
    const nextU = add<T>(even, mul<T>(first, odd));
    const lateU = delayed<T>(u, nextU);
    const q = sub<T>(v, mul<T>(second, lateU));
    const nextP = add<T>(lateU, mul<T>(second, v));
    const lateP = delayed<T>(p, nextP);
    u = nextU;
    p = nextP;
    v128.store(approximation + out, add<T>(mul<T>(gain, lateP), mul<T>(crossed, q)));
    v128.store(detail + out, sub<T>(mul<T>(crossed, lateP), mul<T>(gain, q)));
    x += 32;
    out = next;
    next += 16;
  } while (out < usize(count) * sizeof<T>());
}

/**
 * One level of the Mallat cascade: output k is Σ tap[j] · x[2k + j]. `taps` alternates the low-pass and high-pass
 * filters, each of even `length`. Writes up to three values past `count`.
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
  if (length === 6 && single) splitByLattice<f32>(x, count, taps, approximation, detail);
  else if (length === 6) splitByLattice<f64>(x, count, taps, approximation, detail);
  else if (single) splitSingles(x, count, taps, length, approximation, detail);
  else splitDoubles(x, count, taps, length, approximation, detail);
}
