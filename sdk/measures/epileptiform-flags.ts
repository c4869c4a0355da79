import { column, defineMeasure, type Measure } from "./measure.js";
import { number } from "./parameters.js";
import { emitRuns } from "./stages/runs.js";
import { eachRow } from "./stages/windows.js";
import { cwse4to16, wse16to32 } from "./subband-entropies.js";

function flag(name: string, entropy: Measure, cutoff: number): Measure {
  const description = `1 where ${entropy.name} is at or below its cutoff`;
  return defineMeasure({
    name,
    description,
    source: "Särkelä 2007",
    parameters: { cutoff: number(cutoff, "the highest entropy that is flagged", 0, 1) },
    columns: () => [column(name, "", description)],
    create(signal, parameters) {
      const values = signal.measure(entropy);
      const flags = eachRow(signal, name, (row) =>
        Number.isNaN(values.get(row)) ? Number.NaN : +(values.get(row) <= parameters.cutoff),
      );
      emitRuns(signal, name, flags, () => name);
      return flags;
    },
  });
}

export const monophasic = flag("monophasic", cwse4to16, 0.78);
export const spike = flag("spike", wse16to32, 0.8);
