// The kinds of fitted model that `score` applies.

import type { FeatureSettings, Measure, ModelKind } from "../engine/measure.js";
import { checkChoice, checkInteger, invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { depthModel } from "./depth/measure.js";
import { DETECTOR } from "./states/detector.js";
import { similarState, twoLimitStates } from "./states/models.js";

const MODEL_KINDS: readonly ModelKind[] = [depthModel, twoLimitStates, similarState, DETECTOR];

export function measureOfModel(model: unknown, settings: FeatureSettings = {}): Measure {
  if (typeof model !== "object" || model === null)
    throw invalid("A model", "the object that its JSON file holds", model);
  const fields = model as Record<string, unknown>;
  const formats = MODEL_KINDS.map(({ format }) => format);
  const kind = MODEL_KINDS[formats.indexOf(checkChoice("A model's format", fields.format, formats))];
  if (checkInteger("A model's version", fields.version, 1) > kind.version) {
    const problem = `This ${kind.format} model has version ${fields.version}, and this release reads up to ${kind.version}.`;
    throw new EegDepthError("unsupported", `${problem} Update eeg-depth.`);
  }
  return kind.read(fields, settings);
}
