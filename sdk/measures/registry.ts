// The measures that a user adds to the catalogue.

import type { Measure } from "../engine/measure.js";
import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { DEFAULT_MEASURES, FURTHER_MEASURES, SPECIAL_MEASURES } from "./catalogue.js";
import { type WindowMeasure, windowMeasure } from "./window-measure.js";

const TAKEN = /^(default|all|recording|channel|time_s|trend_.*)$/;
const registered = /* @__PURE__ */ new Map<string, Measure>();

export const builtInMeasures = (): Measure[] => [...DEFAULT_MEASURES, ...FURTHER_MEASURES, ...SPECIAL_MEASURES];
export const registeredMeasures = (): Measure[] => [...registered.values()];

/** For the name of a user's measure or model. */
export function checkFreeName(name: unknown): void {
  if (typeof name !== "string" || !/^[a-z][a-z0-9_]*$/.test(name)) {
    throw invalid("A measure's name", "lower-case letters, digits and underscores", name);
  }
  if (TAKEN.test(name) || builtInMeasures().some((measure) => measure.name === name)) {
    throw new EegDepthError("invalid-argument", `The name ${name} is taken. Give the measure another.`);
  }
}

export function userMeasure(definition: WindowMeasure): Measure {
  const measure = windowMeasure(definition);
  checkFreeName(measure.name);
  return measure;
}

/**
 * Makes a measure available by its name to `score` and `createScorer` on this thread. For a pool or the command,
 * export it as the default of a module, and name that module in `plugins`.
 */
export function registerMeasure(definition: WindowMeasure): void {
  const measure = userMeasure(definition);
  registered.set(measure.name, measure);
}
