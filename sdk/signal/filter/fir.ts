import { allocate, copyIn, copyOut, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkSamples, type Samples } from "../../errors/checks.js";

/** Output n is Σ taps[j] · x[n − j], with zeros before the start, as `scipy.signal.lfilter(taps, 1, x)`. */
export function firFilter(x: Samples, taps: Samples): Float64Array {
  checkSamples("x", x);
  checkSamples("taps", taps, 1);
  return withScratch(() => {
    const reversed = copyIn(Float64Array.from(taps).reverse());
    const input = allocate(8 * (taps.length + x.length));
    const out = allocate(8 * x.length);
    const start = input / 8 + taps.length - 1;
    heap()
      .fill(0, input / 8, start)
      .set(x, start);
    kernels().correlate(input, x.length, reversed, taps.length, out);
    return copyOut(out, x.length);
  });
}
