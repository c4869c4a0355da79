import { column, defineMeasure } from "../../engine/measure.js";
import { names, seconds } from "../../engine/parameters.js";
import { sideBySide } from "../../engine/rows.js";
import { RATE } from "../../engine/signal.js";
import { invalid } from "../../errors/checks.js";
import { type Subband, subbandEntropy, tapsOf } from "./stages/subbands.js";

function subbandsOf(wavelets: readonly string[]): Subband[] {
  if (wavelets.length === 0) throw invalid("wse.wavelets", "at least one name", wavelets);
  return wavelets.flatMap((wavelet) => {
    tapsOf(wavelet);
    return (["a", "d"] as const).flatMap((part) => [1, 2, 3, 4, 5].map((level) => ({ wavelet, part, level })));
  });
}

export const subbandFeatures = defineMeasure({
  name: "wse",
  description: "Wavelet subband entropy of all ten bands of each wavelet",
  source: "Särkelä 2007",
  parameters: { window: seconds(5), wavelets: names(["db1", "db2", "db3"], "wavelets") },
  columns: ({ wavelets }) =>
    subbandsOf(wavelets).map(({ wavelet, part, level }) => {
      const middle = RATE >> (level + 1);
      const band = part === "a" ? `0-${middle}` : `${middle}-${2 * middle}`;
      return column(`wse_${wavelet}_${part}${level}`, "", `Wavelet subband entropy of ${band} Hz`);
    }),
  independentRows: true,
  create(signal, { window, wavelets }) {
    const entropies = subbandsOf(wavelets).map((subband) => subbandEntropy(signal, subband, window));
    return sideBySide(signal, "wse", entropies);
  },
});
