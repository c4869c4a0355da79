import { sortOrder } from "./ranks.js";
import { pick } from "./samples.js";

/** For each point, among the other points with another state: how many there are, and how the indicator orders them. */
export interface PairCounts {
  others: Uint32Array;
  /** Concordant less discordant. */
  lead: Int32Array;
  /** Tied in the indicator. */
  tied: Uint32Array;
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A set of places: a bit for each, and a Fenwick tree over the words. For a million it stays in the cache. */
class Places {
  private readonly bits: Int32Array;
  private readonly tree: Int32Array;

  constructor(count: number) {
    this.bits = new Int32Array((count >>> 5) + 1);
    this.tree = new Int32Array(this.bits.length);
  }

  add(place: number): void {
    const { bits, tree } = this;
    bits[place >>> 5] |= 1 << place;
    for (let node = (place >>> 5) + 1; node < tree.length; node += node & -node) tree[node]++;
  }

  countBelow(place: number): number {
    let count = bitCount(this.bits[place >>> 5] & ~(-1 << place));
    for (let node = place >>> 5; node > 0; node &= node - 1) count += this.tree[node];
    return count;
  }
}

/** For each place in the order of the values, where its run of equal values starts and ends, side by side. */
function runsOf(values: Float64Array, order: Uint32Array): Uint32Array {
  const sorted = pick(values, order);
  const runs = new Uint32Array(2 * sorted.length);
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end === start || (end < sorted.length && sorted[end] === sorted[start])) end++;
    for (let i = start; i < end; i++) {
      runs[2 * i] = start;
      runs[2 * i + 1] = end;
    }
  }
  return runs;
}

/** The points by state, and within a state by indicator. What it takes to find that order ends with this call. */
function arranged(indicator: Float64Array, state: Float64Array) {
  const n = indicator.length;
  const pointAt = sortOrder(indicator);
  const stateAt = pick(state, pointAt);
  /** Each point's place in the indicator's order. */
  const places = sortOrder(stateAt);
  const opensState = new Uint8Array(n);
  for (let i = 1; i < n; i++) opensState[i] = Number(stateAt[places[i]] !== stateAt[places[i - 1]]);
  const runs = runsOf(indicator, pointAt);
  // Fetched in a loop of their own, these wait for memory side by side. They take the room of the states.
  const less = new Uint32Array(stateAt.buffer, 0, n);
  const notGreater = new Uint32Array(stateAt.buffer, less.byteLength, n);
  const points = new Uint32Array(n);
  for (let i = 0; i < n; i++) {
    points[i] = pointAt[places[i]];
    less[i] = runs[2 * places[i]];
    notGreater[i] = runs[2 * places[i] + 1];
  }
  return { places, opensState, points, less, notGreater };
}

/** Of all points, or of some. */
export function totalsOf({ lead, others, tied }: PairCounts, points?: Uint32Array): Record<keyof PairCounts, number> {
  const totals = { lead: 0, others: 0, tied: 0 };
  for (let i = 0; i < (points ?? lead).length; i++) {
    const point = points ? points[i] : i;
    totals.lead += lead[point];
    totals.others += others[point];
    totals.tied += tied[point];
  }
  return totals;
}

/**
 * Walks up the states, keeping the places that the points of lower states have in the indicator's order, so O(n log n).
 * What lies in higher states follows from the totals.
 */
export function countPairs(indicator: Float64Array, state: Float64Array): PairCounts {
  const n = indicator.length;
  const { places, opensState, points, less, notGreater } = arranged(indicator, state);
  const counts = { others: new Uint32Array(n).fill(n - 1), lead: new Int32Array(n), tied: new Uint32Array(n) };
  const lower = new Places(n);
  for (let start = 0, end = 0; start < n; start = end) {
    while (end === start || (end < n && opensState[end] === 0)) end++;
    const others = n - (end - start);
    for (let first = start, last = start; first < end; first = last) {
      while (last < end && less[last] === less[first]) last++;
      const tied = notGreater[first] - less[first] - (last - first);
      const lowerAndLess = lower.countBelow(less[first]);
      const lowerAndGreater = start - (tied > 0 ? lower.countBelow(notGreater[first]) : lowerAndLess);
      const higherAndLess = less[first] - lowerAndLess - (first - start);
      for (let i = first; i < last; i++) {
        counts.lead[points[i]] = others - tied - 2 * (lowerAndGreater + higherAndLess);
        if (others < n - 1) counts.others[points[i]] = others;
        if (tied > 0) counts.tied[points[i]] = tied;
      }
    }
    for (let i = start; i < end; i++) lower.add(places[i]);
  }
  return counts;
}
