// A half-wave runs from one change of sign to the next. The quartiles of its slopes need a sort of some 25 values,
// which branches make slow, so sixteen half-waves are sorted side by side by one network of comparisons:
//
//            wave 0   wave 1   ...   wave 15
//   row 0    |Δ₀|     |Δ₀|           |Δ₀|       f32, as shares of the wave's height
//   row 1    |Δ₁|     |Δ₁|           |Δ₁|
//   ...      ∞        |Δ₂|           ∞          a shorter wave is filled up with what sorts last
import { at, intAt } from "../lib/lanes";
import { heightOf } from "./lib/height";

const GROUP = 16;
const ROW: usize = 64;
const WIDEST_LISTED = 127;
// Four waves are described by their addresses, their numbers of slopes (i32), and 1 over their heights (f64).
const SLOPES: usize = 16;
const SCALES: usize = 32;
const LANE_BYTES: usize = 64;

/** Lists the samples whose sign differs from the one before, and returns their number. Zero counts as positive. */
export function findCrossings(x: usize, n: i32, crossings: usize): i32 {
  const zero = f64x2.splat(0);
  let next = crossings;
  let carry = u64(load<f64>(x) < 0);
  for (let first = 0; first < n; first += 64) {
    const count = min(64, n - first);
    let signs: u64 = 0;
    for (let i = 0; i < count; i += 4) {
      const p = at(x, first + i);
      const four = f32x4.shuffle(f64x2.lt(v128.load(p), zero), f64x2.lt(v128.load(p, 16), zero), 0, 2, 4, 6);
      signs |= u64(i32x4.bitmask(four)) << u64(i);
    }
    let changes = (signs ^ ((signs << 1) | carry)) & (u64.MAX_VALUE >> u64(64 - count));
    for (; changes !== 0; changes &= changes - 1, next += 4) store<i32>(next, first + i32(ctz(changes)));
    carry = signs >> 63;
  }
  return i32((next - crossings) >> 2);
}

/** The bits of floats that are not negative order as integers do, and integers compare faster. */
function order(low: usize, high: usize): void {
  const a = v128.load(low);
  const b = v128.load(high);
  v128.store(low, i32x4.min_s(a, b));
  v128.store(high, i32x4.max_s(a, b));
}

/** Batcher's merge exchange (Knuth, algorithm 5.2.2M), on whole rows. */
function sortColumns(rows: usize, count: i32): void {
  const top = 1 << (31 - clz(max(1, count - 1)));
  for (let p = top; p > 0; p >>= 1) {
    for (let q = top << 1, r = 0, distance = p; q > p; q >>= 1, r = p, distance = q - p) {
      for (let i = r; i < count - distance; i = (((i | p) + 1) & ~p) | r) {
        const low = rows + usize(i) * ROW;
        const high = low + usize(distance) * ROW;
        inline.always(order(low, high));
        inline.always(order(low + 16, high + 16));
        inline.always(order(low + 32, high + 32));
        inline.always(order(low + 48, high + 48));
      }
    }
  }
}

/** The place of the first of a half-wave's greatest magnitudes. */
function extremeOf(x: usize, start: i32, end: i32): i32 {
  const height = f64x2.splat(inline.always(heightOf(at(x, start), at(x, end))));
  let i = start;
  let lower: i32;
  do {
    const early = f64x2.lt(f64x2.abs(v128.load(at(x, i))), height);
    const late = f64x2.lt(f64x2.abs(v128.load(at(x, i), 16)), height);
    lower = i32x4.bitmask(f32x4.shuffle(early, late, 0, 2, 4, 6));
    i += 4;
  } while (lower === 15);
  return i - 4 + ctz(~lower);
}

/** Slopes `row` to `row` + 3 of the wave in one lane of `lanes`, signed. Those beyond its end are of no use. */
function fourSlopes(lanes: usize, lane: i32, row: i32): v128 {
  const p = at(load<usize>(intAt(lanes, lane)), min(row, load<i32>(intAt(lanes, lane), SLOPES)));
  const scale = v128.load64_splat(at(lanes, lane), SCALES);
  const early = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(p, 8), v128.load(p)), scale));
  const late = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(p, 24), v128.load(p, 16)), scale));
  return i64x2.shuffle(early, late, 0, 2);
}

function storeCells(cells: usize, slopes: v128, left: v128, below: v128): void {
  v128.store(cells, v128.and(v128.or(slopes, i32x4.gt_s(below, left)), i32x4.splat(i32.MAX_VALUE)));
}

/**
 * Writes the slopes of four waves down their columns, four rows at a time:
 *
 *   a0 a1 a2 a3       a0 b0 c0 d0
 *   b0 b1 b2 b3   →   a1 b1 c1 d1
 *   c0 c1 c2 c3       a2 b2 c2 d2
 *   d0 d1 d2 d3       a3 b3 c3 d3
 */
