import { allFinite } from "../../bindings/arrays.js";
import { type Rows, rowsOf, withScratch } from "../../bindings/rows.js";
import { joinPair, splitPair } from "../../bindings/shape.js";
import { checkInteger, checkNumber, checkOptions, checkSamples, invalid, type Samples } from "../errors/checks.js";
import { MAX_SEED } from "../signal/random.js";
import { extendedAlpha, preparePair } from "./extended-alpha.js";
import { checkReference, halfWavesOf, type Reference } from "./half-waves.js";
import { quartiles } from "./quartiles.js";
import { type Redrawn, redrawAlpha } from "./reconstruct.js";
import { BIN_WIDTH, betaRatio, dominantAlpha, fineSpectrum, paperSpectrum, powerFastSlow } from "./spectrum.js";
import { createSurrogates } from "./surrogate.js";
import { symmetriesOf } from "./symmetry.js";
import type { Reconstruction, ShapeSettings, SpectralEffect, WaveShape } from "./types.js";

/** In Hz. Slower sampling leaves too few points on an alpha wave to show a shape. */
export const LOWEST_RATE = 60;
const SHORTEST_SECONDS = 4;
/** A signal that bends by less than this share of its size is a straight line and rounding. */
const ROUNDING = 1e-12;

export const SETTING_NAMES = ["reference", "reconstruct", "surrogates", "seed", "signals"];

export function checkShapeSettings(settings: ShapeSettings): Required<ShapeSettings> {
  return {
    reference: checkReference(settings.reference),
    reconstruct: checkFlag("reconstruct", settings.reconstruct),
    surrogates: checkInteger("surrogates", settings.surrogates ?? 0, 0, 1000),
    seed: checkInteger("seed", settings.seed ?? 1, 0, MAX_SEED),
    signals: checkFlag("signals", settings.signals),
  };
}

export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value !== "boolean") throw invalid(name, "true or false", value);
  return value;
}

/** Why an epoch has no shape, if it has none. */
export function defectOf(x: Samples): "gap" | "flat" | undefined {
  if (!withScratch(() => allFinite(rowsOf(x)))) return "gap";
  for (let i = 2; i < x.length; i++) {
    if (Math.abs(x[i] - 2 * x[i - 1] + x[i - 2]) > ROUNDING * (Math.abs(x[i]) + Math.abs(x[0]))) return undefined;
  }
  return "flat";
}

export function noShape(): WaveShape {
  return {
    triangularity: NaN,
    triangularityIqr: NaN,
    extrema: NaN,
    alphaFrequency: NaN,
    riseDecay: NaN,
    peakTrough: NaN,
    baseline: NaN,
  };
}

function medianTriangularities(pair: Rows, reference: Reference): number[] {
  return extendedAlpha(pair).map((band) => quartiles(halfWavesOf(band, reference).triangularity).median);
}

/** The mean over surrogates of their median triangularity. */
function baselineOf(x: Samples, sampleRate: number, { surrogates, seed, reference }: Required<ShapeSettings>): number {
  if (surrogates === 0) return NaN;
  // The transform joins the two ends, and a step there would be spread over the whole surrogate as noise.
  const drift = (x[x.length - 1] - x[0]) / (x.length - 1);
  const level = new Float64Array(x);
  for (let i = 0; i < level.length; i++) level[i] -= drift * i;
  const next = createSurrogates(level, seed);
  const medians: number[] = [];
  while (medians.length < surrogates) {
    medians.push(...withScratch(() => medianTriangularities(preparePair([next(), next()], sampleRate), reference)));
  }
  return medians.slice(0, surrogates).reduce((sum, median) => sum + median) / surrogates;
}

function reconstruct(
  eeg: Rows,
  shape: WaveShape,
  sampleRate: number,
  settings: Required<ShapeSettings>,
): Reconstruction {
  const redrawn = redrawAlpha(eeg, shape.alphaFrequency);
  const [sawtooth, square] = withScratch(() =>
    medianTriangularities(joinPair(redrawn.sawtooth.eeg, redrawn.square.eeg), settings.reference),
  );
  const effectOf = (signals: Redrawn, triangularity: number): SpectralEffect => {
    const power = paperSpectrum(signals.eeg);
    power.fill(NaN, Math.ceil(sampleRate / 2 / BIN_WIDTH));
    const ratios = { betaRatio: betaRatio(power), powerFastSlow: powerFastSlow(power) };
    const frequencies = power.map((_, bin) => bin * BIN_WIDTH);
    const kept = settings.signals && { alpha: signals.alpha.toArray(), eeg: signals.eeg.toArray() };
    return { triangularity, ...ratios, frequencies, power, ...kept };
  };
  return {
    original: effectOf(redrawn.original, shape.triangularity),
    sawtooth: effectOf(redrawn.sawtooth, sawtooth),
    square: effectOf(redrawn.square, square),
  };
}

function shapeOf(x: Samples, band: Rows, sampleRate: number, settings: Required<ShapeSettings>): WaveShape {
  const waves = halfWavesOf(band, settings.reference);
  const { count, lower, median, upper } = quartiles(waves.triangularity);
  const { riseDecay, peakTrough } = symmetriesOf(band, waves);
  return {
    triangularity: median,
    triangularityIqr: upper - lower,
    extrema: count,
    alphaFrequency: dominantAlpha(fineSpectrum(x, sampleRate)),
    riseDecay,
    peakTrough,
    baseline: baselineOf(x, sampleRate, settings),
    ...(settings.signals && { band: { samples: band.toArray(), ...waves } }),
  };
}

/** The shapes of one or two equally long epochs that have no defect. Two cost little more than one. */
export function shapesOf(
  epochs: readonly Samples[],
  sampleRate: number,
  settings: Required<ShapeSettings>,
  seeds: readonly number[] = [settings.seed],
): WaveShape[] {
  return withScratch(() => {
    const pair = preparePair(epochs, sampleRate);
    const wholeEeg = settings.reconstruct ? splitPair(pair) : undefined;
    const bands = extendedAlpha(pair);
    return epochs.map((x, lane) => {
      const shape = shapeOf(x, bands[lane], sampleRate, { ...settings, seed: seeds[lane] });
      if (wholeEeg) shape.reconstruction = withScratch(() => reconstruct(wholeEeg[lane], shape, sampleRate, settings));
      return shape;
    });
  });
}

/**
 * The shape of the alpha waves in one epoch of EEG, by the method of Pullon 2019, whose epochs last 40 s. It takes 4 s
 * or more at 60 Hz or more. Every value is NaN if the epoch is flat or has a missing sample.
 */
export function waveShape(x: Samples, options: ShapeSettings & { sampleRate: number }): WaveShape {
  checkOptions(options, ["sampleRate", ...SETTING_NAMES]);
  const sampleRate = checkNumber("sampleRate", options.sampleRate, LOWEST_RATE);
  const settings = checkShapeSettings(options);
  checkSamples("x", x, Math.floor(SHORTEST_SECONDS * sampleRate));
  return defectOf(x) ? noShape() : shapesOf([x], sampleRate, settings)[0];
}
