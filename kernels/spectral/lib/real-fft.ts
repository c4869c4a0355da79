// The real FFT of as many segments as a vector has lanes. Bin k of every lane ends up in point k of `work`.

import { add, mul, sub, sumAcross } from "../../lib/lanes";
import { complexFft, POINT, turnedImaginary, turnedReal } from "./butterflies";
import { chirpSpectrum, isDirect, pointsOf, reversed, rotationTable, twiddleTable } from "./fft-plan";

/** Taken about the first sample, so that a flat segment leaves exactly nothing. */
function meanOf<T>(x: usize, n: usize): T {
  const first = v128.load_splat<T>(x);
  const end = x + n * sizeof<T>();
  let even = i32x4.splat(0);
  let odd = even;
  let p = x;
  for (; p + 64 <= end; p += 64) {
    even = add<T>(even, add<T>(sub<T>(v128.load(p), first), sub<T>(v128.load(p, 16), first)));
    odd = add<T>(odd, add<T>(sub<T>(v128.load(p, 32), first), sub<T>(v128.load(p, 48), first)));
  }
  let sum = sumAcross<T>(add<T>(even, odd));
  for (; p < end; p += sizeof<T>()) sum = (sum + (load<T>(p) - load<T>(x))) as T;
  return (load<T>(x) + sum / (n as T)) as T;
}

function prepared<T>(x: usize, mean: v128, weight: v128, tapered: bool): v128 {
  return tapered ? mul<T>(sub<T>(v128.load(x), mean), weight) : v128.load(x);
}

/**
 * Packs even samples as real parts and odd ones as imaginary parts, one segment a lane:
 *
 *   a0 a1 a2 a3        a0 b0 c0 d0   re ┐ point k
 *   b0 b1 b2 b3   →    a1 b1 c1 d1   im ┘
 *   c0 c1 c2 c3        a2 b2 c2 d2   re ┐ point k + 1        (f64: the upper left 2 × 2)
 *   d0 d1 d2 d3        a3 b3 c3 d3   im ┘
 */
