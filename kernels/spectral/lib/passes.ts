// The passes of a real FFT. Sample 4j + l belongs to lane l (in f64, to lane l mod 2 of one of two vectors), so that all
// lanes do the same until the last pass joins them.
//
// Between passes there are `groups` spectra of `length` samples. Spectrum g is that of every `groups`th vector of the
// signal, from vector g on. As the signal is real, it keeps only the points from 0 to `length` / 2:
//
//   point k, 32 bytes:  [ re₀ re₁ re₂ re₃ ][ im₀ im₁ im₂ im₃ ]
//
// A pass of radix R joins R spectra into one. Its butterfly k gives the points k, length ± k, 2·length ± k and so on.
import { add, mul, sub, sumAcross } from "../../lib/lanes";

export const POINT: usize = 32;

export function spectrumBytes(length: usize): usize {
  return ((length >> 1) + 1) * POINT;
}

export function storePoint(p: usize, re: v128, im: v128): void {
  v128.store(p, re);
  v128.store(p, im, 16);
}

/** The real part of a point times the one at `w`. */
export function timesReal<T>(re: v128, im: v128, w: usize): v128 {
  return sub<T>(mul<T>(re, v128.load(w)), mul<T>(im, v128.load(w, 16)));
}

export function timesImaginary<T>(re: v128, im: v128, w: usize): v128 {
  return add<T>(mul<T>(re, v128.load(w, 16)), mul<T>(im, v128.load(w)));
}

export function turnedReal<T>(p: usize, w: usize): v128 {
  return inline.always(timesReal<T>(v128.load(p), v128.load(p, 16), w));
}

export function turnedImaginary<T>(p: usize, w: usize): v128 {
  return inline.always(timesImaginary<T>(v128.load(p), v128.load(p, 16), w));
}

function twoVectors<T>(p: usize): v128 {
  return add<T>(v128.load(p), v128.load(p, 16));
}

/** Summed in pairs and about the first sample, so that a flat segment leaves exactly nothing. */
export function meanOf<T>(x: usize, n: usize): T {
  const eightFirsts = v128.splat<T>((8 * load<T>(x)) as T);
  const end = x + n * sizeof<T>();
  let sums = i32x4.splat(0);
  let p = x;
  for (; p + 128 <= end; p += 128) {
    const early = add<T>(twoVectors<T>(p), twoVectors<T>(p + 32));
    const late = add<T>(twoVectors<T>(p + 64), twoVectors<T>(p + 96));
    sums = add<T>(sums, sub<T>(add<T>(early, late), eightFirsts));
  }
  let sum = sumAcross<T>(sums);
  for (; p < end; p += sizeof<T>()) sum = (sum + (load<T>(p) - load<T>(x))) as T;
  return (load<T>(x) + sum / (n as T)) as T;
}

/** The vector at `x`, and if it is `tapered`, less the mean and times its weights. */
export function prepared<T>(x: usize, mean: v128, weights: usize, tapered: bool): v128 {
  return tapered ? mul<T>(sub<T>(v128.load(x), mean), v128.load(weights)) : v128.load(x);
}

/** Butterfly 0, whose inputs are real and need no turning. */
function realFour<T>(a: v128, b: v128, c: v128, d: v128, out: usize, gap: usize): void {
  const zero = i32x4.splat(0);
  const even = add<T>(a, c);
  const odd = add<T>(b, d);
  storePoint(out, add<T>(even, odd), zero);
  storePoint(out + gap, sub<T>(a, c), sub<T>(d, b));
  storePoint(out + 2 * gap, sub<T>(even, odd), zero);
}

/** From samples to spectra of length 4. Vectors start `step` bytes apart. */
export function firstFours<T>(
  x: usize,
  step: usize,
  groups: usize,
  mean: v128,
  taper: usize,
  tapered: bool,
  out: usize,
): void {
  const gap = groups * step;
  const end = x + gap;
  do {
    const a = inline.always(prepared<T>(x, mean, taper, tapered));
    const b = inline.always(prepared<T>(x + gap, mean, taper + gap, tapered));
    const c = inline.always(prepared<T>(x + 2 * gap, mean, taper + 2 * gap, tapered));
    const d = inline.always(prepared<T>(x + 3 * gap, mean, taper + 3 * gap, tapered));
    inline.always(realFour<T>(a, b, c, d, out, POINT));
    x += step;
    taper += step;
    out += 3 * POINT;
  } while (x < end);
}

