import { openRecording } from "../../sdk/formats/open-node.js";
import { ARTEFACTS } from "../../sdk/quality/artefacts.js";
import { score } from "../../sdk/scoring/scorer.js";
import { butterworth } from "../../sdk/signal/filter/butterworth.js";
import { sosFilter } from "../../sdk/signal/filter/sos.js";
import { simulate } from "../../sdk/simulation/simulate.js";
import { sharedData } from "../support/needs.js";
import { noise } from "../support/signals.js";

export const surgeryPath = (name: number) => sharedData(`surgeries/case${String(name).padStart(2, "0")}.edf`);

/** Seconds `start` to `end` of a surgery's EEG, at 125 Hz. */
export async function surgery(name: number, start: number, end: number) {
  const recording = await openRecording(surgeryPath(name));
  return recording.read(0, { start, end }).finally(() => recording.close());
}

/** Two minutes of one simulated stage. */
export function simulated(stage: string, sampleRate = 128) {
  const { eeg, stages } = simulate({ duration: 2400, sampleRate });
  const { onset } = stages.find((span) => span.stage === stage);
  return eeg[0].slice(onset * sampleRate, (onset + 120) * sampleRate);
}

/** Nearly Gaussian, with a standard deviation of 1. */
export function hiss(length: number, seed = 1) {
  const u = noise(3 * length, seed);
  return Float64Array.from({ length }, (_, i) => 2 * (u[3 * i] + u[3 * i + 1] + u[3 * i + 2]));
}

export const muscleNoise = (length: number, sampleRate: number) =>
  sosFilter(hiss(length, 2), butterworth({ order: 4, sampleRate, highpass: 25 }));

/** A copy with `change(value, index, seconds since start)` from `start` up to `end` seconds. */
export const altered = (samples, sampleRate, [start, end], change) =>
  samples.map((value, i) =>
    i >= start * sampleRate && i < end * sampleRate ? change(value, i, i / sampleRate - start) : value,
  );

/** Scores, and adds `reasons`, the artefact column in words. */
export function judged(samples, sampleRate, measures = [], options = {}) {
  const result = score(samples, { sampleRate, measures: ["artefact", "quality", "bsr", ...measures], ...options });
  return { ...result, ...result.columns, reasons: Array.from(result.columns.artefact, (code) => ARTEFACTS[code]) };
}

export const shareOf = (values, wanted) => values.filter((value) => value === wanted).length / values.length;

export function median(values) {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[sorted.length >> 1];
}
