import { checkChoice, checkInteger, checkNumber, invalid } from "../errors/checks.js";

/** What users may change with `set`, as `measure.parameter`. */
export interface Parameter<Value = unknown> {
  readonly default: Value;
  readonly description: string;
  /** Returns the value, or throws an error that calls it `name`. */
  check(name: string, value: unknown): Value;
}

export type Schema = Readonly<Record<string, Parameter>>;
export type Values<S extends Schema> = { readonly [Name in keyof S]: S[Name]["default"] };

/** Two frequencies in Hz. */
export type Band = readonly [number, number];

/** Half the rate at which measures see the signal. */
const HIGHEST_HZ = 64;
/** In seconds. */
export const LONGEST_WINDOW = 3600;

export function number(value: number, description: string, min = 0, max = Infinity): Parameter<number> {
  return { default: value, description, check: (name, given) => checkNumber(name, given, min, max) };
}

export function integer(value: number, description: string, min: number, max: number): Parameter<number> {
  return { default: value, description, check: (name, given) => checkInteger(name, given, min, max) };
}

export function seconds(value: number, min = 1): Parameter<number> {
  return integer(value, "whole seconds a window", min, LONGEST_WINDOW);
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  description: string,
): Parameter<Choice> {
  return { default: choices[0], description, check: (name, given) => checkChoice(name, given, choices) };
}

export function checkBand(name: string, given: unknown): Band {
  const [low, high] = Array.isArray(given) && given.length === 2 ? given : [];
  if (!(Number.isFinite(low) && Number.isFinite(high) && low >= 0 && high - low >= 0.5 && high <= HIGHEST_HZ)) {
    throw invalid(name, "two rising frequencies from 0 to 64 Hz, at least 0.5 Hz apart, such as 8-13", given);
  }
  return [low, high];
}

export function band(low: number, high: number, description = "band in Hz"): Parameter<Band> {
  return { default: [low, high], description, check: checkBand };
}

/** A list, or the same with commas between, as the command gives it. */
export function checkNames(name: string, given: unknown): readonly string[] {
  const items = Array.isArray(given) ? given : typeof given === "object" ? [given] : `${given}`.split(",");
  if (items.some((item) => typeof item === "object")) throw invalid(name, "a list of names", given);
  return [...new Set(items.map((item) => `${item}`.trim()).filter(Boolean))];
}

export function names(value: readonly string[], description: string): Parameter<readonly string[]> {
  return { default: value, description, check: checkNames };
}
