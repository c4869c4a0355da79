import { at } from "../lib/lanes";
import { sumOf } from "../lib/moments";

/** Writes, for each row, the first of `n` bins at which the running sum reaches `share` of the whole; NaN if that is 0. */
export function spectralEdges(x: usize, rows: i32, stride: i32, n: i32, share: f64, out: usize, outStride: i32): void {
  for (let row = 0; row < rows; row++) {
    const bins = at(x, row * stride);
    const goal = share * sumOf(bins, n);
    let bin = 0;
    for (let sum = load<f64>(bins); sum < goal && bin < n - 1; sum += load<f64>(at(bins, bin))) bin++;
    store<f64>(at(out, row * outStride), goal > 0 ? f64(bin) : NaN);
  }
}