function packVector<T>(
  i: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  meanA: v128,
  meanB: v128,
  meanC: v128,
  meanD: v128,
  taper: usize,
  tapered: bool,
  point: usize,
  half: usize,
): void {
  const weight = tapered ? v128.load(taper + i) : i32x4.splat(0);
  const va = inline.always(prepared<T>(a + i, meanA, weight, tapered));
  const vb = inline.always(prepared<T>(b + i, meanB, weight, tapered));
  if (sizeof<T>() === 8) {
    v128.store(point, f64x2.shuffle(va, vb, 0, 2));
    v128.store(point, f64x2.shuffle(va, vb, 1, 3), 16);
    return;
  }
  const vc = inline.always(prepared<T>(c + i, meanC, weight, tapered));
  const vd = inline.always(prepared<T>(d + i, meanD, weight, tapered));
  const lowAB = f32x4.shuffle(va, vb, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(vc, vd, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(va, vb, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(vc, vd, 2, 6, 3, 7);
  v128.store(point, f64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(point, f64x2.shuffle(lowAB, lowCD, 1, 3), 16);
  v128.store(point + half, f64x2.shuffle(highAB, highCD, 0, 2));
  v128.store(point + half, f64x2.shuffle(highAB, highCD, 1, 3), 16);
}

function pack<T>(
  a: usize,
  hop: usize,
  last: usize,
  n: usize,
  taper: usize,
  tapered: bool,
  centred: bool,
  plan: usize,
  work: usize,
): void {
  const b = min(a + hop, last);
  const c = min(b + hop, last);
  const d = min(c + hop, last);
  const zero = i32x4.splat(0);
  const meanA = centred ? v128.splat<T>(meanOf<T>(a, n)) : zero;
  const meanB = centred ? v128.splat<T>(meanOf<T>(b, n)) : zero;
  const meanC = centred && sizeof<T>() === 4 ? v128.splat<T>(meanOf<T>(c, n)) : zero;
  const meanD = centred && sizeof<T>() === 4 ? v128.splat<T>(meanOf<T>(d, n)) : zero;
  const half = (n >> 2) * POINT;
  const middle = (n >> 1) * sizeof<T>();
  let order = plan;
  // Samples half a segment apart become neighbouring points, so taking both fills whole cache lines.
  for (let early: usize = 0; early < middle; early += 16, order += 32 / sizeof<T>()) {
    const point = work + load<u32>(order);
    const late = early + middle;
    inline.always(packVector<T>(early, a, b, c, d, meanA, meanB, meanC, meanD, taper, tapered, point, half));
    inline.always(packVector<T>(late, a, b, c, d, meanA, meanB, meanC, meanD, taper, tapered, point + POINT, half));
  }
}

/** Separates the packed transform into the spectrum of the real signal, working inwards from both ends. */
function unpack<T>(work: usize, points: usize, rotations: usize): void {
  const half = v128.splat<T>(0.5 as T);
  let high = work + points * POINT;
  v128.store(high, v128.load(work));
  v128.store(high, v128.load(work, 16), 16);
  for (let low = work, w = rotations; low <= high; low += POINT, high -= POINT, w += 2 * sizeof<T>()) {
    const ar = v128.load(low);
    const ai = v128.load(low, 16);
    const br = v128.load(high);
    const bi = v128.load(high, 16);
    const wr = v128.load_splat<T>(w);
    const wi = v128.load_splat<T>(w + sizeof<T>());
    const evenR = mul<T>(half, add<T>(ar, br));
    const evenI = mul<T>(half, sub<T>(ai, bi));
    const oddR = add<T>(ai, bi);
    const oddI = sub<T>(br, ar);
    const turnedR = sub<T>(mul<T>(oddR, wr), mul<T>(oddI, wi));
    const turnedI = add<T>(mul<T>(oddR, wi), mul<T>(oddI, wr));
    v128.store(high, sub<T>(evenR, turnedR));
    v128.store(high, sub<T>(turnedI, evenI), 16);
    v128.store(low, add<T>(evenR, turnedR));
    v128.store(low, add<T>(evenI, turnedI), 16);
  }
}

/** Bluestein: a transform of any length is a convolution with a chirp. Conjugation turns the second FFT backwards. */
function chirpTransform<T>(
  first: usize,
  hop: usize,
  last: usize,
  n: usize,
  taper: usize,
  centred: bool,
  plan: usize,
  work: usize,
): void {
  const points = pointsOf(n);
  const complex = 2 * sizeof<T>();
  const chirp = rotationTable<T>(plan, n);
  const spectrum = chirpSpectrum<T>(plan, n);
  const spare = work + points * POINT;
  memory.fill(spare, 0, points * POINT);
  for (let lane: usize = 0, x = first; lane < 16; lane += sizeof<T>(), x = min(x + hop, last)) {
    const mean = centred ? meanOf<T>(x, n) : (0 as T);
    for (let k: usize = 0; k < n; k++) {
      const value = (load<T>(x + k * sizeof<T>()) - mean) * (taper ? load<T>(taper + k * sizeof<T>()) : (1 as T));
      const point = spare + reversed(plan, k) + lane;
      store<T>(point, (value * load<T>(chirp + k * complex)) as T);
      store<T>(point + 16, (value * load<T>(chirp + k * complex + sizeof<T>())) as T);
    }
  }
  complexFft<T>(spare, points, twiddleTable(plan, n));
  for (let k: usize = 0; k < points; k++) {
    const point = work + reversed(plan, k);
    v128.store(point, turnedReal<T>(spare + k * POINT, spectrum + k * complex));
    v128.store(point, v128.neg<T>(turnedImaginary<T>(spare + k * POINT, spectrum + k * complex)), 16);
  }
  complexFft<T>(work, points, twiddleTable(plan, n));
  for (let k: usize = 0; k <= n >> 1; k++) {
    const point = work + k * POINT;
    v128.store(point, v128.neg<T>(v128.load(point, 16)), 16);
    const real = turnedReal<T>(point, chirp + k * complex);
    v128.store(point, turnedImaginary<T>(point, chirp + k * complex), 16);
    v128.store(point, real);
  }
}

/**
 * Transforms the segments at `first`, `hop` bytes apart; lanes beyond the segment at `last` repeat it.
 * With a `taper` (else 0) each is multiplied by it, after losing its mean if `centred`.
 */
export function transformLanes<T>(
  first: usize,
  hop: usize,
  last: usize,
  n: usize,
  taper: usize,
  centred: bool,
  plan: usize,
  work: usize,
): void {
  if (!isDirect(n)) {
    chirpTransform<T>(first, hop, last, n, taper, centred, plan, work);
    return;
  }
  if (taper) inline.always(pack<T>(first, hop, last, n, taper, true, centred, plan, work));
  else inline.always(pack<T>(first, hop, last, n, 0, false, false, plan, work));
  complexFft<T>(work, n >> 1, twiddleTable(plan, n));
  unpack<T>(work, n >> 1, rotationTable<T>(plan, n));
}

/** The squared magnitude of the point at `p`, in every lane. */
export function powerAt<T>(p: usize): v128 {
  return add<T>(mul<T>(v128.load(p), v128.load(p)), mul<T>(v128.load(p, 16), v128.load(p, 16)));
}
