import { countBelow, type Levels, levelsOf, type Ordered, ordered } from "./ranks.js";

/** For each point, among the other points with another state: how many there are, and how the indicator orders them. */
export interface PairCounts {
  /** The row that each point is, in the order of the indicator. */
  rows: Uint32Array;
  others: Uint32Array;
  /** Concordant less discordant. */
  lead: Int32Array;
  /** Tied in the indicator, summed over the points. */
  tied: number;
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

export function totalsOf({ lead, others }: PairCounts): { lead: number; others: number } {
  const totals = { lead: 0, others: 0 };
  for (let i = 0; i < lead.length; i++) {
    totals.lead += lead[i];
    totals.others += others[i];
  }
  return totals;
}

/**
 * For each point, where its state begins and ends in the order of the states, and a place of its own between. Fetched
 * in a loop of their own, these wait for memory side by side.
 */
function placesOf({ values, order }: Ordered, levels: Levels) {
  const n = order.length;
  const begins = new Uint32Array(n);
  const ends = new Uint32Array(n);
  const places = new Uint32Array(n);
  const opensRun = new Uint8Array(n + 1).fill(1);
  for (let i = 0; i < n; i++) {
    places[i] = levels.codes[order[i]];
    if (i > 0) opensRun[i] = Number(values[order[i]] !== values[order[i - 1]]);
  }
  // Where every point has a state of its own, that is its place already.
  const below = levels.values.length === n && levels.codes.length === n ? undefined : countBelow(levels, order);
  const next = below?.slice();
  for (let i = 0; i < n; i++) {
    const level = places[i];
    begins[i] = below ? below[level] : level;
    ends[i] = below ? below[level + 1] : level + 1;
    if (next) places[i] = next[level]++;
  }
  return { begins, ends, places, opensRun };
}

/**
 * Walks up the indicator, keeping the places that the points passed have in the order of the states, so O(n log n).
 * What lies further up follows from the totals.
 */
export function countOrdered(indicator: Ordered, levels: Levels): PairCounts {
  const n = indicator.order.length;
  const { begins, ends, places, opensRun } = placesOf(indicator, levels);
  // A point's results take the room of its bounds.
  const counts = { rows: indicator.order, others: begins, lead: new Int32Array(ends.buffer), tied: 0 };
  /** `leads` is the passed points of lower states less those of higher ones, before the point's run and after it. */
  function settle(point: number, leads: number): void {
    const lower = begins[point];
    const higher = n - ends[point];
    counts.lead[point] = leads + higher - lower;
    counts.others[point] = lower + higher;
  }
  const passed = new Places(n);
  let leads = new Int32Array();
  for (let start = 0, end = 1; start < n; start = end++) {
    while (opensRun[end] === 0) end++;
    if (end - start === 1) {
      const lower = passed.countBelow(begins[start]);
      // A state's places fill from its beginning, so those passed in it need no search.
      const higher = start - lower - (places[start] - begins[start]);
      passed.add(places[start]);
      settle(start, 2 * (lower - higher));
      continue;
    }
    if (leads.length < end - start) leads = new Int32Array(end - start);
    for (let i = start; i < end; i++) {
      const lower = passed.countBelow(begins[i]);
      const higher = start - passed.countBelow(ends[i]);
      leads[i - start] = lower - higher;
      counts.tied -= lower + higher;
    }
    for (let i = start; i < end; i++) passed.add(places[i]);
    for (let i = start; i < end; i++) {
      const lower = passed.countBelow(begins[i]);
      const higher = end - passed.countBelow(ends[i]);
      counts.tied += lower + higher;
      settle(i, leads[i - start] + lower - higher);
    }
  }
  return counts;
}

export const countPairs = (indicator: Float64Array, state: Float64Array): PairCounts =>
  countOrdered(ordered(indicator), levelsOf(state));
