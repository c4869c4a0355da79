import { checkOptions, checkPositive, invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { checkSelectors } from "./montage.js";
import type { AccessOptions } from "./sources/http.js";
import { checkTextOptions } from "./text/options.js";
import type { OpenOptions } from "./types.js";
import { microvoltsPer } from "./units.js";

/** How to read a recording, and how to reach it. */
export interface OpenRecordingOptions extends OpenOptions, AccessOptions {}

/** A record, so that the compiler keeps it complete. */
export const READ_OPTIONS: Record<keyof OpenOptions, true> = {
  sampleRate: true,
  unit: true,
  channels: true,
  join: true,
  variables: true,
  timeColumn: true,
  decimal: true,
  dateOrder: true,
  encoding: true,
};

/** Programs hand one object both to `openRecording` and to what scores, so these are passed over. */
const FOR_SCORING = ["measures", "raw", "step", "preset", "set", "models", "plugins", "range", "onProgress"];

/** Throws on a wrong value, whatever the file. */
export function checkOpenOptions(options: OpenOptions): void {
  if (typeof options !== "object" || options === null) throw invalid("options", "an object", options);
  const { sampleRate, unit, channels, variables, timeColumn } = options;
  if (sampleRate !== undefined) checkPositive("sampleRate (--rate)", sampleRate);
  if (unit !== undefined && (typeof unit !== "string" || microvoltsPer(unit) === undefined)) {
    throw invalid("unit", "one of uV, mV, V, nV", unit);
  }
  if (channels !== undefined) checkSelectors(channels);
  const isName = (name: unknown): boolean => typeof name === "string" && name !== "";
  if (variables !== undefined && !(Array.isArray(variables) && variables.length > 0 && variables.every(isName))) {
    throw invalid("variables", 'a list of names, such as ["eeg"]', variables);
  }
  if (timeColumn !== undefined && !isName(timeColumn)) throw invalid("timeColumn", "a name", timeColumn);
  checkTextOptions(options);
}

/** As plain data, which can be read more than once and can travel to a worker. */
export function plainHeaders(headers: AccessOptions["headers"]): Record<string, string> | undefined {
  try {
    return headers === undefined ? undefined : Object.fromEntries(new Headers(headers as HeadersInit));
  } catch {
    // The platform's message quotes the value.
    const expected = 'names with one line of text each, such as { Authorization: "Bearer …" }';
    throw new EegDepthError("invalid-argument", `headers must be ${expected}.`);
  }
}

export function checkSignal(signal: unknown): void {
  if (signal != null && typeof (signal as AbortSignal).aborted !== "boolean") {
    throw invalid("signal", "an AbortSignal", signal);
  }
}

/** What a user gave to `openRecording`, where a misspelt name must not pass for the default. */
export function checkedOptions(options: OpenRecordingOptions = {}): OpenRecordingOptions {
  const own =
    typeof options === "object" && options && Object.entries(options).filter(([name]) => !FOR_SCORING.includes(name));
  checkOptions(own ? Object.fromEntries(own) : options, [...Object.keys(READ_OPTIONS), "headers", "fetch", "signal"]);
  const { fetch, signal, headers } = options;
  if (fetch !== undefined && typeof fetch !== "function") throw invalid("fetch", "a function", fetch);
  checkSignal(signal);
  return headers === undefined ? options : { ...options, headers: plainHeaders(headers) };
}
