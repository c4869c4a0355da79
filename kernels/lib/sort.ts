// Sorts finite values together with their places. An entry is 16 bytes: the f64 value, its i32 place, 4 spare bytes.
import { at } from "./lanes";
import { extremesOf } from "./moments";

export const ENTRY: usize = 16;
const SHORT_RUN = 24;
const KEYS: f64 = 65535;
const COUNTER_BYTES: usize = 2 * 256 * 4;

export function sortWorkBytes(n: usize): usize {
  return COUNTER_BYTES + (n + 1) * 28;
}

function insertionSort(first: usize, end: usize): void {
  for (let next = first + ENTRY; next < end; next += ENTRY) {
    const entry = v128.load(next);
    let hole = next;
    for (; hole > first && load<f64>(hole - ENTRY) > f64x2.extract_lane(entry, 0); hole -= ENTRY) {
      v128.store(hole, v128.load(hole - ENTRY));
    }
    v128.store(hole, entry);
  }
}

function bump(counter: usize, by: usize): usize {
  const value = load<usize>(counter);
  store<usize>(counter, value + by);
  return value;
}

/** Orders `x` by a 16-bit key, a byte at a time. Entries with equal keys stay unsorted; each keeps its key as spare. */
function sortByKey(x: usize, n: i32, places: usize, least: f64, scale: f64, entries: usize, work: usize): void {
  const low = work;
  const high = work + COUNTER_BYTES / 2;
  const keys = work + COUNTER_BYTES;
  const byLowByte = at(keys, n + 1);
  memory.fill(work, 0, COUNTER_BYTES);
  // Adding 2^52 leaves the rounded key in the low bits.
  for (let i = 0; i < n; i += 2) {
    const scaled = f64x2.mul(f64x2.sub(v128.load(at(x, i)), f64x2.splat(least)), f64x2.splat(scale));
    v128.store(at(keys, i), f64x2.add(scaled, f64x2.splat(4503599627370496.0)));
  }
  for (let key = keys; key < at(keys, n); key += 8) {
    bump(low + (usize(load<u8>(key)) << 2), 8);
    bump(high + (usize(load<u8>(key, 1)) << 2), ENTRY);
  }
  for (let digit: usize = 0, nextLow = byLowByte, nextHigh = entries; digit < 1024; digit += 4) {
    const lowBytes = load<usize>(low + digit);
    const highBytes = load<usize>(high + digit);
    store<usize>(low + digit, nextLow);
    store<usize>(high + digit, nextHigh);
    nextLow += lowBytes;
    nextHigh += highBytes;
  }
  for (let i = 0; i < n; i++) {
    const key = load<u32>(at(keys, i));
    store<u64>(bump(low + ((key & 255) << 2), 8), (u64(key) << 32) | u64(u32(i)));
  }
  for (let p = byLowByte; p < at(byLowByte, n); p += 8) {
    const entry = bump(high + (usize(load<u8>(p, 5)) << 2), ENTRY);
    store<u64>(entry, load<u64>(at(x, load<i32>(p))));
    store<u64>(entry, load<u64>(p), 8);
  }
  if (!places) return;
  for (let entry = entries; entry < entries + usize(n) * ENTRY; entry += ENTRY) {
    store<i32>(entry, load<i32>(places + (load<usize>(entry, 8) << 2)), 8);
  }
}

/** A run of equal keys is long only where outliers stretched the scale, so it is sorted again on a scale of its own. */
function sortRun(first: usize, end: usize, work: usize): void {
  const n = i32((end - first) / ENTRY);
  if (n <= SHORT_RUN) {
    insertionSort(first, end);
    return;
  }
  const values = at(work + COUNTER_BYTES, 2 * (n + 1));
  const places = at(values, n + 1);
  for (let i = 0; i < n; i++) {
    store<f64>(at(values, i), load<f64>(first + usize(i) * ENTRY));
    store<i32>(places + usize(i) * 4, load<i32>(first + usize(i) * ENTRY, 8));
  }
  sortInto(values, n, places, first, work);
}

/** Fills `entries` with the values of `x` in rising order. `places` holds their places, or is 0 for 0, 1, 2... */
export function sortInto(x: usize, n: i32, places: usize, entries: usize, work: usize): void {
  const extremes = extremesOf(x, n);
  const least = f64x2.extract_lane(extremes, 0);
  const scale = KEYS / (f64x2.extract_lane(extremes, 1) - least);
  const end = entries + usize(n) * ENTRY;
  if (!(scale > 0 && scale < Infinity)) {
    sortByKey(x, n, places, 0, 0, entries, work);
    insertionSort(entries, end);
    return;
  }
  sortByKey(x, n, places, least, scale, entries, work);
  for (let entry = entries + ENTRY; entry < end; entry += ENTRY) {
    if (load<f64>(entry - ENTRY) <= load<f64>(entry)) continue;
    const key = load<i32>(entry, 12);
    let first = entry - ENTRY;
    while (first > entries && load<i32>(first - ENTRY, 12) === key) first -= ENTRY;
    while (entry < end && load<i32>(entry, 12) === key) entry += ENTRY;
    sortRun(first, entry, work);
  }
}
