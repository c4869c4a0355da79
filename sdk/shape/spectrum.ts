import { log10 } from "../../bindings/math.js";
import type { Samples } from "../signal/check.js";
import { welch } from "../signal/welch.js";
import { SHAPE_RATE } from "./extended-alpha.js";

export type Spectrum = ReturnType<typeof welch>;

/** The paper's spectrum of a signal at 500 Hz: 1 s Hamming segments that overlap by half. Bin k is k Hz. */
export function paperSpectrum(x: Float64Array): Float64Array {
  return welch(x, { sampleRate: SHAPE_RATE, segmentLength: SHAPE_RATE, window: "hamming" }).power;
}

function logRatio(power: Float64Array, above: [number, number], below: [number, number]): number {
  const total = ([low, high]: [number, number]): number => power.subarray(low, high + 1).reduce((a, b) => a + b);
  return log10(total(above) / total(below));
}

export const betaRatio = (power: Float64Array): number => logRatio(power, [30, 47], [11, 20]);
export const powerFastSlow = (power: Float64Array): number => logRatio(power, [40, 47], [1, 47]);

/** In steps of 0.5 Hz, or as near as the rate allows. */
export function fineSpectrum(x: Samples, sampleRate: number): Spectrum {
  return welch(x, { sampleRate, segmentLength: Math.round(2 * sampleRate) });
}

/** The frequency from 7 to 17 Hz that has the most power. */
export function dominantAlpha({ frequencies, power }: Spectrum): number {
  const [low, high] = [7, 17].map((hertz) => Math.round(hertz / frequencies[1]));
  let best = low;
  for (let k = low; k <= high; k++) if (power[k] > power[best]) best = k;
  return frequencies[best];
}
