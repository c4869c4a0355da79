import { cos, log10, sin } from "../../bindings/math.js";
import { newRows, type Rows, withScratch } from "../../bindings/rows.js";
import { sumBinPowers } from "../../bindings/shape.js";
import { summedPowers } from "../../bindings/transforms.js";
import type { Samples } from "../errors/checks.js";
import { densityScale, taper } from "../signal/spectral/tapers.js";
import { welch } from "../signal/spectral/welch.js";
import { SHAPE_RATE } from "./extended-alpha.js";

export type Spectrum = ReturnType<typeof welch>;

const SEGMENT = 500;
const HOP = SEGMENT / 2;
const POINTS = 512;
export const BIN_WIDTH = SHAPE_RATE / POINTS;
const nearestBin = (hertz: number): number => Math.round(hertz / BIN_WIDTH);

const segmentsIn = (x: Rows): number => Math.floor(x.width / HOP) - 1;

/**
 * The paper's Welch density of a signal at 500 Hz, up to 64 Hz: 1 s segments that overlap by half. The rest is as
 * MATLAB's pwelch has it by default: a Hamming window, padding to 512 points, and no removal of the mean.
 */
export function paperSpectrum(x: Rows): Float64Array {
  const hamming = taper("hamming", SEGMENT, true);
  const weights = new Float64Array(POINTS);
  weights.set(hamming);
  const power = withScratch(() => {
    const padded = newRows(1, x.width + POINTS - SEGMENT).copy(x);
    padded.view().fill(0, x.width);
    return summedPowers(padded, weights, HOP, segmentsIn(x), false).slice(0, Math.floor(64 / BIN_WIDTH) + 1);
  });
  const scale = densityScale(hamming, SHAPE_RATE) / segmentsIn(x);
  return power.map((sum, bin) => sum * (bin === 0 ? scale / 2 : scale));
}

/** By bin: the window times its cosine, then times its sine. */
const binWeights: Float64Array[] = [];

/** One bin of `paperSpectrum`, unscaled, at a fraction of the cost. */
export function powerNear(x: Rows, hertz: number): number {
  const bin = nearestBin(hertz);
  binWeights[bin] ??= Float64Array.from(
    [cos, sin].flatMap((wave) =>
      Array.from(taper("hamming", SEGMENT, true), (weight, i) => weight * wave((2 * Math.PI * bin * i) / POINTS)),
    ),
  );
  return sumBinPowers(x.frames(SEGMENT, HOP).slice(0, segmentsIn(x)), binWeights[bin]);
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
