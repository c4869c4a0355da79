/** NumPy interpolates between ranks 0 and n − 1 (`linear`); MATLAB puts rank k at (k + ½)/n (`hazen`). */
export type QuantileRule = "linear" | "hazen";

/** The quantile `p` (0 to 1) of values in rising order. NaN if there are none. */
export function quantileOfSorted(sorted: ArrayLike<number>, p: number, rule: QuantileRule = "linear"): number {
  const last = sorted.length - 1;
  if (last < 0) return Number.NaN;
  const rank = rule === "linear" ? p * last : Math.min(last, Math.max(0, p * sorted.length - 0.5));
  const below = Math.floor(rank);
  return rank === below ? sorted[below] : sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

/** A sorted copy without the NaNs. */
export function sortedValues(values: ArrayLike<number>): Float64Array {
  const sorted = Float64Array.from(values).sort();
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return sorted.subarray(0, count);
}

/** NaNs are left out. */
export function quantile(values: ArrayLike<number>, p: number, rule?: QuantileRule): number {
  return quantileOfSorted(sortedValues(values), p, rule);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}
