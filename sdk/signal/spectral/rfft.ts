import type { Like } from "../../../bindings/samples.js";
import { realFft } from "../../../bindings/transforms.js";
import { checkSamples, type Samples } from "../../errors/checks.js";

/** The discrete Fourier transform of a real signal of any length N: bins 0 to ⌊N/2⌋, unscaled, as `numpy.fft.rfft`. */
export function rfft<Input extends Samples>(x: Input): { real: Like<Input>; imag: Like<Input> } {
  checkSamples("x", x, 1);
  return realFft(x);
}
