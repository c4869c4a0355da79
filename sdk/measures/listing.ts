import type { Column } from "../engine/measure.js";
import { DEFAULT_MEASURES, FURTHER_MEASURES } from "./catalogue.js";
import { builtInMeasures, registeredMeasures } from "./registry.js";

export interface MeasureInfo {
  name: string;
  description: string;
  /** The paper that defines it, where one does. */
  source?: string;
  /** The least that brings it in: `default`, `all`, or its `name`. */
  chosenBy: "default" | "all" | "name";
  /** With the default parameters. */
  columns: Column[];
  /** Each can be changed in `set`, by this name. */
  parameters: { name: string; default: unknown; description: string }[];
}

/** The built-in and the registered measures, as plain data. */
export function listMeasures(): MeasureInfo[] {
  const list = [...builtInMeasures(), ...registeredMeasures()].map((measure): MeasureInfo => {
    const { name, description, source } = measure;
    const parameters = Object.entries(measure.parameters);
    return {
      name,
      description,
      source,
      chosenBy: DEFAULT_MEASURES.includes(measure) ? "default" : FURTHER_MEASURES.includes(measure) ? "all" : "name",
      columns: [...measure.columns(Object.fromEntries(parameters.map(([key, one]) => [key, one.default])))],
      parameters: parameters.map(([key, one]) => ({
        name: `${name}.${key}`,
        default: one.default,
        description: one.description,
      })),
    };
  });
  // A caller must not be able to change the defaults.
  return structuredClone(list);
}
