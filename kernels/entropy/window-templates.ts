// Template matching for the scorer's usual case, m = 2 and at most 1,024 samples, by the method of lib/stripes.ts.
// Eight stripes fit the lanes of a vector, so one pass builds all their tables, and the tables have fixed addresses.
// The order of the samples stays here between calls, for a window that has only moved on by a second.
//
// A sample's rank is 16 × its index in rising order. Its place is 4 × its index in the window, counted from a hop
// before the window, so that the samples that have just left still have one.
import { ENTRY, sortInto } from "../lib/sort";
import { findNeighbours } from "./lib/neighbours";
import { accumulateSets, fillFirstSets, STRIPE, sizeOf, summarise } from "./lib/stripes";

const MOST = 1024;
const HOP = 128;
const FIRST_PLACE: usize = 4 * HOP;
const STRIPE_RANKS: usize = STRIPE * 16;
const SETS_BYTES = (STRIPE + 2) * 16;

/** By rank: the value and its neighbours, as lib/neighbours.ts has them, and the u16 place. */
const ENTRIES = memory.data(16 * (MOST + 4), 64);
const PLACES = memory.data(2 * (MOST + 32), 64);
/** By place: the u32 rank. */
const RANKS = memory.data(4 * (HOP + MOST), 64);
/** By place: the rows of MAPS at which the sample's neighbours begin and end, as two u16. */
const RANGES = memory.data(4 * (HOP + MOST + 2), 64);
/**
 * A row for each rank v, with the offset of each stripe's prefix set for v, at either later position:
 *
 *   second sample  [ s0 s1 s2 s3 s4 s5 s6 s7 ]     third sample  [ s0 s1 s2 s3 s4 s5 s6 s7 ]
 */
const MAPS = memory.data(32 * (MOST + 2), 64);
const SETS = memory.data(16 * SETS_BYTES, 64);
const FIRST_SETS = memory.data(SETS_BYTES, 64);
/** The set of template j alone. */
const SINGLES = memory.data(SETS_BYTES, 64);
/** Vector s holds the size of a set in lane s, and else zeros. */
const ADVANCES = memory.data(8 * 16, 64);
/** By place: the two counts of the template that starts there. */
const COUNTS = memory.data(8 * (HOP + MOST), 64);

function put(rank: usize, place: usize, value: f64): void {
  store<f64>(rank, value, ENTRIES);
  store<u16>(rank >> 3, u16(place), PLACES);
  store<usize>(place, rank, RANKS);
}

function sortAfresh(x: usize, n: i32): void {
  sortInto(x, n, 0, ENTRIES, MAPS);
  for (let rank: usize = 0; rank < usize(n) * ENTRY; rank += ENTRY) {
    put(rank, FIRST_PLACE + (load<usize>(rank, ENTRIES + 8) << 2), load<f64>(rank, ENTRIES));
  }
  fillFirstSets(FIRST_SETS);
  for (let j: usize = 0; j < STRIPE_RANKS; j += 16) {
    v128.store(j, v128.xor(v128.load(j, FIRST_SETS), v128.load(j, FIRST_SETS + 16)), SINGLES);
  }
  for (let lane: usize = 0; lane < 8; lane++) store<u16>(18 * lane, 16, ADVANCES);
}

function passed(rank: usize, step: usize, value: f64): usize {
  return rank + (step & -usize(load<f64>(rank + step, ENTRIES - 16) <= value));
}

// Sliding borrows tables that are not yet in use. A gap lies before each old rank, and its record is two u16: the rank
// at which its new samples begin, and the ranks that they take.
const GAPS = COUNTS;
const GAP_OF_NEW = SETS;
const OLD_PLACES = MAPS;

/** Binary searches, four at once because each step waits for the last. The window is full. */
function findGaps(fresh: usize): void {
  memory.fill(GAPS, 0, 4 * (MOST + 1));
  for (let i: usize = 0; i < 4 * HOP; i += 16, fresh += 32) {
    let a: usize = 0;
    let b = a;
    let c = a;
    let d = a;
    // The last step is taken twice, to reach the gap after the greatest value.
    for (let span = usize(MOST) * ENTRY; span >= ENTRY; span >>= 1) {
      const step = max(ENTRY, span >> 1);
      a = passed(a, step, load<f64>(fresh));
      b = passed(b, step, load<f64>(fresh, 8));
      c = passed(c, step, load<f64>(fresh, 16));
      d = passed(d, step, load<f64>(fresh, 24));
    }
    v128.store(i, i32x4.shr_u(i32x4(i32(a), i32(b), i32(c), i32(d)), 2), GAP_OF_NEW);
  }
  for (let i: usize = 0; i < 4 * HOP; i += 4) {
    const gap = load<usize>(i, GAP_OF_NEW);
    store<u16>(gap, load<u16>(gap, GAPS + 2) + u16(ENTRY), GAPS + 2);
  }
}

