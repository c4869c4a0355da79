import { copyIn, type FloatArray, view, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkSamples, type Samples } from "../../errors/checks.js";
import { type Like, precisionOf } from "../precision.js";
import { loadPlan } from "./fft-plan.js";

/** The discrete Fourier transform of a real signal of any length N: bins 0 to ⌊N/2⌋, unscaled, as `numpy.fft.rfft`. */
export function rfft<Input extends Samples>(x: Input): { real: Like<Input>; imag: Like<Input> } {
  checkSamples("x", x, 1);
  const { single, type } = precisionOf(x);
  const bins = Math.floor(x.length / 2) + 1;
  const lanes = 16 / type.BYTES_PER_ELEMENT;
  return withScratch(() => {
    const { plan, work } = loadPlan(x.length, single);
    kernels().realFft(copyIn(x, type), x.length, 0, 1, single, plan, work, 0);
    const points = view<FloatArray>(type, work, 2 * lanes * bins);
    const real = new type(bins) as Like<Input>;
    const imag = new type(bins) as Like<Input>;
    for (let k = 0; k < bins; k++) {
      real[k] = points[2 * lanes * k];
      imag[k] = points[2 * lanes * k + lanes];
    }
    return { real, imag };
  });
}