/** Butterfly `length` / 2, whose inputs are real and turn by eighths. */
function middleFour<T>(a: v128, b: v128, c: v128, d: v128, out: usize, gap: usize): void {
  const re = mul<T>(v128.splat<T>(Math.SQRT1_2 as T), sub<T>(b, d));
  const im = mul<T>(v128.splat<T>(-Math.SQRT1_2 as T), add<T>(b, d));
  storePoint(out, add<T>(a, re), sub<T>(im, c));
  storePoint(out + gap, sub<T>(a, re), add<T>(im, c));
}

export function reversed<T>(v: v128): v128 {
  return sizeof<T>() === 4 ? f32x4.shuffle(v, v, 3, 2, 1, 0) : f64x2.shuffle(v, v, 1, 0);
}

// What a butterfly writes: points, or one bin a lane, as its two parts or as its squared magnitude.
const POINTS = 0;
const BINS = 1;
export const POWERS = 2;

function put<T>(p: usize, re: v128, im: v128, imaginary: usize, form: i32, falling: bool): void {
  if (form === POWERS) re = add<T>(mul<T>(re, re), mul<T>(im, im));
  v128.store(p, falling && form !== POINTS ? reversed<T>(re) : re);
  if (form === POINTS) v128.store(p, im, 16);
  if (form === BINS) v128.store(p + imaginary, falling ? reversed<T>(im) : im);
}

/** Gives k at `up` and length − k at `down`, and each again a `gap` later. */
function four<T>(
  ar: v128,
  ai: v128,
  br: v128,
  bi: v128,
  cr: v128,
  ci: v128,
  dr: v128,
  di: v128,
  up: usize,
  down: usize,
  gap: usize,
  imaginary: usize,
  form: i32,
): void {
  const evenR = add<T>(ar, cr);
  const oddR = add<T>(br, dr);
  const evenI = add<T>(ai, ci);
  const oddI = add<T>(bi, di);
  const nearR = sub<T>(ar, cr);
  const nearI = sub<T>(ai, ci);
  const farR = sub<T>(bi, di);
  const farI = sub<T>(dr, br);
  inline.always(put<T>(up, add<T>(evenR, oddR), add<T>(evenI, oddI), imaginary, form, false));
  inline.always(put<T>(down + gap, sub<T>(evenR, oddR), sub<T>(oddI, evenI), imaginary, form, true));
  inline.always(put<T>(up + gap, add<T>(nearR, farR), add<T>(farI, nearI), imaginary, form, false));
  inline.always(put<T>(down, sub<T>(nearR, farR), sub<T>(farI, nearI), imaginary, form, true));
}

/** Makes `groups` spectra, each from four of an even `length`. The table holds w, w² and w³ of each butterfly. */
export function joinFours<T>(x: usize, length: usize, groups: usize, table: usize, out: usize): void {
  const apart = groups * spectrumBytes(length);
  const gap = length * POINT;
  const end = x + apart;
  do {
    // biome-ignore format: the inputs
    inline.always(realFour<T>(v128.load(x), v128.load(x + apart), v128.load(x + 2 * apart), v128.load(x + 3 * apart), out, gap));
    let up = out + POINT;
    let down = out + gap - POINT;
    x += POINT;
    let w = table + 3 * POINT;
    do {
      const br = inline.always(turnedReal<T>(x + apart, w));
      const bi = inline.always(turnedImaginary<T>(x + apart, w));
      // V8 loads all that a store needs before it computes any of it. This one keeps that within the registers.
      storePoint(up, br, bi);
      // biome-ignore format: a point a line
      inline.always(four<T>(
        v128.load(x), v128.load(x, 16),
        br, bi,
        inline.always(turnedReal<T>(x + 2 * apart, w + POINT)), inline.always(turnedImaginary<T>(x + 2 * apart, w + POINT)),
        inline.always(turnedReal<T>(x + 3 * apart, w + 2 * POINT)), inline.always(turnedImaginary<T>(x + 3 * apart, w + 2 * POINT)),
        up, down, gap, 0, POINTS,
      ));
      x += POINT;
      w += 3 * POINT;
      up += POINT;
      down -= POINT;
    } while (up < down);
    // biome-ignore format: the inputs
    inline.always(middleFour<T>(v128.load(x), v128.load(x + apart), v128.load(x + 2 * apart), v128.load(x + 3 * apart), up, gap));
    x += POINT;
    out += gap + gap + POINT;
  } while (x < end);
}

