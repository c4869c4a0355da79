// Argument checks. Each names the argument, what was expected and what came.
import { EegDepthError } from "./error.js";

/** What every function that takes a signal accepts. */
export type Samples = Float32Array | Float64Array | readonly number[];

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return value.length <= 4 ? `[${value.map(describe).join(", ")}]` : "a long array";
  if (typeof value === "object" && value !== null) return `an instance of ${value.constructor?.name ?? "Object"}`;
  return String(value);
}

export function invalid(name: string, expected: string, value: unknown): EegDepthError {
  return new EegDepthError("invalid-argument", `${name} must be ${expected}, but is ${describe(value)}.`);
}

export function checkSamples(name: string, value: Samples, minLength = 0): void {
  if (Array.isArray(value)) {
    const bad = value.findIndex((item) => typeof item !== "number");
    if (bad >= 0) throw invalid(`${name}[${bad}]`, "a number (NaN for a missing sample)", value[bad]);
  } else if (!ArrayBuffer.isView(value) || value instanceof DataView) {
    throw invalid(name, "a Float32Array, a Float64Array or an array of numbers", value);
  }
  if (value.length < minLength) {
    throw new EegDepthError(
      "insufficient-data",
      `${name} must hold at least ${minLength} values, but holds ${value.length}.`,
    );
  }
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value !== "number" || !(value > 0 && value < Infinity)) throw invalid(name, "a number above 0", value);
  return value;
}

export function checkNumber(name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value !== "number" || !Number.isFinite(value) || value < min || value > max) {
    throw invalid(name, `a number${bounds(min, max)}`, value);
  }
  return value;
}

export function checkInteger(name: string, value: unknown, min = -Infinity, max = Infinity): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
    throw invalid(name, `a whole number${bounds(min, max)}`, value);
  }
  return value;
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) throw invalid(name, `one of ${choices.join(", ")}`, value);
  return value as Choice;
}

function bounds(min: number, max: number): string {
  if (max < Infinity) return ` from ${min} to ${max}`;
  return min > -Infinity ? ` of at least ${min}` : "";
}

/** A misspelt option would otherwise be ignored, and the default taken for the caller's choice. */
export function checkOptions(options: unknown, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw invalid("options", `an object with ${names.join(", ")}`, options);
  }
  for (const name in options) {
    if (!names.includes(name)) throw invalid("Each option", `one of ${names.join(", ")}`, name);
  }
}
