// A complex FFT of several signals at once, one a lane, so that no butterfly needs a shuffle:
//
//   point k, 32 bytes:  [ re₀ re₁ re₂ re₃ ][ im₀ im₁ im₂ im₃ ]     (two lanes in f64)
//
// Input is in bit-reversed order, output in natural order, in place.
import { add, mul, sub } from "../../lib/lanes";

export const POINT: usize = 32;
/** Transforms up to this many points are finished pass by pass; they fit the first-level cache. */
const CACHED_POINTS: usize = 512;

/** Where the pass that joins transforms of `quarter` points finds its w, w² and w³, six numbers a butterfly. */
export function twiddlesOf<T>(table: usize, quarter: usize): usize {
  return table + quarter * 6 * sizeof<T>();
}

/** Turns two points at 0 and `gap`, and two given ones, into the four outputs of a radix-4 butterfly. */
function finishFour<T>(p: usize, gap: usize, br: v128, bi: v128, cr: v128, ci: v128, dr: v128, di: v128): void {
  const ar = v128.load(p);
  const ai = v128.load(p, 16);
  const sumR = add<T>(cr, dr);
  const sumI = add<T>(ci, di);
  const differenceR = sub<T>(cr, dr);
  const differenceI = sub<T>(ci, di);
  const evenR = add<T>(ar, br);
  const evenI = add<T>(ai, bi);
  const oddR = sub<T>(ar, br);
  const oddI = sub<T>(ai, bi);
  v128.store(p, add<T>(evenR, sumR));
  v128.store(p, add<T>(evenI, sumI), 16);
  v128.store(p + gap, add<T>(oddR, differenceI));
  v128.store(p + gap, sub<T>(oddI, differenceR), 16);
  v128.store(p + 2 * gap, sub<T>(evenR, sumR));
  v128.store(p + 2 * gap, sub<T>(evenI, sumI), 16);
  v128.store(p + 3 * gap, sub<T>(oddR, differenceI));
  v128.store(p + 3 * gap, add<T>(oddI, differenceR), 16);
}

/** The real part of the point at `p` times the complex number at `w`. */
export function turnedReal<T>(p: usize, w: usize): v128 {
  return sub<T>(
    mul<T>(v128.load(p), v128.load_splat<T>(w)),
    mul<T>(v128.load(p, 16), v128.load_splat<T>(w + sizeof<T>())),
  );
}

export function turnedImaginary<T>(p: usize, w: usize): v128 {
  return add<T>(
    mul<T>(v128.load(p), v128.load_splat<T>(w + sizeof<T>())),
    mul<T>(v128.load(p, 16), v128.load_splat<T>(w)),
  );
}

function plainFour<T>(p: usize, gap: usize): void {
  const b = p + gap;
  const c = p + 2 * gap;
  const d = p + 3 * gap;
  inline.always(
    finishFour<T>(
      p,
      gap,
      v128.load(b),
      v128.load(b, 16),
      v128.load(c),
      v128.load(c, 16),
      v128.load(d),
      v128.load(d, 16),
    ),
  );
}

function plainTwo<T>(p: usize): void {
  const ar = v128.load(p);
  const ai = v128.load(p, 16);
  const br = v128.load(p, 32);
  const bi = v128.load(p, 48);
  v128.store(p, add<T>(ar, br));
  v128.store(p, add<T>(ai, bi), 16);
  v128.store(p, sub<T>(ar, br), 32);
  v128.store(p, sub<T>(ai, bi), 48);
}

/** Eight points, whose twiddles are only −i and (±1 − i)/√2. */
function plainEight<T>(p: usize): void {
  inline.always(plainTwo<T>(p));
  inline.always(plainTwo<T>(p + 2 * POINT));
  inline.always(plainTwo<T>(p + 4 * POINT));
  inline.always(plainTwo<T>(p + 6 * POINT));
  inline.always(plainFour<T>(p, 2 * POINT));
  const half = v128.splat<T>(Math.SQRT1_2 as T);
  const cr = v128.load(p, 160);
  const ci = v128.load(p, 176);
  const dr = v128.load(p, 224);
  const di = v128.load(p, 240);
  inline.always(
    finishFour<T>(
      p + POINT,
      2 * POINT,
      v128.load(p, 112),
      v128.neg<T>(v128.load(p, 96)),
      mul<T>(half, add<T>(cr, ci)),
      mul<T>(half, sub<T>(ci, cr)),
      mul<T>(half, sub<T>(di, dr)),
      mul<T>(v128.neg<T>(half), add<T>(dr, di)),
    ),
  );
}

/** Joins each four neighbouring transforms of `quarter` points into one. */
function joinFours<T>(data: usize, end: usize, quarter: usize, table: usize): void {
  const gap = quarter * POINT;
  const twiddles = twiddlesOf<T>(table, quarter);
  for (let group = data; group < end; group += 4 * gap) {
    inline.always(plainFour<T>(group, gap));
    let w = twiddles;
    for (let p = group + POINT; p < group + gap; p += POINT) {
      w += 6 * sizeof<T>();
      const w2 = w + 2 * sizeof<T>();
      const w3 = w + 4 * sizeof<T>();
      inline.always(
        finishFour<T>(
          p,
          gap,
          inline.always(turnedReal<T>(p + gap, w2)),
          inline.always(turnedImaginary<T>(p + gap, w2)),
          inline.always(turnedReal<T>(p + 2 * gap, w)),
          inline.always(turnedImaginary<T>(p + 2 * gap, w)),
          inline.always(turnedReal<T>(p + 3 * gap, w3)),
          inline.always(turnedImaginary<T>(p + 3 * gap, w3)),
        ),
      );
    }
  }
}

/** `points` is a power of two, at least 4. */
export function complexFft<T>(data: usize, points: usize, table: usize): void {
  const end = data + points * POINT;
  if (points > CACHED_POINTS) {
    const quarter = points >> 2;
    for (let part = data; part < end; part += quarter * POINT) complexFft<T>(part, quarter, table);
    joinFours<T>(data, end, quarter, table);
    return;
  }
  const first: usize = ctz(points) & 1 ? 8 : 4;
  if (first === 8) for (let p = data; p < end; p += 8 * POINT) inline.always(plainEight<T>(p));
  else for (let p = data; p < end; p += 4 * POINT) inline.always(plainFour<T>(p, POINT));
  for (let quarter = first; quarter < points; quarter <<= 2) joinFours<T>(data, end, quarter, table);
}
