import { FEATURES, FeatureTracker } from "../../measures/depth/features.js";
import { BSR, INPUTS } from "../../measures/depth/inputs.js";
import { pick, rowsWhere } from "../statistics/samples.js";

/** A monitor's readings, each with the second whose `depth` should foretell it. */
export interface Readings {
  seconds: ArrayLike<number>;
  values: Float64Array;
}

/** For each reading, its row of features and its `bsr`. All are NaN where depth would have no value. */
export interface Examples {
  features: Float64Array;
  bsr: Float64Array;
  readings: Float64Array;
}

export function examplesOf(rows: Float64Array, { seconds, values }: Readings): Examples {
  const features = new Float64Array(values.length * FEATURES).fill(Number.NaN);
  const bsr = new Float64Array(values.length).fill(Number.NaN);
  const tracker = new FeatureTracker();
  for (let second = 1, next = 0; second * INPUTS <= rows.length; second++) {
    const enough = tracker.next(rows, (second - 1) * INPUTS);
    for (; seconds[next] <= second; next++) {
      if (!enough) continue;
      features.set(tracker.row, next * FEATURES);
      bsr[next] = rows[(second - 1) * INPUTS + BSR];
    }
  }
  return { features, bsr, readings: values };
}

export function examplesWhere({ features, bsr, readings }: Examples, keep: (row: number) => boolean): Examples {
  const rows = rowsWhere(readings.length, keep);
  const kept = new Float64Array(rows.length * FEATURES);
  for (const [i, row] of rows.entries())
    kept.set(features.subarray(row * FEATURES, (row + 1) * FEATURES), i * FEATURES);
  return { features: kept, bsr: pick(bsr, rows), readings: pick(readings, rows) };
}
