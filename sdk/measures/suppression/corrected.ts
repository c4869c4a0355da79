import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { eachRow } from "../../engine/rows.js";
import { permEntropy } from "../entropy/perm-entropy.js";
import { sef95 } from "../spectrum/spectral-edge.js";
import { bsr } from "./bsr.js";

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
    independentRows: true,
    create(signal) {
      const index = signal.measure(plain);
      const ratio = signal.measure(bsr);
      return eachRow(signal, name, (row) => index.get(row) * (1 - ratio.get(row) / 100));
    },
  });
}

export const sef95Corrected = corrected(sef95, "Hz");
export const permEntropyCorrected = corrected(permEntropy, "");
