import { convolve } from "../../../bindings/filter.js";
import { checkSamples, type Samples } from "../../errors/checks.js";

/** Output n is Σ taps[j] · x[n − j], with zeros before the start, as `scipy.signal.lfilter(taps, 1, x)`. */
export function firFilter(x: Samples, taps: Samples): Float64Array {
  checkSamples("x", x);
  checkSamples("taps", taps, 1);
  return convolve(x, taps);
}
