import { rank } from "./ranks.js";

/** For each point, among the other points with another state: how many there are, and how the indicator orders them. */
export interface PairCounts {
  others: Uint32Array;
  /** Concordant less discordant. */
  lead: Int32Array;
  /** Tied in the indicator. */
  tied: Uint32Array;
}

/**
 * Walks up the states with a Fenwick tree over the indicator's levels, so O(n log n). The tree counts the points of
 * lower states; what lies in higher states follows from the totals.
 */
export function countPairs(indicator: Float64Array, state: Float64Array): PairCounts {
  const n = indicator.length;
  const [x, y] = [rank(indicator), rank(state)];

  // The points by state, and within a state by indicator.
  const points = new Uint32Array(n);
  const levels = new Uint32Array(n);
  const slots = y.below.slice();
  for (let level = 0, i = 0; i < n; i++) {
    if (i === x.below[level + 1]) level++;
    const slot = slots[y.level[x.order[i]]]++;
    points[slot] = x.order[i];
    levels[slot] = level;
  }

  const counts = { others: new Uint32Array(n), lead: new Int32Array(n), tied: new Uint32Array(n) };
  const tree = new Uint32Array(x.below.length);
  const seen = new Uint32Array(x.below.length);
  for (let group = 1; group < y.below.length; group++) {
    const start = y.below[group - 1];
    const end = y.below[group];
    const others = n - (end - start);
    for (let first = start, last = start; first < end; first = last) {
      const level = levels[first];
      while (last < end && levels[last] === level) last++;
      let lowerAndLess = 0;
      for (let node = level; node > 0; node &= node - 1) lowerAndLess += tree[node];
      const lowerAndGreater = start - lowerAndLess - seen[level];
      const higherAndLess = x.below[level] - lowerAndLess - (first - start);
      const tied = x.below[level + 1] - x.below[level] - (last - first);
      const lead = others - tied - 2 * (lowerAndGreater + higherAndLess);
      for (let i = first; i < last; i++) {
        counts.others[points[i]] = others;
        counts.lead[points[i]] = lead;
        counts.tied[points[i]] = tied;
      }
    }
    for (let i = start; i < end; i++) {
      seen[levels[i]]++;
      for (let node = levels[i] + 1; node < tree.length; node += node & -node) tree[node]++;
    }
  }
  return counts;
}