/** Moves one old sample to its new rank, after room for the new ones in its gap. One that has left is overwritten. */
function moveOld(values: usize, gap: usize, rank: usize): usize {
  store<u16>(gap, u16(rank), GAPS);
  rank += load<u16>(gap, GAPS + 2);
  const place = usize(load<u16>(gap >> 1, OLD_PLACES)) - FIRST_PLACE;
  inline.always(put(rank, place, load<f64>(values + (place << 1))));
  return rank + (((FIRST_PLACE - 1 - place) >> 31) << 4);
}

/** Turns the order of the last full window into that of the next, at `x`. */
function slide(x: usize): void {
  const values = x - 2 * FIRST_PLACE;
  const firstNew: usize = 4 * MOST;
  findGaps(values + 2 * firstNew);
  memory.copy(OLD_PLACES, PLACES, 2 * MOST);
  let next: usize = 0;
  for (let gap: usize = 0; gap < 4 * MOST; gap += 8) {
    next = inline.always(moveOld(values, gap, next));
    next = inline.always(moveOld(values, gap + 4, next));
  }
  store<u16>(4 * MOST, u16(next), GAPS);
  for (let i: usize = 0; i < 4 * HOP; i += 4) store<u16>(load<usize>(i, GAP_OF_NEW), 0, GAPS + 2);
  for (let i: usize = 0; i < 4 * HOP; i += 4) {
    const gap = load<usize>(i, GAP_OF_NEW);
    const first = usize(load<u16>(gap, GAPS));
    const taken = load<u16>(gap, GAPS + 2);
    const value = load<f64>(values + ((firstNew + i) << 1));
    let hole = first + taken;
    for (; hole > first && load<f64>(hole, ENTRIES - 16) > value; hole -= ENTRY) {
      put(hole, load<u16>(hole >> 3, PLACES - 2), load<f64>(hole, ENTRIES - 16));
    }
    put(hole, firstNew + i, value);
    store<u16>(gap, taken + u16(ENTRY), GAPS + 2);
  }
}

/** Where the set that a `row` of MAPS adds a template to lies, less one set. `lanes` is 0 or 16, by position. */
function setOf(row: usize, template: usize, lanes: usize): usize {
  return load<u16>(row + lanes + ((template >> 11) << 1), MAPS);
}

function addTemplate(offsets: v128, row: usize, template: usize, lanes: usize): v128 {
  v128.store(row + lanes, offsets, MAPS);
  v128.store(inline.always(setOf(row, template, lanes)), v128.load(template & (STRIPE_RANKS - 1), SINGLES), SETS + 16);
  return i16x8.add(offsets, v128.load((template >> 11) << 4, ADVANCES));
}

function dropTemplate(place: usize, back: usize, lanes: usize): void {
  const set = setOf(load<usize>(place, RANKS) << 1, load<usize>(place - back, RANKS), lanes);
  v128.store(set, i32x4.splat(0), SETS + 16);
}

