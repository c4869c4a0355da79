import { log10 } from "../../bindings/math.js";
import { summedPowers } from "../../bindings/transforms.js";
import type { Samples } from "../errors/checks.js";
import { densityScale, taper } from "../signal/spectral/tapers.js";
import { welch } from "../signal/spectral/welch.js";
import { SHAPE_RATE } from "./extended-alpha.js";

export type Spectrum = ReturnType<typeof welch>;

const SEGMENT = 500;
const POINTS = 512;
export const BIN_WIDTH = SHAPE_RATE / POINTS;
export const nearestBin = (hertz: number): number => Math.round(hertz / BIN_WIDTH);

/**
 * The paper's Welch density of a signal at 500 Hz, up to 64 Hz: 1 s segments that overlap by half. The rest is as
 * MATLAB's pwelch has it by default: a Hamming window, padding to 512 points, and no removal of the mean.
 */
export function paperSpectrum(x: Float64Array): Float64Array {
  const hamming = taper("hamming", SEGMENT, true);
  const segments = Math.floor((2 * x.length) / SEGMENT) - 1;
  const padded = (values: Float64Array): Float64Array => {
    const longer = new Float64Array(values.length + POINTS - SEGMENT);
    longer.set(values);
    return longer;
  };
  const power = summedPowers(padded(x), padded(hamming), SEGMENT / 2, segments, false).slice(
    0,
    Math.floor(64 / BIN_WIDTH) + 1,
  );
  const scale = densityScale(hamming, SHAPE_RATE) / segments;
  return power.map((sum, bin) => sum * (bin === 0 ? scale / 2 : scale));
}

function bandPower(power: Float64Array, low: number, high: number): number {
  return power.subarray(nearestBin(low), nearestBin(high) + 1).reduce((sum, value) => sum + value);
}

export const betaRatio = (power: Float64Array): number => log10(bandPower(power, 30, 47) / bandPower(power, 11, 20));
export const powerFastSlow = (power: Float64Array): number => log10(bandPower(power, 40, 47) / bandPower(power, 1, 47));

/** Of the recording's own samples, in segments of the power of two nearest to 2 s, which transform fastest. */
export function fineSpectrum(x: Samples, sampleRate: number): Spectrum {
  let segmentLength = 2;
  while (segmentLength < Math.SQRT2 * sampleRate) segmentLength *= 2;
  return welch(x, { sampleRate, segmentLength });
}

/** The frequency from 7 to 17 Hz that has the most power. */
export function dominantAlpha({ frequencies, power }: Spectrum): number {
  const low = Math.ceil(7 / frequencies[1]);
  const high = Math.floor(17 / frequencies[1]);
  let best = low;
  for (let k = low; k <= high; k++) if (power[k] > power[best]) best = k;
  return frequencies[best];
}
