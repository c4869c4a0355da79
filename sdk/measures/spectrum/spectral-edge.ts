import { spectralEdges } from "../../../bindings/spectral.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { BIN_HZ, binsOf, overBand } from "./stages/periodogram.js";

function spectralEdge(percent: number) {
  const name = `sef${percent}`;
  const description = `The frequency below which ${percent}% of the power lies`;
  return defineMeasure({
    name,
    description,
    source: "Rampil 1998",
    parameters: { window: seconds(20, 2), band: band(0.5, 40) },
    columns: () => [column(name, "Hz", description)],
    independentRows: true,
    create(signal, parameters) {
      const edges = overBand(signal, `edge ${percent}`, parameters, (bins, out) =>
        spectralEdges(bins, percent / 100, out),
      );
      const { first } = binsOf(parameters.band);
      return eachRow(signal, name, (row) => (first + edges.get(row)) * BIN_HZ);
    },
  });
}

export const sef50 = spectralEdge(50);
export const sef95 = spectralEdge(95);
