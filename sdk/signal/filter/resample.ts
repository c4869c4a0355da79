import { loadResampler } from "../../../bindings/filter.js";
import { newRows, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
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
  const bank = resamplingBank(from, to);
  const { ratio, taps } = bank;
  const out = new Float64Array(Math.ceil(x.length / ratio - 1e-9));
  const batch = Math.ceil(BATCH_SAMPLES / Math.max(1, ratio));
  withScratch(() => {
    const resampleInto = loadResampler(bank);
    const input = newRows(1, Math.ceil(batch * ratio) + taps + 2);
    const output = newRows(batch);
    for (let done = 0; done < out.length; done += batch) {
      const count = Math.min(batch, out.length - done);
      const first = Math.floor(done * ratio) - taps / 2 + 1;
      const end = Math.floor((done + count - 1) * ratio) + taps / 2 + 1;
      input
        .view()
        .fill(x[0], 0, Math.max(0, -first))
        .fill(x[x.length - 1], x.length - first, end - first)
        .set(partOf(x, Math.max(0, first), end), Math.max(0, -first));
      const part = output.slice(0, count);
      resampleInto(input, first, part, done);
      out.set(part.view(), done);
    }
  });
  return out;
}
