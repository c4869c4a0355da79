import { log } from "../../../bindings/math.js";
import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/windows.js";
import { entropyFrom } from "../../signal/entropy/permutation-entropy.js";
import { BINS, binsOf, overBand } from "../spectrum/stages/periodogram.js";

export const spectralEntropy = defineMeasure({
  name: "spectral_entropy",
  description: "Shannon entropy of the spectrum, over the log of the number of bins",
  source: "Ellerkmann 2004",
  parameters: { window: seconds(20, 2), band: band(0.8, 47) },
  columns: () => [column("spectral_entropy", "", "Flatness of the spectrum, 0 to 1")],
  create(signal, parameters) {
    const terms = overBand(signal, "entropy terms", { ...parameters, width: 3 }, (bins, rows, count, out) =>
      kernels().entropyTerms(bins, rows, BINS, count, 0, out),
    );
    const greatest = log(binsOf(parameters.band).count);
    return eachRow(signal, "spectral_entropy", (row) => entropyFrom(terms.get(row, 0), terms.get(row, 1)) / greatest);
  },
});
