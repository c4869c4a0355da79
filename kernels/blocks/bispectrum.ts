import { at } from "../lib/lanes";
import { partBytes } from "../spectral/lib/bins";
import { storeTriple } from "../spectral/lib/triples";

/** Adds one epoch's triple products to `sums`. Each of the `runs` is three i32: a, the first b, and how many b. */
export function addTripleProducts(bins: usize, n: i32, runs: usize, runCount: i32, sums: usize): void {
  for (; runCount > 0; runCount--, runs += 12) {
    const a = at(bins, load<i32>(runs));
    const first = at(bins, load<i32>(runs, 4));
    for (let b = first, end = at(first, load<i32>(runs, 8)); b < end; b += 16, sums += 32) {
      inline.always(storeTriple<f64>(a, b, a + b - bins, partBytes<f64>(n), true, sums));
    }
  }
}

/** The sum of the moduli of what `addTripleProducts` has added up. */
export function sumModuli(runs: usize, runCount: i32, sums: usize): f64 {
  let total = 0.0;
  for (; runCount > 0; runCount--, runs += 12) {
    const count = load<i32>(runs, 8);
    for (let i = 0; i < count; i++) {
      const z = at(sums, 2 * i - (i & 1));
      total += sqrt(load<f64>(z) * load<f64>(z) + load<f64>(z, 16) * load<f64>(z, 16));
    }
    sums = at(sums, 2 * (count + (count & 1)));
  }
  return total;
}
