import { entropiesOf, NORMALISED, windowHistogramTerms } from "../../../bindings/entropy.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { number, seconds } from "../../engine/parameters.js";
import { askedFor } from "../../engine/rows.js";
import { RATE } from "../../engine/signal.js";
import { windowRange } from "../../engine/windows.js";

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
  independentRows: true,
  create(signal, { window, binShare, binWidth }) {
    const input = {
      ranges: windowRange(signal, window),
      samples: signal.samples.keep(window),
      clean: signal.clean.keep(window),
    };
    const bins = Math.max(2, Math.round(binShare * window * RATE));
    return signal.derive("shannon_entropy", 1, () => (out) => {
      entropiesOf(windowHistogramTerms(input, signal, { window, bins, binWidth }), NORMALISED, askedFor(signal, out));
    });
  },
});
