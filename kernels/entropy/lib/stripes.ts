// Templates are numbered by the rank of their first sample, and taken 128 at a time: a stripe, one bit each. For each
// later position in a template, a stripe has a table of prefix sets, "its templates whose sample there ranks below v".
// A sample's neighbours are a range of ranks, so the templates that match at that position are the XOR of two prefix
// sets, and those that match everywhere are the AND of these.
import { logPair } from "../../lib/log";

export const STRIPE = 128;

/** The prefix sets of the first position, which are the same for any stripe: set j holds its first j templates. */
export function fillFirstSets(sets: usize): void {
  for (let j = 0; j <= STRIPE; j++) {
    store<u64>(sets + usize(j) * 16, j >= 64 ? u64(-1) : (u64(1) << u64(j)) - 1);
    store<u64>(sets + usize(j) * 16, j <= 64 ? 0 : u64(-1) >> u64(128 - j), 8);
  }
}

/** Turns sets 1 to `size`, which each hold one template, into prefix sets. May go on for three more. */
export function accumulateSets(sets: usize, size: i32): void {
  let members = i32x4.splat(0);
  v128.store(sets, members);
  for (const end = sets + usize(size) * 16; sets < end; sets += 64) {
    members = v128.or(members, v128.load(sets, 16));
    v128.store(sets, members, 16);
    members = v128.or(members, v128.load(sets, 32));
    v128.store(sets, members, 32);
    members = v128.or(members, v128.load(sets, 48));
    v128.store(sets, members, 48);
    members = v128.or(members, v128.load(sets, 64));
    v128.store(sets, members, 64);
  }
}

export function sizeOf(set: v128): u64 {
  return popcnt<u64>(i64x2.extract_lane(set, 0)) + popcnt<u64>(i64x2.extract_lane(set, 1));
}

/**
 * From each template's two i32 counts, `stride` bytes apart, writes Σ ln c and Σ c for both lengths. Products of 32
 * counts cannot overflow, and spare all but one logarithm in 32.
 */
export function summarise(counts: usize, n: i32, stride: usize, out: usize): void {
  const one = f64x2.splat(1);
  let sums = f64x2.splat(0);
  let logs = sums;
  for (const end = counts + usize(n) * stride; counts < end; ) {
    let products = one;
    for (const stop = min(end, counts + 32 * stride); counts < stop; counts += stride) {
      const pair = f64x2.convert_low_i32x4_s(v128.load64_zero(counts));
      sums = f64x2.add(sums, pair);
      products = f64x2.mul(products, f64x2.pmax(pair, one));
    }
    logs = f64x2.add(logs, logPair(products));
  }
  v128.store(out, logs);
  v128.store(out, sums, 16);
}
