// The animal study's two methods that compare each window with states that a user has marked.

import { type Measure, type ModelKind, singleColumn } from "../../engine/measure.js";
import { LONGEST_WINDOW } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import type { Signal } from "../../engine/signal.js";
import { checkChoice, checkInteger, checkNumber, checkPositive, invalid } from "../../errors/checks.js";
import { checkFreeName } from "../registry.js";
import { distance, FEATURE_LENGTHS, FEATURES, type Feature, featureSeries } from "./features.js";
import { levelColumns, smoothedLevels } from "./levels.js";

export interface State {
  /** 0 to 100. */
  level: number;
  /** The mean feature of its windows. */
  mean: number[];
  /** How many windows that was. */
  windows: number;
}

export interface StateModel extends Feature {
  format: string;
  version: 1;
  /** Of its column. */
  name: string;
  /** Whether it was fitted without conditioning. */
  raw: boolean;
  /** By falling level. */
  states: State[];
}

export interface TwoLimitStatesModel extends StateModel {
  /** The mean contrast of each state's own windows: the study's j_a and j_b. */
  contrasts: [number, number];
}

export interface SimilarStateModel extends StateModel {
  /** In seconds. */
  smoothing: number;
}

/** How much nearer a feature is to the first state than to the second: the study's g. */
export const contrastOf = ([upper, lower]: readonly State[], values: ArrayLike<number>): number =>
  distance(lower.mean, values) - distance(upper.mean, values);

function checkList(name: string, value: unknown, least: number, most = least): unknown[] {
  if (Array.isArray(value) && value.length >= least && value.length <= most) return value;
  throw invalid(`A model's ${name}`, `a list of ${least}${most > least ? " or more" : ""}`, value);
}

/** Checks what both kinds share, and returns what sets up the model's features. */
function checkModel(model: StateModel, mostStates: number) {
  checkFreeName(model.name);
  const feature = checkChoice("A model's feature", model.feature, FEATURES);
  checkInteger("A model's window", model.window, 2, LONGEST_WINDOW);
  if (feature === "histogram") checkPositive("A model's binWidth", model.binWidth);
  for (const state of checkList("states", model.states, 2, mostStates) as (State | undefined)[]) {
    checkNumber("A state's level", state?.level, 0, 100);
    for (const share of checkList("mean", state?.mean, FEATURE_LENGTHS[feature])) checkNumber("A mean", share, 0, 1);
  }
  return (signal: Signal) => {
    if (signal.raw !== model.raw) {
      signal.warn(
        "model-mismatch",
        `${model.name} was fitted with raw ${model.raw}. Score with the same, or refit it.`,
      );
    }
    return featureSeries(signal, model);
  };
}

function readTwoLimitStates(model: TwoLimitStatesModel): Measure {
  const featuresOf = checkModel(model, 2);
  const [upper, lower] = checkList("contrasts", model.contrasts, 2).map((value) => checkNumber("A contrast", value));
  checkPositive("The first contrast less the second", upper - lower);
  return singleColumn("", {
    name: model.name,
    description: "Where the signal lies between two marked states, 0 to 100",
    parameters: {},
    create(signal) {
      const features = featuresOf(signal);
      return eachRow(signal, `model ${model.name}`, (row) => {
        const contrast = contrastOf(model.states, features.row(row).view());
        return 100 * Math.min(1, Math.max(0, (contrast - lower) / (upper - lower)));
      });
    },
  });
}

function readSimilarState(model: SimilarStateModel): Measure {
  const featuresOf = checkModel(model, Infinity);
  const smoothing = checkInteger("A model's smoothing", model.smoothing, 1, LONGEST_WINDOW);
  return {
    name: model.name,
    description: "The level of the nearest marked state",
    parameters: {},
    columns: () => levelColumns(model.name),
    create(signal) {
      const features = featuresOf(signal);
      return smoothedLevels(signal, `model ${model.name}`, smoothing, (row) => {
        const values = features.row(row).view();
        const distances = model.states.map(({ mean }) => distance(mean, values));
        return model.states[distances.indexOf(Math.min(...distances))]?.level ?? Number.NaN;
      });
    },
  };
}

export const twoLimitStates: ModelKind = {
  format: "eeg-depth/two-limit-states",
  version: 1,
  read: (model) => readTwoLimitStates(model as unknown as TwoLimitStatesModel),
};

export const similarState: ModelKind = {
  format: "eeg-depth/similar-state",
  version: 1,
  read: (model) => readSimilarState(model as unknown as SimilarStateModel),
};
