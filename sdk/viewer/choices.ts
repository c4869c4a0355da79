import { formatNames } from "../formats/registry.js";
import { DEFAULT_MEASURES, FURTHER_MEASURES } from "../measures/catalogue.js";
import { PRESETS } from "../measures/presets.js";

export interface ScoringChoices {
  measures: { name: string; description: string; isDefault: boolean }[];
  presets: string[];
  formats: string[];
}

/** The catalogues as plain data. The page gets them from its worker, and so need not carry the engine itself. */
export function scoringChoices(): ScoringChoices {
  const measures = [...DEFAULT_MEASURES, ...FURTHER_MEASURES].map((measure) => {
    return { name: measure.name, description: measure.description, isDefault: DEFAULT_MEASURES.includes(measure) };
  });
  return { measures, presets: Object.keys(PRESETS), formats: formatNames() };
}