function fillColumns(lanes: usize, cells: usize, rowCount: i32): void {
  let left = v128.load(lanes, SLOPES);
  for (let row = 0; row < rowCount; row += 4, cells += 4 * ROW, left = i32x4.sub(left, i32x4.splat(4))) {
    const a = inline.always(fourSlopes(lanes, 0, row));
    const b = inline.always(fourSlopes(lanes, 1, row));
    const c = inline.always(fourSlopes(lanes, 2, row));
    const d = inline.always(fourSlopes(lanes, 3, row));
    const earlyAb = i32x4.shuffle(a, b, 0, 4, 1, 5);
    const earlyCd = i32x4.shuffle(c, d, 0, 4, 1, 5);
    const lateAb = i32x4.shuffle(a, b, 2, 6, 3, 7);
    const lateCd = i32x4.shuffle(c, d, 2, 6, 3, 7);
    inline.always(storeCells(cells, i64x2.shuffle(earlyAb, earlyCd, 0, 2), left, i32x4.splat(1)));
    inline.always(storeCells(cells + ROW, i64x2.shuffle(earlyAb, earlyCd, 1, 3), left, i32x4.splat(2)));
    inline.always(storeCells(cells + 2 * ROW, i64x2.shuffle(lateAb, lateCd, 0, 2), left, i32x4.splat(3)));
    inline.always(storeCells(cells + 3 * ROW, i64x2.shuffle(lateAb, lateCd, 1, 3), left, i32x4.splat(4)));
  }
}

/** The quantile `quarters`/4 of a sorted column, by the Hazen rule. */
function quartile(column: usize, count: i32, quarters: i32): f64 {
  const rank = max(0, quarters * count - 2);
  const below = f64(load<f32>(column + usize(rank >> 2) * ROW));
  const above = f64(load<f32>(column + usize(min(count - 1, (rank >> 2) + 1)) * ROW));
  return below + f64(rank & 3) * 0.25 * (above - below);
}

function widthOf(crossings: usize, wave: i32): i32 {
  return load<i32>(intAt(crossings, wave), 4) - load<i32>(intAt(crossings, wave));
}

/** Lists the half-waves by width, so that a group needs little filling and its loops are easy to predict. */
function listByWidth(crossings: usize, count: i32, starts: usize, list: usize): void {
  memory.fill(starts, 0, 4 * (WIDEST_LISTED + 2));
  for (let wave = 0; wave < count; wave++) {
    const tally = intAt(starts, min(WIDEST_LISTED, inline.always(widthOf(crossings, wave))) + 1);
    store<i32>(tally, load<i32>(tally) + 1);
  }
  for (let p = starts; p < intAt(starts, WIDEST_LISTED); p += 4) store<i32>(p, load<i32>(p) + load<i32>(p, 4), 4);
  for (let wave = 0; wave < count; wave++) {
    const next = intAt(starts, min(WIDEST_LISTED, inline.always(widthOf(crossings, wave))));
    store<i32>(intAt(list, load<i32>(next)), wave);
    store<i32>(next, load<i32>(next) + 1);
  }
}

export function halfWaveWorkBytes(count: i32, widest: i32): usize {
  return LANE_BYTES + ROW * usize(widest + 3) + 4 * usize(WIDEST_LISTED + 2 + count);
}

/**
 * For each of the `count` half-waves between `count` + 1 crossings, writes the place of its extreme (i32) and the
 * interquartile range of its absolute slopes over its height (f64; NaN for a single sample or no height).
 */
export function measureHalfWaves(
  x: usize,
  crossings: usize,
  count: i32,
  widest: i32,
  work: usize,
  extremes: usize,
  spreads: usize,
): void {
  const rows = work + LANE_BYTES;
  const list = rows + ROW * usize(widest + 3);
  listByWidth(crossings, count, intAt(list, count), list);
  for (let first = 0; first < count; first += GROUP) {
    const size = min(GROUP, count - first);
    const group = intAt(list, first);
    let rowCount = 1;
    for (let k = 0; k < size; k++)
      rowCount = max(rowCount, inline.always(widthOf(crossings, load<i32>(intAt(group, k)))) - 1);
    for (let k = 0; k < GROUP; k++) {
      // The last wave of all stands in for those that its group lacks.
      const wave = load<i32>(intAt(group, min(k, size - 1)));
      const start = load<i32>(intAt(crossings, wave));
      const end = load<i32>(intAt(crossings, wave), 4);
      const extreme = inline.always(extremeOf(x, start, end));
      store<i32>(intAt(extremes, wave), extreme);
      store<usize>(intAt(work, k & 3), at(x, start));
      store<i32>(intAt(work, k & 3), end - start - 1, SLOPES);
      store<f64>(at(work, k & 3), 1 / load<f64>(at(x, extreme)), SCALES);
      if ((k & 3) === 3) fillColumns(work, intAt(rows, k - 3), rowCount);
    }
    sortColumns(rows, rowCount);
    for (let k = 0; k < size; k++) {
      const wave = load<i32>(intAt(group, k));
      const slopes = inline.always(widthOf(crossings, wave)) - 1;
      const column = intAt(rows, k);
      store<f64>(at(spreads, wave), slopes > 0 ? quartile(column, slopes, 3) - quartile(column, slopes, 1) : NaN);
    }
  }
}
