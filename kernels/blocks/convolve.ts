import { HEADER, transform, workOf } from "./lib/any-length";
import { invertBins, multiplyBins } from "./lib/inverse";

/**
 * Writes `n` times the circular convolution of `x` with the signal whose bins are `filter`, and one value more. `n` is a
 * power of two from 32 up, and `bins` is room for a row of them.
 */
export function convolveCircular(x: usize, n: i32, filter: usize, plan: usize, bins: usize, out: usize): void {
  transform<f64>(x, n, 0, false, false, plan, bins);
  multiplyBins<f64>(bins, filter, n, bins);
  invertBins<f64>(bins, n, plan + HEADER, workOf(plan), out);
}
