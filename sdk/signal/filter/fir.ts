import { allWithin } from "../../../bindings/arrays.js";
import { BATCH_SAMPLES, correlate } from "../../../bindings/filter.js";
import { newRows, type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { loadConvolver } from "../../../bindings/transforms.js";
import { checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { filterOutput, type OutputOption } from "../output.js";

/** From so many taps on, transforms are quicker than sums. */
const LEAST_TRANSFORMED = 40;
const MOST_TRANSFORMED = 1 << 20;
/**
 * A transform spreads the rounding of its largest sample, and a gap, over all that it holds. Beyond this, which no
 * signal reaches but a format's mark for missing data does, the sums are taken one by one.
 */
const LARGEST_TRANSFORMED = 1e8;

/** Filters a row that starts with the taps' length, less one, of earlier samples. It may write past `out`. */
type BlockFilter = (x: Rows, out: Rows) => void;

function byTransforms(taps: Samples, length: number, bySums: BlockFilter): BlockFilter {
  const convolve = loadConvolver(taps, length);
  const whole = newRows(1, length);
  return (x, out) => {
    if (!allWithin(x, LARGEST_TRANSFORMED)) return bySums(x, out);
    convolve(x, whole);
    out.copy(whole.columns(taps.length - 1, out.width));
  };
}

/** Output n is Σ taps[j] · x[n − j], with zeros before the start, as `scipy.signal.lfilter(taps, 1, x)`. */
export function firFilter(x: Samples, taps: Samples, options: OutputOption<Float64Array> = {}): Float64Array {
  checkOptions(options, ["out"]);
  checkSamples("x", x);
  checkSamples("taps", taps, 1);
  const out = filterOutput(options.out, x);
  const lead = taps.length - 1;
  let length = 1024;
  while (length < 4 * taps.length) length *= 2;
  const step = length - lead;
  const batch = step * Math.ceil(Math.min(x.length, BATCH_SAMPLES) / step);
  withScratch(() => {
    const reversed = rowsOf(taps);
    reversed.view().reverse();
    const bySums: BlockFilter = (block, sums) => correlate(block, reversed, sums);
    const pays = taps.length >= LEAST_TRANSFORMED && taps.length <= MOST_TRANSFORMED && x.length >= length;
    const filter = pays && allWithin(reversed, LARGEST_TRANSFORMED) ? byTransforms(taps, length, bySums) : bySums;
    const input = newRows(1, lead + batch);
    input.columns(batch, lead).fillRow(0, 0);
    const output = newRows(1, batch);
    for (let first = 0; first < x.length; first += batch) {
      const count = Math.min(batch, x.length - first);
      const samples = input.view().copyWithin(0, batch);
      samples.fill(0, lead + count).set(partOf(x, first, first + count), lead);
      for (let i = 0; i < count; i += step) {
        filter(input.columns(i, length), output.columns(i, Math.min(step, count - i)));
      }
      out.set(output.columns(0, count).view(), first);
    }
  });
  return out;
}
