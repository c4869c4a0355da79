// A detector that `select` has built: a weighted sum of other columns, and a cutoff.

import { column, defineMeasure, type ModelKind } from "../../engine/measure.js";
import { number } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { emitRuns } from "../../engine/runs.js";
import { checkChoice, checkNumber, invalid } from "../../errors/checks.js";
import { userMeasure } from "../registry.js";

export interface Detector {
  format: string;
  version: number;
  /** Its flag's column, and its events' kind. The weighted sum is in `NAME_index`. */
  name: string;
  features: { column: string; weight: number }[];
  /** A detection is a sum at or above the cutoff (`rises`), or at or below it (`falls`). */
  direction: "rises" | "falls";
  cutoff: number;
  /** For people: the classes that it was built to detect, and the channel that it was built on. */
  detects?: string;
  channel?: string;
}

/** A detector is named by the rules for any user's measure. */
export const checkDetectorName = (name: unknown): string =>
  userMeasure({ name: name as string, window: 1, compute: () => Number.NaN }).name;

function checkFeatures(features: unknown): Detector["features"] {
  if (!Array.isArray(features) || features.length === 0) {
    throw invalid("A detector's features", "a list of columns with their weights", features);
  }
  return features.map((feature) => {
    if (typeof feature?.column !== "string") throw invalid("A feature's column", "a name", feature?.column);
    return { column: feature.column, weight: checkNumber(`The weight of ${feature.column}`, feature.weight) };
  });
}

export const DETECTOR: ModelKind = {
  format: "eeg-depth/detector",
  version: 1,
  read(model) {
    const name = checkDetectorName(model.name);
    const features = checkFeatures(model.features);
    const rises = checkChoice("A detector's direction", model.direction, ["rises", "falls"]) === "rises";
    const description = `1 where ${name}_index is at or ${rises ? "above" : "below"} its cutoff`;
    return defineMeasure({
      name,
      description,
      parameters: {
        cutoff: number(checkNumber("A detector's cutoff", model.cutoff), "where the flag turns", -Infinity),
      },
      columns: () => [
        column(`${name}_index`, "", `Weighted sum of ${features.map((feature) => feature.column).join(", ")}`),
        column(name, "", description),
      ],
      create(signal, { cutoff }) {
        const terms = features.map(({ column, weight }) => ({ weight, values: signal.column(column) }));
        const both = signal.derive(`detector ${name}`, 2, () => (out, count) => {
          for (let row = 0; row < count; row++) {
            const index = terms.reduce((total, { weight, values }) => total + weight * values.get(row), 0);
            out.set(row, 0, index);
            out.set(row, 1, Number.isNaN(index) ? index : +(rises ? index >= cutoff : index <= cutoff));
          }
        });
        emitRuns(
          signal,
          name,
          eachRow(signal, `flag of ${name}`, (row) => both.get(row, 1)),
          () => name,
        );
        return both;
      },
    });
  },
};
