import { allocate, copyIn, copyOut, heap, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import { partOf } from "../precision.js";
import { resamplingBank } from "./resampling-bank.js";

const BATCH_SAMPLES = 32768;

/**
 * Changes the rate by any ratio, without delay: output n lies at n / `to` seconds. The filter is flat to 85% of the
 * lower Nyquist frequency and 90 dB down from 115%. Past its ends the signal holds its first and last value.
 */
export function resample(x: Samples, options: { from: number; to: number }): Float64Array {
  checkOptions(options, ["from", "to"]);
  checkSamples("x", x);
  const from = checkPositive("from", options.from);
  const to = checkPositive("to", options.to);
  if (from === to) return Float64Array.from(x);
  const { ratio, taps, phases, weights } = resamplingBank(from, to);
  const out = new Float64Array(Math.ceil(x.length / ratio - 1e-9));
  const batch = Math.ceil(BATCH_SAMPLES / Math.max(1, ratio));
  withScratch(() => {
    const bank = copyIn(weights);
    const input = allocate(8 * (batch * ratio + taps + 2));
    const output = allocate(8 * batch);
    for (let done = 0; done < out.length; done += batch) {
      const count = Math.min(batch, out.length - done);
      const first = Math.floor(done * ratio) - taps / 2 + 1;
      const end = Math.floor((done + count - 1) * ratio) + taps / 2 + 1;
      const zero = input / 8 - first;
      heap().fill(x[0], zero + first, zero + Math.max(0, first));
      heap().set(partOf(x, Math.max(0, first), end), zero + Math.max(0, first));
      heap().fill(x[x.length - 1], zero + x.length, zero + end);
      kernels().resampleSpan(input, first, done, count, ratio, bank, taps, phases, output);
      out.set(copyOut(output, count), done);
    }
  });
  return out;
}
