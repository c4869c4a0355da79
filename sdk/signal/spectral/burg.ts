import { standardDeviation } from "../../../bindings/arrays.js";
import { newRows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { burgStep, periodograms } from "../../../bindings/spectral.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import type { Spectrum } from "./spectrum.js";
import { taper } from "./tapers.js";

export interface BurgOptions {
  sampleRate: number;
  /** Poles of the model. Default 16. */
  order?: number;
  /** The spectrum is given every `sampleRate / points` Hz. Default 256. */
  points?: number;
}

export interface BurgSpectrum extends Spectrum {
  /** 1, a₁, a₂...: the model is x[n] + a₁·x[n − 1] + ... = noise. */
  coefficients: Float64Array;
  noiseVariance: number;
}

function fitModel(x: Samples, order: number): Pick<BurgSpectrum, "coefficients" | "noiseVariance"> {
  const n = x.length;
  return withScratch(() => {
    const forward = rowsOf(x);
    const centred = forward.view();
    const [first] = centred;
    let offset = 0;
    for (let i = 0; i < n; i++) offset += centred[i] - first;
    for (let i = 0; i < n; i++) centred[i] -= first + offset / n;
    const backward = newRows(1, n).copy(forward);
    const deviation = standardDeviation(forward);
    let noiseVariance = deviation * deviation;
    let coefficients = new Float64Array(order + 1).fill(1, 0, 1);
    for (let m = 1; m <= order; m++) {
      const reflection = burgStep(forward.columns(m, n - m), backward);
      coefficients = coefficients.map((value, i, all) => (i > m ? 0 : value + reflection * all[m - i]));
      noiseVariance *= 1 - reflection * reflection;
    }
    return { coefficients, noiseVariance };
  });
}

/**
 * Burg's autoregressive estimate of the one-sided power spectral density, in unit²/Hz, of the signal less its mean.
 * NaN throughout if a sample is not finite.
 */
export function burg(x: Samples, options: BurgOptions): BurgSpectrum {
  checkOptions(options, ["sampleRate", "order", "points"]);
  const sampleRate = checkPositive("sampleRate", options.sampleRate);
  const order = checkInteger("order", options.order ?? 16, 1, 4096);
  const points = checkInteger("points", options.points ?? Math.max(256, 2 * order), order + 1, 1 << 22);
  checkSamples("x", x, order + 1);
  return burgDensity(x, sampleRate, order, points);
}

export function burgDensity(x: Samples, sampleRate: number, order: number, points: number): BurgSpectrum {
  const { coefficients, noiseVariance } = fitModel(x, order);
  const padded = new Float64Array(points);
  padded.set(coefficients);
  // A periodogram's two ends are halved already, and its first bin is lost with the mean.
  const gains = withScratch(() => periodograms(rowsOf(padded), taper("boxcar", points), 1).toArray());
  const sum = coefficients.reduce((total, value) => total + value);
  gains[0] = (sum * sum) / 2;
  const power = gains.map((gain, k) => ((k === 0 || 2 * k === points ? 0.5 : 2) * noiseVariance) / sampleRate / gain);
  const frequencies = gains.map((_, k) => (k * sampleRate) / points);
  return { frequencies, power, coefficients, noiseVariance };
}
