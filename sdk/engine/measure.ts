import type { Schema } from "./parameters.js";
import type { Column, Measure } from "./signal.js";

export type { Column, Measure };

export function column(name: string, unit: string, description: string): Column {
  return { name, unit, description };
}

/** Lets TypeScript infer the types of a measure's parameters. */
export function defineMeasure<S extends Schema>(measure: Measure<S>): Measure<S> {
  return measure;
}

/** A measure whose one column has its name and its description. */
export function singleColumn<S extends Schema>(unit: string, measure: Omit<Measure<S>, "columns">): Measure<S> {
  return { ...measure, columns: () => [column(measure.name, unit, measure.description)] };
}

/** The settings that decide what a column means. */
export interface FeatureSettings {
  raw?: boolean;
  preset?: string;
  set?: Readonly<Record<string, unknown>>;
}

/** Fitted models are JSON objects that say what they are: `{ "format": "eeg-depth/KIND", "version": 1, ... }`. */
export interface ModelKind {
  readonly format: string;
  /** The newest version that `read` knows. It must read every older one too. */
  readonly version: number;
  /** Checks every field. The measure is scored beside the chosen ones, or in place of the one with its name. */
  read(model: Readonly<Record<string, unknown>>, settings: FeatureSettings): Measure;
}
