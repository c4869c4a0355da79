import { sumRows, sumSquares } from "../../../bindings/arrays.js";
import { newRows, type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { binsOf, burgStep, type Fft } from "../../../bindings/spectral.js";
import { anyFft } from "../../../bindings/transforms.js";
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

type Model = Pick<BurgSpectrum, "coefficients" | "noiseVariance">;

/** Of one row, less its mean. */
export function fitModel(x: Rows, order: number): Model {
  const n = x.width;
  const forward = newRows(1, n).copy(x);
  const centred = forward.view();
  const [first] = centred;
  for (let i = 0; i < n; i++) centred[i] -= first;
  const mean = sumRows(forward).get(0) / n;
  for (let i = 0, values = forward.view(); i < n; i++) values[i] -= mean;
  const backward = newRows(1, n).copy(forward);
  let noiseVariance = sumSquares(forward).get(0) / n;
  const coefficients = new Float64Array(order + 1).fill(1, 0, 1);
  for (let m = 1; m <= order; m++) {
    const reflection = burgStep(forward.columns(m, n - m), backward);
    for (let i = 0; 2 * i <= m; i++) {
      const early = coefficients[i];
      const late = coefficients[m - i];
      if (i > 0) coefficients[i] = early + reflection * late;
      coefficients[m - i] = late + reflection * early;
    }
    noiseVariance *= 1 - reflection * reflection;
  }
  return { coefficients, noiseVariance };
}

/** Writes the model's density to a row with the bins of so many `points`. */
export function modelDensity(model: Model, sampleRate: number, points: number, out: Rows, fft: Fft): Rows {
  const padded = newRows(1, points).fill(0);
  padded.view().set(model.coefficients);
  const gains = fft(taper("boxcar", points), false)(padded, out).view();
  for (let k = 0; k < gains.length; k++) {
    gains[k] = ((k === 0 || 2 * k === points ? 1 : 2) * model.noiseVariance) / sampleRate / gains[k];
  }
  return out;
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
  return withScratch(() => {
    const model = fitModel(rowsOf(x), order);
    const power = modelDensity(model, sampleRate, points, newRows(1, binsOf(points)), anyFft).toArray();
    return { frequencies: power.map((_, k) => (k * sampleRate) / points), power, ...model };
  });
}
