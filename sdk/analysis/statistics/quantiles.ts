/** Moves the value of rank `k` to its place, with none greater before it and none less after it (Hoare). */
function select(values: Float64Array, k: number, first: number): void {
  for (let low = first, high = values.length - 1; low < high; ) {
    const pivot = Math.max(
      Math.min(values[low], values[high]),
      Math.min(Math.max(values[low], values[high]), values[k]),
    );
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}

/**
 * Quantiles as NumPy interpolates them, for shares in rising order. Reorders `values`, none of which may be NaN.
 * Selecting takes a fraction of the time of sorting, which would cost more than reading the table.
 */
export function quantilesInPlace(values: Float64Array, shares: readonly number[]): number[] {
  if (values.length === 0) return shares.map(() => NaN);
  let settled = 0;
  return shares.map((share) => {
    const rank = share * (values.length - 1);
    const below = Math.floor(rank);
    select(values, below, settled);
    settled = below;
    if (rank === below) return values[below];
    let next = Infinity;
    for (let i = below + 1; i < values.length; i++) if (values[i] < next) next = values[i];
    return values[below] + (rank - below) * (next - values[below]);
  });
}

export const medianInPlace = (values: Float64Array): number => quantilesInPlace(values, [0.5])[0];

/** Copies the values at `rows` that are not NaN into `room`, and gives that part of it. */
export function gather(values: Float64Array, rows: Uint32Array, room: Float64Array): Float64Array {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    if (!Number.isNaN(value)) room[count++] = value;
  }
  return room.subarray(0, count);
}
