import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { number } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { bsr } from "../suppression/bsr.js";
import { cwse4to16, wse16to32 } from "./subband-entropies.js";

/** The `bsr`, in percent, from which the EEG counts as burst suppression. */
const WITHHELD_FROM_BSR = 5;

/**
 * Seconds since the last one in which Särkelä's entropies mislead: an artefact such as a blink, waking, or burst
 * suppression. A window with a second missing would also lower them, since it holds fewer coefficients.
 */
function trustedSeconds(signal: Signal): Series {
  const suppression = signal.measure(bsr);
  let seconds = 0;
  return eachRow(signal, "seconds fit for flags", (row) => {
    const misleads = !signal.clean.get(row) || signal.waking.get(row) || suppression.get(row) >= WITHHELD_FROM_BSR;
    seconds = misleads ? 0 : seconds + 1;
    return seconds;
  });
}

function flag(name: string, entropy: Measure, cutoff: number): Measure {
  const description = `1 where ${entropy.name} is at or below its cutoff`;
  return defineMeasure({
    name,
    description: `${description}; withheld during artefacts, waking and burst suppression`,
    source: "Särkelä 2007",
    parameters: { cutoff: number(cutoff, "the highest entropy that is flagged", 0, 1) },
    columns: () => [column(name, "", description)],
    create(signal, parameters) {
      const values = signal.measure(entropy);
      const window = signal.parameters(entropy).window as number;
      const trusted = signal.raw ? undefined : trustedSeconds(signal);
      return eachRow(signal, name, (row) => {
        if (Number.isNaN(values.get(row)) || (trusted && trusted.get(row) < window)) return Number.NaN;
        return +(values.get(row) <= parameters.cutoff);
      });
    },
  });
}

export const monophasic = flag("monophasic", cwse4to16, 0.78);
export const spike = flag("spike", wse16to32, 0.8);
