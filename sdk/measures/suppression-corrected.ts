import { bsr } from "./bsr.js";
import { column, defineMeasure, type Measure } from "./measure.js";
import { permEntropy } from "./perm-entropy.js";
import { sef95 } from "./spectral-edge.js";
import { eachRow } from "./stages/windows.js";

/** Plain indices rise again in burst suppression, because what is left between the bursts is fast noise. */
function corrected(plain: Measure, unit: string): Measure {
  const name = `${plain.name}_bs`;
  const description = `${plain.name} × (1 - bsr/100), which keeps falling through burst suppression`;
  return defineMeasure({
    name,
    description,
    source: "Rampil 1998",
    parameters: {},
    columns: () => [column(name, unit, description)],
    create(signal) {
      const index = signal.measure(plain);
      const ratio = signal.measure(bsr);
      return eachRow(signal, name, (row) => index.get(row) * (1 - ratio.get(row) / 100));
    },
  });
}

export const sef95Corrected = corrected(sef95, "Hz");
export const permEntropyCorrected = corrected(permEntropy, "");
