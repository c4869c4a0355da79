import { type Measure, singleColumn } from "../../engine/measure.js";
import { eachRow } from "../../engine/rows.js";
import type { Signal } from "../../engine/signal.js";
import { sef95 } from "../spectrum/spectral-edge.js";
import { permEntropyCorrected, sef95Corrected } from "./corrected.js";

function scaled(corrected: Measure, greatestIn: (signal: Signal) => number): Measure {
  const name = `${corrected.name}_index`;
  return singleColumn("", {
    name,
    description: `${corrected.name} on a scale of 0 to 100`,
    source: "The animal study",
    parameters: {},
    independentRows: true,
    create(signal) {
      const values = signal.measure(corrected);
      const greatest = greatestIn(signal);
      return eachRow(signal, name, (row) => (100 * values.get(row)) / greatest);
    },
  });
}

export const sef95Index = scaled(sef95Corrected, (signal) => signal.parameters(sef95).band[1]);
export const permEntropyIndex = scaled(permEntropyCorrected, () => 1);
