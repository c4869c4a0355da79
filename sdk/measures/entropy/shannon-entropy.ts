import { log } from "../../../bindings/math.js";
import { allocate, copyIn, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { number, seconds } from "../../engine/parameters.js";
import { RATE } from "../../engine/signal.js";
import { windowRange } from "../../engine/windows.js";
import { entropyFrom } from "../../signal/entropy/permutation-entropy.js";

export const shannonEntropy = defineMeasure({
  name: "shannon_entropy",
  description: "Shannon entropy of the amplitudes, in equal bins from the window's least to its greatest value",
  source: "Bruhn 2001",
  parameters: {
    window: seconds(20),
    binShare: number(0.02, "bins for each sample of the window", 0.001, 1),
    binWidth: number(0, "if above 0, bins of so many µV around 0"),
  },
  columns: () => [column("shannon_entropy", "", "Entropy of the amplitude histogram, 0 to 1")],
  create: (signal, { window, binShare, binWidth }) =>
    signal.derive("shannon_entropy", 1, () => {
      const range = windowRange(signal, window).keep(1);
      const samples = signal.samples.keep(window);
      const clean = signal.clean.keep(window);
      const bins = Math.max(2, Math.round(binShare * window * RATE));
      const greatest = log(bins);
      /** Where the bins begin (side 0) or end (side 1). NaN where the window has no value. */
      const edge = (row: number, side: number): number => {
        const own = range.get(row, side);
        return binWidth === 0 || Number.isNaN(own) ? own : (side - 0.5) * binWidth * bins;
      };
      const latest = new Float64Array(bins);
      return (out, count) => {
        const input = samples.load(window);
        const counts = copyIn(latest);
        const terms = allocate(24);
        const memory = heap();
        const { addToHistogram, entropyTerms } = kernels();
        const add = (second: number, low: number, high: number, weight: number): void => {
          if (clean.get(second))
            addToHistogram(input + 8 * RATE * second, RATE, low, binWidth || (high - low) / bins, bins, weight, counts);
        };
        for (let row = 0; row < count; row++) {
          const low = edge(row, 0);
          const high = edge(row, 1);
          if (Number.isNaN(low)) {
            out.set(row, 0, low);
            continue;
          }
          // While the range stands, so do the bins, and only the seconds that come and go need counting.
          if (low === edge(row - 1, 0) && high === edge(row - 1, 1)) {
            add(row - window, low, high, -1);
            add(row, low, high, 1);
          } else {
            memory.fill(0, counts / 8, counts / 8 + bins);
            for (let second = row - window + 1; second <= row; second++) add(second, low, high, 1);
          }
          entropyTerms(counts, 1, 0, bins, 0, terms);
          out.set(row, 0, entropyFrom(memory[terms / 8], memory[terms / 8 + 1]) / greatest);
        }
        latest.set(memory.subarray(counts / 8, counts / 8 + bins));
      };
    }),
});
