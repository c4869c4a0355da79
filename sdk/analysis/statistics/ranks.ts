import { pick, rowsWhere } from "./samples.js";

/** Some rows of `values`, none of them NaN, least value first. */
export interface Ordered {
  values: Float64Array;
  order: Uint32Array;
}

/** Each row's place among the different values, which rise. A row without one has the place after the last. */
export interface Levels {
  values: Float64Array;
  codes: Uint8Array | Uint32Array;
}

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
/** Below this length, clearing the radix sort's counters costs more than comparing. */
const RADIX_FROM = 100;

/** Sorts `order` in place by `keys`, which move with it. Equal keys keep their order. */
function sortByKeys(keys: Uint32Array, order: Uint32Array, start: number, end: number): void {
  if (end - start >= RADIX_FROM) {
    radixSort(keys.subarray(start, end), order.subarray(start, end));
    return;
  }
  for (let i = start + 1; i < end; i++) {
    const key = keys[i];
    const item = order[i];
    let place = i;
    for (; place > start && keys[place - 1] > key; place--) {
      keys[place] = keys[place - 1];
      order[place] = order[place - 1];
    }
    keys[place] = key;
    order[place] = item;
  }
}

function radixSort(allKeys: Uint32Array, allOrder: Uint32Array): void {
  const n = allKeys.length;
  let keys = allKeys;
  let nextKeys = new Uint32Array(n) as Uint32Array;
  let order = allOrder;
  let nextOrder = new Uint32Array(n) as Uint32Array;
  const slots = new Uint32Array(DIGIT_MASK + 2);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    slots.fill(0);
    for (let i = 0; i < n; i++) slots[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
    if (slots.includes(n)) continue;
    for (let digit = 0; digit <= DIGIT_MASK; digit++) slots[digit + 1] += slots[digit];
    for (let i = 0; i < n; i++) {
      const slot = slots[(keys[i] >>> shift) & DIGIT_MASK]++;
      nextKeys[slot] = keys[i];
      nextOrder[slot] = order[i];
    }
    [order, nextOrder, keys, nextKeys] = [nextOrder, order, nextKeys, keys];
  }
  allKeys.set(keys);
  allOrder.set(order);
}

/**
 * Sorts rows in place by their values; equal ones keep their order. Sorts by each double's high word, which settles
 * most, and then by the low word. A comparison sort takes several times as long on a million.
 */
export function orderOf(values: Float64Array, order: Uint32Array): Uint32Array {
  const n = order.length;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const keys = new Uint32Array(n);
  const SIGN = 1 << 31;
  for (let i = 0; i < n; i++) {
    // With a negative number's bits flipped, and a positive one's sign, unsigned order is numeric order. −0 is 0.
    const row = order[i];
    keys[i] = values[row] < 0 ? ~words[2 * row + 1] : words[2 * row + 1] | SIGN;
  }
  sortByKeys(keys, order, 0, n);
  for (let start = 0, end = 0; start < n; start = end) {
    while (end < n && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    const flip = keys[start] & SIGN ? 0 : -1;
    let differs = false;
    for (let i = start; i < end; i++) {
      keys[i] = words[2 * order[i]] ^ flip;
      differs ||= keys[i] !== keys[start];
    }
    if (differs) sortByKeys(keys, order, start, end);
  }
  return order;
}

/** The indices of the values, least first. */
export function sortOrder(values: Float64Array): Uint32Array {
  const rows = new Uint32Array(values.length);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  return orderOf(values, rows);
}

export const ordered = (values: Float64Array): Ordered => ({ values, order: sortOrder(values) });

/** Calls `visit` for each run of equal values, with where it starts and ends in the order. */
export function eachRun({ values, order }: Ordered, visit: (start: number, end: number) => void): void {
  for (let start = 0, end = 1; start < order.length; start = end++) {
    const value = values[order[start]];
    while (end < order.length && values[order[end]] === value) end++;
    visit(start, end);
  }
}

/** Classes and a monitor's index have no more, and need no sorting. */
const FEW_LEVELS = 255;

export function levelsOf(all: Float64Array): Levels {
  const few = new Set<number>();
  if (all.every((value) => Number.isNaN(value) || few.add(value).size <= FEW_LEVELS)) {
    const values = Float64Array.from(few).sort();
    const places = new Map(Array.from(values, (value, place) => [value, place]));
    const codes = new Uint8Array(all.length);
    for (let row = 0; row < all.length; row++) codes[row] = places.get(all[row]) ?? values.length;
    return { values, codes };
  }
  const order = orderOf(
    all,
    rowsWhere(all.length, (row) => !Number.isNaN(all[row])),
  );
  const values = pick(all, order);
  const codes = new Uint32Array(all.length);
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    if (count === 0 || values[i] !== values[count - 1]) values[count++] = values[i];
    codes[order[i]] = count - 1;
  }
  for (let row = 0; row < all.length; row++) if (Number.isNaN(all[row])) codes[row] = count;
  return { values: values.subarray(0, count), codes };
}

/** How many of the rows lie below each level, and at last how many there are. */
export function countBelow({ values, codes }: Levels, rows: Uint32Array): Uint32Array {
  const below = new Uint32Array(values.length + 1);
  for (let i = 0; i < rows.length; i++) below[codes[rows[i]] + 1]++;
  for (let level = 1; level < below.length; level++) below[level] += below[level - 1];
  return below;
}

/**
 * Calls `visit` with each row's rank from 1, equal values sharing their mean. Returns Σ(t³ − t) over t equal values.
 */
export function eachRank(sorted: Ordered, visit: (row: number, rank: number) => void): number {
  let ties = 0;
  eachRun(sorted, (start, end) => {
    ties += (end - start) ** 3 - (end - start);
    for (let i = start; i < end; i++) visit(sorted.order[i], (start + end + 1) / 2);
  });
  return ties;
}

export function midranks(values: Float64Array): { ranks: Float64Array; ties: number } {
  const ranks = new Float64Array(values.length);
  const ties = eachRank(ordered(values), (row, rank) => {
    ranks[row] = rank;
  });
  return { ranks, ties };
}
