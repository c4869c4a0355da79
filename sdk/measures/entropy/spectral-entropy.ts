import { entropiesOf, NORMALISED, roughEntropyTerms } from "../../../bindings/entropy.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { overBand } from "../spectrum/stages/bands.js";

export const spectralEntropy = defineMeasure({
  name: "spectral_entropy",
  description: "Shannon entropy of the spectrum, over the log of the number of bins",
  source: "Ellerkmann 2004",
  parameters: { window: seconds(20, 2), band: band(0.8, 47) },
  columns: () => [column("spectral_entropy", "", "Flatness of the spectrum, 0 to 1")],
  independentRows: true,
  create: (signal, parameters) =>
    overBand(signal, "entropy", parameters, (bins, out) => entropiesOf(roughEntropyTerms(bins), NORMALISED, out)),
});
