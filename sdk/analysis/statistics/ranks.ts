/** The order of some values, none of them NaN. Equal values share a level. */
export interface Ranking {
  /** The indices of the values, least value first. */
  order: Uint32Array;
  /** The level of each value, from 0. */
  level: Uint32Array;
  /** How many values lie below each level, and at last how many there are. */
  below: Uint32Array;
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
 * The indices of the values, least first; equal values keep their order. Sorts by each double's high word, which
 * settles most, and then by the low word. A comparison sort takes several times as long on a million.
 */
export function sortOrder(values: Float64Array): Uint32Array {
  const n = values.length;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * n);
  const keys = new Uint32Array(n);
  const order = new Uint32Array(n);
  const SIGN = 1 << 31;
  for (let i = 0; i < n; i++) {
    // With a negative number's bits flipped, and a positive one's sign, unsigned order is numeric order. −0 is 0.
    keys[i] = values[i] < 0 ? ~words[2 * i + 1] : words[2 * i + 1] | SIGN;
    order[i] = i;
  }
  sortByKeys(keys, order, 0, n);
  for (let start = 0, end = 0; start < n; start = end) {
    while (end < n && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    const flip = keys[start] & SIGN ? 0 : -1;
    for (let i = start; i < end; i++) keys[i] = words[2 * order[i]] ^ flip;
    sortByKeys(keys, order, start, end);
  }
  return order;
}

export function rank(values: Float64Array): Ranking {
  const order = sortOrder(values);
  const level = new Uint32Array(values.length);
  const below = new Uint32Array(values.length + 1);
  let levels = 0;
  let previous = NaN;
  for (let i = 0; i < order.length; i++) {
    const value = values[order[i]];
    if (value !== previous) below[levels++] = i;
    level[order[i]] = levels - 1;
    previous = value;
  }
  below[levels] = values.length;
  return { order, level, below: below.subarray(0, levels + 1) };
}

/** Ranks from 1, equal values sharing their mean rank, and Σ(t³ − t) over the groups of t equal values. */
export function midranks(values: Float64Array): { ranks: Float64Array; ties: number } {
  const { level, below } = rank(values);
  let ties = 0;
  for (let k = 1; k < below.length; k++) {
    const size = below[k] - below[k - 1];
    ties += size * size * size - size;
  }
  return { ranks: values.map((_, i) => (below[level[i]] + below[level[i] + 1] + 1) / 2), ties };
}
