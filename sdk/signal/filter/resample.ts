import { loadResampler } from "../../../bindings/filter.js";
import { newRows, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import { type OutputOption, outputFor } from "../output.js";
import { resamplingBank } from "./resampling-bank.js";

const BATCH_SAMPLES = 32768;

/** The kernel writes four outputs at a time. */
const inFours = (count: number): number => 4 * Math.ceil(count / 4);

/**
 * Changes the rate by any ratio, without delay: output n lies at n / `to` seconds. The filter is flat to 85% of the
 * lower Nyquist frequency and 90 dB down from 115%. Past its ends the signal holds its first and last value. A sample
 * that is not finite spoils the outputs that the filter reaches from it, and a few beside them.
 */
export function resample(x: Samples, options: { from: number; to: number } & OutputOption<Float64Array>): Float64Array {
  checkOptions(options, ["from", "to", "out"]);
  checkSamples("x", x);
  const from = checkPositive("from", options.from);
  const to = checkPositive("to", options.to);
  const bank = resamplingBank(from, to);
  const { ratio, taps } = bank;
  const out = outputFor("out", options.out, Float64Array, Math.ceil(x.length / ratio - 1e-9), [x]);
  if (from === to) {
    out.set(x);
    return out;
  }
  const batch = inFours(Math.min(out.length, BATCH_SAMPLES / Math.max(1, ratio)));
  withScratch(() => {
    const resampleInto = loadResampler(bank);
    const input = newRows(1, Math.ceil(batch * ratio) + taps + 6);
    const output = newRows(batch);
    for (let done = 0; done < out.length; done += batch) {
      const count = Math.min(batch, out.length - done);
      const first = Math.floor(done * ratio) - taps / 2;
      const end = Math.floor((done + inFours(count) - 1) * ratio) + taps / 2 + 3;
      input
        .view()
        .fill(x[0], 0, Math.max(0, -first))
        .fill(x[x.length - 1], x.length - first, end - first)
        .set(partOf(x, Math.max(0, first), end), Math.max(0, -first));
      resampleInto(input, first, output.slice(0, inFours(count)), done);
      out.set(output.slice(0, count).view(), done);
    }
  });
  return out;
}
