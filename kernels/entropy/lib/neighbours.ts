// In sorted order, the values within r of each value form one range. Finding all ranges is a merge of the list with
// itself: `near` takes in values while they are within r of `base`, else `base` moves on. Each step waits for the one
// before, so four parts of the merge run side by side.
//
// The ranges overwrite the entries' last 8 bytes, as the addresses of the first neighbour and of one past the last.
import { ENTRY } from "../../lib/sort";

function within(base: usize, near: usize, r: f64): bool {
  return load<f64>(near) - load<f64>(base) <= r;
}

/** Returns how far `near` moves; `base` moves when it does not. The last store before a move is the one that stands. */
function step(base: usize, near: usize, r: f64): usize {
  store<usize>(near, base, 8);
  store<usize>(base, near, 12);
  return usize(within(base, near, r)) << 4;
}

/** Where `base` stands after so many steps. */
function baseAfter(steps: i32, entries: usize, n: i32, r: f64): usize {
  let low = max(0, steps - n);
  let high = steps >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (within(entries + usize(middle) * ENTRY, entries + usize(steps - middle - 1) * ENTRY, r)) high = middle;
    else low = middle + 1;
  }
  return entries + usize(low) * ENTRY;
}

/** A part's last stores may undo the first ones of the part after it. */
function mendSeam(base: usize, near: usize, end: usize, r: f64): void {
  let past = near;
  while (within(base, past, r)) past += ENTRY;
  store<usize>(base, past, 12);
  if (near === end) return;
  let first = base;
  while (!within(first, near, r)) first += ENTRY;
  store<usize>(near, first, 8);
}

/** Needs room for one entry more than `n`, and a finite r of at least 0. */
export function findNeighbours(entries: usize, n: i32, r: f64): void {
  const end = entries + usize(n) * ENTRY;
  store<f64>(end, Infinity);
  const part = n >> 1;
  let base0 = entries;
  let base1 = baseAfter(part, entries, n, r);
  let base2 = baseAfter(2 * part, entries, n, r);
  let base3 = baseAfter(3 * part, entries, n, r);
  // A step moves one of the two, so near = sum − base, and the sum grows by an entry a step.
  const gap = usize(part) * ENTRY;
  let sum: usize = 2 * entries;
  for (; sum !== 2 * entries + gap; sum += ENTRY) {
    base0 += ENTRY - inline.always(step(base0, sum - base0, r));
    base1 += ENTRY - inline.always(step(base1, sum + gap - base1, r));
    base2 += ENTRY - inline.always(step(base2, sum + 2 * gap - base2, r));
    base3 += ENTRY - inline.always(step(base3, sum + 3 * gap - base3, r));
  }
  for (let rest = sum + 3 * gap; base3 < end; rest += ENTRY) base3 += ENTRY - step(base3, rest - base3, r);
  mendSeam(base0, sum - base0, end, r);
  mendSeam(base1, sum + gap - base1, end, r);
  mendSeam(base2, sum + 2 * gap - base2, end, r);
}
