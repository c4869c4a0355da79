import { at } from "../lib/lanes";
import { ENTRY, sortInto, sortWorkBytes } from "../lib/sort";

export function sortValuesWorkBytes(n: i32): usize {
  return usize(n) * ENTRY + sortWorkBytes(n);
}

/** Drops what is not finite from `x`, sorts the rest in place, and returns their number. */
export function sortValues(x: usize, n: i32, work: usize): i32 {
  let kept = 0;
  for (let i = 0; i < n; i++) {
    const value = load<f64>(at(x, i));
    store<f64>(at(x, kept), value);
    kept += i32(isFinite(value));
  }
  if (kept > 1) {
    sortInto(x, kept, 0, work, work + usize(kept) * ENTRY);
    for (let i = 0; i < kept; i++) store<f64>(at(x, i), load<f64>(work + usize(i) * ENTRY));
  }
  return kept;
}