function buildTables(n: i32): void {
  const end = FIRST_PLACE + (usize(n) << 2);
  // The last two templates have no third sample. They borrow the first two of the window, and are dropped afterwards.
  store<u64>(FIRST_PLACE - 8, load<u64>(end - 8, RANKS), RANKS);
  let seconds = i16x8.mul(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(i16(SETS_BYTES)));
  let thirds = i16x8.add(seconds, i16x8.splat(i16(8 * SETS_BYTES)));
  const entries = i32x4.splat(i32(ENTRIES));
  let row: usize = 0;
  for (; row < usize(n) << 5; row += 32) {
    const place = usize(load<u16>(row >> 4, PLACES));
    const range = i32x4.sub(v128.load64_zero(row >> 1, ENTRIES + 8), entries);
    const rows = i32x4.add(range, range);
    v128.store32_lane(place, i16x8.narrow_i32x4_u(rows, rows), 0, RANGES);
    seconds = inline.always(addTemplate(seconds, row, load<usize>(place, RANKS - 4), 0));
    thirds = inline.always(addTemplate(thirds, row, load<usize>(place, RANKS - 8), 16));
  }
  v128.store(row, seconds, MAPS);
  v128.store(row, thirds, MAPS + 16);
  // A sample past the end has no neighbours.
  store<u64>(end, 0, RANGES);
  dropTemplate(FIRST_PLACE, 4, 0);
  dropTemplate(FIRST_PLACE, 8, 16);
  dropTemplate(FIRST_PLACE + 4, 8, 16);
  for (let table = 0; table < 16; table++) accumulateSets(SETS + usize(table * SETS_BYTES), STRIPE);
}

function between(from: usize, to: usize): v128 {
  return v128.xor(v128.load(from, SETS), v128.load(to, SETS));
}

function countMatches(n: i32): void {
  for (let k: usize = 0; k < usize(n) << 1; k += 2) {
    const place = usize(load<u16>(k, PLACES));
    const first = usize(load<u16>(place, RANGES)) >> 1;
    const lane = (first >> 11) << 1;
    let ranks = (usize(load<u16>(place, RANGES + 2)) >> 1) - (lane << 10);
    let a = lane + load<u16>(place, RANGES + 4);
    let b = lane + load<u16>(place, RANGES + 6);
    let c = lane + load<u16>(place, RANGES + 8);
    let d = lane + load<u16>(place, RANGES + 10);
    let matches = v128.andnot(
      between(load<u16>(a, MAPS), load<u16>(b, MAPS)),
      v128.load(first & (STRIPE_RANKS - 1), FIRST_SETS),
    );
    let shorter: u64 = 0;
    let longer: u64 = 0;
    let thirds = between(load<u16>(c, MAPS + 16), load<u16>(d, MAPS + 16));
    if (ranks > STRIPE_RANKS) {
      shorter = inline.always(sizeOf(matches));
      longer = inline.always(sizeOf(v128.and(matches, thirds)));
      ranks -= STRIPE_RANKS;
      if (ranks > STRIPE_RANKS) {
        do {
          a += 2;
          b += 2;
          c += 2;
          d += 2;
          matches = between(load<u16>(a, MAPS), load<u16>(b, MAPS));
          shorter += inline.always(sizeOf(matches));
          longer += inline.always(sizeOf(v128.and(matches, between(load<u16>(c, MAPS + 16), load<u16>(d, MAPS + 16)))));
          ranks -= STRIPE_RANKS;
        } while (ranks > STRIPE_RANKS);
      }
      matches = between(load<u16>(a, MAPS + 2), load<u16>(b, MAPS + 2));
      thirds = between(load<u16>(c, MAPS + 18), load<u16>(d, MAPS + 18));
    }
    matches = v128.and(matches, v128.load(ranks, FIRST_SETS));
    store<u32>(place << 1, u32(shorter + inline.always(sizeOf(matches))), COUNTS);
    store<u32>(place << 1, u32(longer + inline.always(sizeOf(v128.and(matches, thirds)))), COUNTS + 4);
  }
}

/** As `matchTemplates`. With `slid`, the last call was for the 1,024 samples that began a second before these. */
export function matchWindow(x: usize, n: i32, r: f64, slid: bool, out: usize): void {
  if (slid) slide(x);
  else sortAfresh(x, n);
  findNeighbours(ENTRIES, n, r);
  buildTables(n);
  countMatches(n);
  const counts = COUNTS + 2 * FIRST_PLACE;
  summarise(counts, n, 8, out);
  store<f64>(out, load<i32>(counts + (usize(n - 2) << 3)), 32);
}

/** The greatest distance between two samples that matched in the last call. */
export function farthestMatch(n: i32): f64 {
  let farthest = f64x2.splat(0);
  for (let entry = ENTRIES; entry < ENTRIES + usize(n) * ENTRY; entry += ENTRY) {
    const least = v128.load64_zero(load<usize>(entry, 8));
    farthest = f64x2.pmax(farthest, f64x2.sub(v128.load64_zero(entry), least));
  }
  return f64x2.extract_lane(farthest, 0);
}
