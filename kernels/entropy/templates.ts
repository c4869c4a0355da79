// Counts matching templates of any length, exactly and in linear memory, by the method of lib/stripes.ts. One stripe has
// its tables at a time, and only the templates whose first sample is near it need to look at it.
import { roundUp } from "../lib/lanes";
import { ENTRY, sortInto, sortWorkBytes } from "../lib/sort";
import { findNeighbours } from "./lib/neighbours";
import { accumulateSets, fillFirstSets, STRIPE, sizeOf, summarise } from "./lib/stripes";

const SETS_BYTES: usize = (STRIPE + 4) * 16;

/** A record of a template: its two counts, then for each position the range of ranks that match, as 2 addresses. */
function recordBytes(m: i32): usize {
  return usize(m + 2) << 3;
}

/** A map gives, for each rank v, how many templates of the stripe rank below v: the prefix set to use. */
function mapBytes(n: i32): usize {
  return roundUp(usize(n) + 18);
}

export function templateWorkBytes(n: i32, m: i32): usize {
  const rows = usize(n + m + 1);
  return (
    2 * roundUp(rows * 4) +
    rows * ENTRY +
    usize(m + 2) * (mapBytes(n) + SETS_BYTES) +
    256 +
    max(sortWorkBytes(n), rows * recordBytes(m))
  );
}

/**
 * Running sums of bytes, 16 at a time. Each step adds a copy shifted twice as far; then the carry is added:
 *
 *   a b c d ...  +  0 a b c ...  =  a  a+b  b+c  c+d ...
 */
function accumulateBytes(bytes: usize, end: usize): void {
  const zero = i32x4.splat(0);
  let carry = zero;
  for (let p = bytes; p < end; p += 16) {
    let sums = v128.load(p);
    sums = i8x16.add(sums, i64x2.shl(sums, 8));
    sums = i8x16.add(sums, i64x2.shl(sums, 16));
    sums = i8x16.add(sums, i64x2.shl(sums, 32));
    sums = i8x16.add(sums, i8x16.swizzle(sums, i64x2(-1, 0x0707070707070707)));
    sums = i8x16.add(sums, carry);
    v128.store(p, sums);
    carry = i8x16.swizzle(sums, i8x16.splat(15));
  }
}

/** The first position needs no map of its own: there, set j holds the first j templates of any stripe. */
function buildFirstPosition(ramp: usize, n: i32, sets: usize): void {
  memory.fill(ramp, 0, n);
  memory.fill(ramp + usize(n), u8(STRIPE), usize(n) + 1);
  for (let j = 0; j <= min(n, STRIPE); j++) store<u8>(ramp + usize(n + j), u8(j));
  fillFirstSets(sets);
}

/** `ranks` is indexed by the `places` of the stripe's templates. Rank n stands for a sample past the end. */
function buildPosition(
  places: usize,
  size: i32,
  ranks: usize,
  n: i32,
  firstSets: usize,
  map: usize,
  sets: usize,
): void {
  const placesEnd = places + usize(size) * 4;
  const mapEnd = map + usize(n) + 2;
  for (let p = map; p < mapEnd; p += 16) v128.store(p, i32x4.splat(0));
  for (let p = places; p < placesEnd; p += 4) store<u8>(map + load<usize>(ranks + load<usize>(p)), 1, 1);
  accumulateBytes(map, mapEnd);
  for (let p = places, below = firstSets; p < placesEnd; p += 4, below += 16) {
    const order = usize(load<u8>(map + load<usize>(ranks + load<usize>(p))));
    v128.store(sets + (order << 4), v128.xor(v128.load(below), v128.load(below, 16)), 16);
  }
  accumulateSets(sets, size);
}

function between(from: usize, to: usize, sets: usize): v128 {
  return v128.xor(v128.load(sets + (usize(load<u8>(from)) << 4)), v128.load(sets + (usize(load<u8>(to)) << 4)));
}

function matchesAt(range: usize, sets: usize): v128 {
  return inline.always(between(load<usize>(range), load<usize>(range, 4), sets));
}

