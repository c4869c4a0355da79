// The bispectrum of a sliding window, in f32. A second's row holds the bins of two epochs of 256 samples. A window's
// triple products are too many to keep, so they are worked out again from those rows, a few pairs of bins at a time.
import { at, intAt, sumAcross } from "../lib/lanes";
import { storePoint } from "./lib/passes";
import { storeTriple } from "./lib/triples";

const PART: usize = 4 * 132;
const ROW: usize = 4 * PART;
/** The real and the imaginary parts of four products. */
const QUAD: usize = 32;
/** The most quads worked out at a time. */
const TILE = 8;
/** From its value k on, this keeps 4 − k lanes. */
const MASKS = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0]);

/** Rounds `count` values, a multiple of two, to f32. */
export function narrowValues(x: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i += 2) v128.store64_lane(intAt(out, i), f32x4.demote_f64x2_zero(v128.load(at(x, i))), 0);
}

/** Writes a column of `rows` products, each the sum of a second's two epochs, for each of `quads` vectors of b. */
function fillColumns(a: usize, b: usize, c: usize, quads: i32, rows: i32, columns: usize): void {
  const height = usize(rows) * QUAD;
  for (const end = columns + height; columns < end; columns += QUAD, a += ROW, b += ROW, c += ROW) {
    for (let i: usize = 0, out = columns; i < usize(quads) << 4; i += 16, out += height) {
      inline.always(storeTriple<f32>(a, b + i, c + i, PART, false, out));
      inline.always(storeTriple<f32>(a + 2 * PART, b + i + 2 * PART, c + i + 2 * PART, PART, true, out));
    }
  }
}

/**
 * Adds the moduli of a column's window sums, in the `wanted` lanes, to the vectors of `totals`, each after its scale.
 * Windows are the tail of one stretch and the head of the next, as in arrays/window-sum.ts. The tails replace the rows.
 */
function addModuli(column: usize, rows: i32, window: i32, phase: i32, wanted: v128, totals: usize): void {
  const zero = f32x4.splat(0);
  const span = usize(window) * QUAD;
  const end = column + usize(rows) * QUAD;
  const firstEnd = column + span - QUAD;
  for (let start = firstEnd - usize(phase) * QUAD; start < end; start += span) {
    let re = zero;
    let im = zero;
    for (let p = start - QUAD; p >= max(column, start - span + QUAD); p -= QUAD) {
      re = f32x4.add(re, v128.load(p));
      im = f32x4.add(im, v128.load(p, 16));
      v128.store(p, re);
      v128.store(p, im, 16);
    }
    re = v128.load(start);
    im = v128.load(start, 16);
    // The window that is this whole stretch has no tail.
    storePoint(start, zero, zero);
    let p = start;
    for (; p < firstEnd; p += QUAD) {
      re = f32x4.add(re, v128.load(p, 32));
      im = f32x4.add(im, v128.load(p, 48));
    }
    const last = min(end, start + span);
    for (
      let tail = p - span + QUAD, total = totals + (p - firstEnd);
      p < last;
      p += QUAD, tail += QUAD, total += QUAD
    ) {
      const x = f32x4.mul(v128.load(total, 16), f32x4.add(re, v128.load(tail)));
      const y = f32x4.mul(v128.load(total, 16), f32x4.add(im, v128.load(tail, 16)));
      const squares = v128.and(wanted, f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)));
      v128.store(total, f32x4.add(v128.load(total), f32x4.sqrt(squares)));
      re = f32x4.add(re, v128.load(p, 32));
      im = f32x4.add(im, v128.load(p, 48));
    }
  }
}

/**
 * For the `window` rows from `bins` on, and each of the next windows up to `count`, replaces a scale in `out` by the
 * sum of the scaled moduli over `runs`. Each run is three i32: a, the first b, and how many b. `phase` is the place of the
 * first window's last row in its stretch. `work` has room for 32 · (count + 8 · (count + window)) bytes.
 */
export function sumBispectra(
  bins: usize,
  count: i32,
  window: i32,
  phase: i32,
  runs: usize,
  runCount: i32,
  work: usize,
  out: usize,
  outStride: i32,
): void {
  const rows = count + window - 1;
  const columns = work + usize(count) * QUAD;
  for (let row = 0; row < count; row++) {
    v128.store(at(work, 4 * row), f32x4.splat(0));
    v128.store(at(work, 4 * row), f32x4.splat(f32(load<f64>(at(out, row * outStride)))), 16);
  }
  for (; runCount > 0; runCount--, runs += 12) {
    const a = load<i32>(runs);
    for (let b = load<i32>(runs, 4), left = load<i32>(runs, 8); left > 0; b += 4 * TILE) {
      const quads = min(TILE, (left + 3) >> 2);
      fillColumns(intAt(bins, a), intAt(bins, b), intAt(bins, a + b), quads, rows, columns);
      for (let quad = 0; quad < quads; quad++, left -= 4) {
        const wanted = v128.load(intAt(MASKS, max(0, 4 - left)));
        addModuli(at(columns, 4 * quad * rows), rows, window, phase, wanted, work);
      }
    }
  }
  for (let row = 0; row < count; row++)
    store<f64>(at(out, row * outStride), sumAcross<f32>(v128.load(at(work, 4 * row))));
}
