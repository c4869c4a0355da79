import { column, type Measure, type ModelKind } from "../../engine/measure.js";
import { askedFor } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { checkNumber, invalid } from "../../errors/checks.js";
import { depthFeatures, TOO_LITTLE } from "./features.js";
import { doubts, wakingOdds } from "./guard.js";
import { type DepthWeights, depthFrom, GUARD, outputsOf, SCALE, weightCount } from "./networks.js";
import { heldBsr } from "./suppression.js";
import { depthOfVersion1, WEIGHT_COUNT } from "./version-1/measure.js";
import { builtInWeights } from "./weights.js";

function depthOf(signal: Signal, weights: DepthWeights): Series {
  return signal.derive("depth", 1, () => {
    const { features, evidence } = depthFeatures(signal);
    const odds = wakingOdds(signal, weights);
    const doubt = doubts(signal, odds);
    const bsr = heldBsr(signal);
    return (out, count) => {
      outputsOf(SCALE, weights.scale, askedFor(signal, features), askedFor(signal, out));
      for (let row = signal.firstRow; row < count; row += signal.step) {
        const isEmpty = evidence.get(row) === TOO_LITTLE || doubt.get(row) > 0;
        out.set(row, 0, isEmpty ? Number.NaN : depthFrom(out.get(row), odds.get(row), bsr.get(row)));
      }
    };
  });
}

const DEPTH = {
  name: "depth",
  description: "An open depth index: two small networks over the shape of the spectrum, then bsr. It is not BIS",
  parameters: {},
  columns: () => [column("depth", "", "Depth index, from 0 (isoelectric) to 100 (awake)")],
  independentRows: true,
};

export const depth: Measure = { ...DEPTH, create: (signal) => depthOf(signal, builtInWeights()) };

function checkWeights(name: string, weights: unknown, count: number): Float64Array {
  if (!Array.isArray(weights) || weights.length !== count) {
    throw invalid(`A depth model's ${name}`, `a list of ${count} numbers`, weights);
  }
  return Float64Array.from(weights, (weight) => checkNumber("A depth model's weight", weight));
}

export const depthModel = {
  format: "eeg-depth/depth",
  version: 2,
  read(model): Measure {
    if (model.version === 1) {
      const weights = checkWeights("weights", model.weights, WEIGHT_COUNT);
      return { ...DEPTH, create: (signal) => depthOfVersion1(signal.everySecond, weights) };
    }
    const scale = checkWeights("weights", model.weights, weightCount(SCALE));
    const guard = checkWeights("guard", model.guard, weightCount(GUARD));
    const guardShift = checkNumber("A depth model's guardShift", model.guardShift ?? 0);
    return { ...DEPTH, create: (signal) => depthOf(signal, { scale, guard, guardShift }) };
  },
} as const satisfies ModelKind;
