// A half-wave runs from one change of sign to the next. The quartiles of its slopes need a sort of some 25 values,
// which branches make slow, so sixteen half-waves are sorted side by side by one network of comparisons:
//
//            wave 0   wave 1   ...   wave 15
//   row 0    |Δ₀|     |Δ₀|           |Δ₀|       f32, as shares of the wave's height
//   row 1    |Δ₁|     |Δ₁|           |Δ₁|
//   ...      ∞        |Δ₂|           ∞          a shorter wave is filled up with infinities
import { at } from "./lib/lanes";

const GROUP = 16;
const ROW: usize = 64;

function intAt(base: usize, index: i32): usize {
  return base + (usize(index) << 2);
}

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

/** Writes a wave's slopes down its column, and returns the place of its first extreme sample. */
function fillColumn(x: usize, start: i32, end: i32, column: usize, rowCount: i32): i32 {
  let height: u64 = 0;
  let extreme = start;
  for (let i = start; i < end; i++) {
    const size = load<u64>(at(x, i)) << 1;
    extreme = select(i, extreme, size > height);
    height = max(size, height);
  }
  const scale = f64x2.splat(height === 0 ? 0 : 1 / abs(load<f64>(at(x, extreme))));
  const slopes = end - start - 1;
  const infinities = f64x2.splat(Infinity);
  let beyond = i64x2(0, 1);
  for (let i = 0, cell = column; i < rowCount; i += 2, cell += 2 * ROW, beyond = i64x2.add(beyond, i64x2(2, 2))) {
    const p = at(x, start + min(i, slopes));
    const two = f64x2.mul(f64x2.abs(f64x2.sub(v128.load(p, 8), v128.load(p))), scale);
    const singles = f32x4.demote_f64x2_zero(v128.bitselect(two, infinities, i64x2.lt_s(beyond, i64x2.splat(slopes))));
    v128.store32_lane(cell, singles, 0);
    v128.store32_lane(cell + ROW, singles, 1);
  }
  return extreme;
}

/** The quantile `quarters`/4 of a sorted column, by the Hazen rule. */
function quartile(column: usize, count: i32, quarters: i32): f64 {
  const rank = max(0, quarters * count - 2);
  const below = f64(load<f32>(column + usize(rank >> 2) * ROW));
  const above = f64(load<f32>(column + usize(min(count - 1, (rank >> 2) + 1)) * ROW));
  return below + f64(rank & 3) * 0.25 * (above - below);
}

/**
 * For each of the `count` half-waves between `count` + 1 crossings, writes the place of its extreme (i32) and the
 * interquartile range of its absolute slopes over its height (f64; NaN for a single sample).
 * `rows` has 64 bytes for each sample of the longest half-wave.
 */
export function measureHalfWaves(
  x: usize,
  crossings: usize,
  count: i32,
  rows: usize,
  extremes: usize,
  spreads: usize,
): void {
  for (let first = 0; first < count; first += GROUP) {
    const end = min(count, first + GROUP);
    let rowCount = 1;
    for (let wave = first; wave < end; wave++) {
      rowCount = max(rowCount, load<i32>(intAt(crossings, wave), 4) - load<i32>(intAt(crossings, wave)) - 1);
    }
    for (let wave = first; wave < end; wave++) {
      const bounds = intAt(crossings, wave);
      const extreme = fillColumn(x, load<i32>(bounds), load<i32>(bounds, 4), intAt(rows, wave - first), rowCount);
      store<i32>(intAt(extremes, wave), extreme);
    }
    sortColumns(rows, rowCount);
    for (let wave = first; wave < end; wave++) {
      const slopes = load<i32>(intAt(crossings, wave), 4) - load<i32>(intAt(crossings, wave)) - 1;
      const column = intAt(rows, wave - first);
      store<f64>(at(spreads, wave), slopes > 0 ? quartile(column, slopes, 3) - quartile(column, slopes, 1) : NaN);
    }
  }
}