/**
 * One `lane` of neighbouring points, side by side. In f64, lanes 2 and 3 are those of the second spectrum.
 *
 *   a0 b0 c0 d0 | a1 b1 c1 d1 | a2 b2 c2 d2 | a3 b3 c3 d3   →   a0 a1 a2 a3
 */
export function laneOf<T>(first: usize, second: usize, lane: i32): v128 {
  let early: v128;
  let late: v128;
  if (sizeof<T>() === 8) {
    early = v128.load(lane & 2 ? second : first);
    late = v128.load(lane & 2 ? second : first, 32);
  } else if (lane & 2) {
    early = f32x4.shuffle(v128.load(first), v128.load(first, 32), 2, 6, 3, 7);
    late = f32x4.shuffle(v128.load(first, 64), v128.load(first, 96), 2, 6, 3, 7);
  } else {
    early = f32x4.shuffle(v128.load(first), v128.load(first, 32), 0, 4, 1, 5);
    late = f32x4.shuffle(v128.load(first, 64), v128.load(first, 96), 0, 4, 1, 5);
  }
  return lane & 1 ? f64x2.shuffle(early, late, 1, 3) : f64x2.shuffle(early, late, 0, 2);
}

export function joinLanesAs<T>(form: i32, x: usize, length: usize, w: usize, up: usize, imaginary: usize): void {
  const lanes: usize = 16 / sizeof<T>();
  const apart = spectrumBytes(length);
  const last = x + apart - lanes * POINT;
  const gap = length * sizeof<T>();
  const mirror = up + up + gap + sizeof<T>() - 16;
  while (true) {
    const ar = inline.always(laneOf<T>(x, x, 0));
    const ai = inline.always(laneOf<T>(x + 16, x, 0));
    const secondR = inline.always(laneOf<T>(x, x, 1));
    const secondI = inline.always(laneOf<T>(x + 16, x, 1));
    const br = inline.always(timesReal<T>(secondR, secondI, w));
    const bi = inline.always(timesImaginary<T>(secondR, secondI, w));
    const cr = inline.always(laneOf<T>(x, x + apart, 2));
    const ci = inline.always(laneOf<T>(x + 16, x + apart + 16, 2));
    const dr = inline.always(laneOf<T>(x, x + apart, 3));
    const di = inline.always(laneOf<T>(x + 16, x + apart + 16, 3));
    v128.store(up, br);
    v128.store(up, bi);
    // biome-ignore format: a point a line
    inline.always(four<T>(
      ar, ai,
      br, bi,
      inline.always(timesReal<T>(cr, ci, w + POINT)), inline.always(timesImaginary<T>(cr, ci, w + POINT)),
      inline.always(timesReal<T>(dr, di, w + 2 * POINT)), inline.always(timesImaginary<T>(dr, di, w + 2 * POINT)),
      up, mirror - up, gap, imaginary, form,
    ));
    if (x === last) return;
    const step = min(lanes * POINT, last - x);
    x += step;
    up += step / (POINT / sizeof<T>());
    w += 3 * POINT;
  }
}

/**
 * Joins the four lanes' spectra, a vector of butterflies at a time; the last vector goes back over the one before.
 * Leaves the real parts of bins 0 to 2·`length` at `out` and the others `imaginary` bytes later, or if that is 0, the
 * squared magnitudes.
 */
export function joinLanes<T>(x: usize, length: usize, table: usize, out: usize, imaginary: usize): void {
  if (imaginary) inline.always(joinLanesAs<T>(BINS, x, length, table, out, imaginary));
  else inline.always(joinLanesAs<T>(POWERS, x, length, table, out, 0));
}
