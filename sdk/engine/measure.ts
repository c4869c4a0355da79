import type { Series } from "./series.js";
import type { Signal } from "./signal.js";

export interface Column {
  readonly name: string;
  /** Empty for a pure number. */
  readonly unit: string;
  readonly description: string;
  /** With these, each value is an index into them, and tables show that text. */
  readonly labels?: readonly string[];
}

/** What users may change with `set`, as `measure.parameter`. */
export interface Parameter<Value = unknown> {
  readonly default: Value;
  readonly description: string;
  /** Returns the value, or throws an error that calls it `name`. */
  check(name: string, value: unknown): Value;
}

export type Schema = Readonly<Record<string, Parameter>>;
export type Values<S extends Schema> = { readonly [Name in keyof S]: S[Name]["default"] };

export interface Measure<S extends Schema = Schema> {
  readonly name: string;
  readonly description: string;
  /** The paper that defines it. */
  readonly source?: string;
  readonly parameters: S;
  columns(parameters: Values<S>): readonly Column[];
  /** Returns a series with one value a second for each column. */
  create(signal: Signal, parameters: Values<S>): Series;
}

/** Lets TypeScript infer the types of a measure's parameters. */
export function defineMeasure<S extends Schema>(measure: Measure<S>): Measure<S> {
  return measure;
}

export function column(name: string, unit: string, description: string): Column {
  return { name, unit, description };
}
