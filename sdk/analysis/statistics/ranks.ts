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
const RADIX_FROM = 200;

/** Sorts by the bits of each double, low word first. A comparison sort takes several times as long on a million. */
function radixOrder(values: Float64Array, indices: Uint32Array): Uint32Array {
  const n = values.length;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * n);
  let [order, nextOrder] = [indices, new Uint32Array(n) as Uint32Array];
  let [keys, nextKeys] = [new Int32Array(n), new Int32Array(n)];
  const slots = new Uint32Array(DIGIT_MASK + 2);
  for (let word = 0; word < 2; word++) {
    for (let i = 0; i < n; i++) {
      // With a negative number's bits flipped, and a positive one's sign, unsigned order is numeric order.
      const flip = (words[2 * order[i] + 1] >> 31) | (word << 31);
      keys[i] = words[2 * order[i] + word] ^ flip;
    }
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
  }
  return order;
}

export function sortOrder(values: Float64Array): Uint32Array {
  const indices = new Uint32Array(values.length);
  for (let i = 0; i < indices.length; i++) indices[i] = i;
  if (values.length >= RADIX_FROM) return radixOrder(values, indices);
  return indices.sort((a, b) => values[a] - values[b] || 0);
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