function countInStripe(first: usize, end: usize, m: i32, stripeStart: usize, sets: usize): void {
  const lastSets = sets + usize(m) * SETS_BYTES;
  for (let record = first; record < end; record += recordBytes(m)) {
    let matches = inline.always(
      between(load<usize>(record, 8) - stripeStart, load<usize>(record, 12) - stripeStart, sets),
    );
    if (m > 1) matches = v128.and(matches, inline.always(matchesAt(record + 16, sets + SETS_BYTES)));
    for (let position = 2; position < m; position++) {
      matches = v128.and(matches, matchesAt(record + 8 + usize(position) * 8, sets + usize(position) * SETS_BYTES));
    }
    const longer = v128.and(matches, inline.always(matchesAt(record + 8 + usize(m) * 8, lastSets)));
    store<u64>(record, load<u64>(record) + inline.always(sizeOf(matches)) + (inline.always(sizeOf(longer)) << 32));
  }
}

function fillRecords(
  records: usize,
  n: i32,
  m: i32,
  entries: usize,
  places: usize,
  ranks: usize,
  ramp: usize,
  maps: usize,
): void {
  const perMap = mapBytes(n);
  for (let k = 0, record = records; k < n; k++, record += recordBytes(m)) {
    const later = ranks + load<usize>(places + usize(k) * 4);
    store<u64>(record, 0);
    inline.always(storeRange(record + 8, entries, k, ramp + usize(n)));
    for (let position: usize = 1; position <= usize(m); position++) {
      inline.always(
        storeRange(record + 8 + position * 8, entries, load<i32>(later + position * 4), maps + (position - 1) * perMap),
      );
    }
  }
}

/** Turns the range of a rank's neighbours from addresses of entries into addresses in a map. */
function storeRange(target: usize, entries: usize, rank: i32, map: usize): void {
  const range = v128.load64_zero(entries + usize(rank) * ENTRY, 8);
  v128.store64_lane(
    target,
    i32x4.add(i32x4.shr_u(i32x4.sub(range, i32x4.splat(i32(entries))), 4), i32x4.splat(i32(map))),
    0,
  );
}

/**
 * With c the number of templates within r of a template, itself included, writes five f64: Σ ln c for lengths m and
 * m + 1, Σ c for both, and c of the last template of length m. `x` holds more than m finite values.
 */
export function matchTemplates(x: usize, n: i32, m: i32, r: f64, work: usize, out: usize): void {
  const rows = usize(n + m + 1);
  const places = work;
  const ranks = places + roundUp(rows * 4);
  const entries = ranks + roundUp(rows * 4);
  const sets = entries + roundUp(rows * ENTRY);
  const ramp = sets + usize(m + 1) * SETS_BYTES;
  const maps = ramp + 2 * mapBytes(n);
  const records = maps + usize(m) * mapBytes(n);

  sortInto(x, n, 0, entries, records);
  for (let k = 0; k < n; k++) {
    const place = load<usize>(entries + usize(k) * ENTRY, 8) << 2;
    store<usize>(places + usize(k) * 4, place);
    store<i32>(ranks + place, k);
  }
  for (let past = n; past < n + m; past++) store<i32>(ranks + usize(past) * 4, n);
  findNeighbours(entries, n, r);
  // A sample past the end has no neighbours, so a template that runs past the end matches nothing.
  v128.store(entries + usize(n) * ENTRY, i32x4.splat(i32(entries)));
  if (m === 2) inline.always(fillRecords(records, n, 2, entries, places, ranks, ramp, maps));
  else fillRecords(records, n, m, entries, places, ranks, ramp, maps);

  buildFirstPosition(ramp, n, sets);
  for (let start = 0; start < n; start += STRIPE) {
    const size = min(STRIPE, n - start);
    for (let position: usize = 1; position <= usize(m); position++) {
      buildPosition(
        places + usize(start) * 4,
        size,
        ranks + position * 4,
        n,
        sets,
        maps + (position - 1) * mapBytes(n),
        sets + position * SETS_BYTES,
      );
    }
    const firstNear = (load<usize>(entries + usize(start) * ENTRY, 8) - entries) / ENTRY;
    const pastNear = (load<usize>(entries + usize(start + size - 1) * ENTRY, 12) - entries) / ENTRY;
    const first = records + firstNear * recordBytes(m);
    const end = records + pastNear * recordBytes(m);
    if (m === 2) inline.always(countInStripe(first, end, 2, start, sets));
    else countInStripe(first, end, m, start, sets);
  }
  summarise(records, n, recordBytes(m), out);
  store<f64>(out, load<i32>(records + load<usize>(ranks + usize(n - m) * 4) * recordBytes(m)), 32);
}
