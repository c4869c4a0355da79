import { rowsOf, withScratch } from "../../../bindings/rows.js";
import { FEATURES } from "../../measures/depth/layout.js";
import { depthFrom, outputsOf, SCALE } from "../../measures/depth/networks.js";
import { coSpread, mean, pick, rowsWhere } from "../statistics/samples.js";
import type { Examples } from "./examples.js";

/** How `depth` compares with a monitor's later readings. */
export interface Agreement {
  /** The mean over recordings of each one's mean absolute error, in points of the scale. */
  meanAbsoluteError: number;
  /** Likewise, of `depth` less the reading. */
  bias: number;
  /** Pearson's, over all readings. */
  correlation: number;
  /** The share of the readings for which `depth` has a value. */
  coverage: number;
}

/** One recording's readings that have a value of depth, those values, and how many readings it has in all. */
export interface Comparison {
  readings: Float64Array;
  depths: Float64Array;
  total: number;
}

/** By a scale, and by the built-in guard with `shift` added to its odds. */
export function compare(
  scale: ArrayLike<number>,
  shift: number,
  { features, bsr, odds, readings }: Examples,
): Comparison {
  const total = readings.length;
  const outputs = withScratch(() => outputsOf(SCALE, scale, rowsOf(features, FEATURES)).toArray());
  const depths = outputs.map((output, row) => depthFrom(output, odds[row] + shift, bsr[row]));
  const rows = rowsWhere(total, (row) => Number.isFinite(depths[row]) && !Number.isNaN(odds[row]));
  return { readings: pick(readings, rows), depths: pick(depths, rows), total };
}

export function agreementOf(comparisons: readonly Comparison[]): Agreement {
  const errors = comparisons.map(({ readings, depths }) => depths.map((depth, row) => depth - readings[row]));
  const readings = comparisons.flatMap((one) => Array.from(one.readings));
  const depths = comparisons.flatMap((one) => Array.from(one.depths));
  return {
    meanAbsoluteError: mean(errors.map((error) => mean(error.map(Math.abs)))),
    bias: mean(errors.map(mean)),
    correlation: coSpread(readings, depths) / Math.sqrt(coSpread(readings) * coSpread(depths)),
    coverage: readings.length / comparisons.reduce((count, { total }) => count + total, 0),
  };
}
