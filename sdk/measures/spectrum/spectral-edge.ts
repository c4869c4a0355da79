import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/windows.js";
import { BIN_HZ, BINS, binsOf, overBand } from "./stages/periodogram.js";

function spectralEdge(percent: number) {
  const name = `sef${percent}`;
  const description = `The frequency below which ${percent}% of the power lies`;
  return defineMeasure({
    name,
    description,
    source: "Rampil 1998",
    parameters: { window: seconds(20, 2), band: band(0.5, 40) },
    columns: () => [column(name, "Hz", description)],
    create(signal, parameters) {
      const edges = overBand(signal, `edge ${percent}`, parameters, (bins, rows, count, out) =>
        kernels().spectralEdges(bins, rows, BINS, count, percent / 100, out),
      );
      const { first } = binsOf(parameters.band);
      return eachRow(signal, name, (row) => (first + edges.get(row)) * BIN_HZ);
    },
  });
}

export const sef50 = spectralEdge(50);
export const sef95 = spectralEdge(95);
