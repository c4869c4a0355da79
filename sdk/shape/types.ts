import type { HalfWaves, Reference } from "./half-waves.js";

export interface ShapeSettings {
  /** How the reference sinusoid is sampled. Default `midpoints`, with which a pure sine scores 0. */
  reference?: Reference;
  /** Also redraws the dominant alpha rhythm as a sawtooth and as a square wave. Default false. */
  reconstruct?: boolean;
  /** How many phase-randomised copies make the `baseline`. Default 0. */
  surrogates?: number;
  /** For the surrogates. Each later epoch of a recording takes the next number. Default 1. */
  seed?: number;
  /** Keeps the signals behind the figures, at 500 Hz, for plotting. Default false. */
  signals?: boolean;
}

/** The EEG with one form of its dominant alpha rhythm. */
export interface SpectralEffect {
  triangularity: number;
  /** log₁₀ of the power in 30-47 Hz over that in 11-20 Hz. */
  betaRatio: number;
  /** log₁₀ of the power in 40-47 Hz over that in 1-47 Hz. */
  powerFastSlow: number;
  /** 0 to 64 Hz, in steps of 500/512 Hz. */
  frequencies: Float64Array;
  /** In µV²/Hz. NaN from the recording's Nyquist frequency up, as is a ratio that needs those. */
  power: Float64Array;
  /** With `signals`: the alpha rhythm alone. */
  alpha?: Float64Array;
  /** With `signals`: the whole EEG. */
  eeg?: Float64Array;
}

export interface Reconstruction {
  original: SpectralEffect;
  sawtooth: SpectralEffect;
  square: SpectralEffect;
}

export interface WaveShape {
  /** The median over peaks and troughs, in dB: 0 for a sinusoid, above it towards a sawtooth, below it towards a square. */
  triangularity: number;
  /** The interquartile range of the same values. */
  triangularityIqr: number;
  /** How many peaks and troughs were measured. */
  extrema: number;
  /** The frequency from 7 to 17 Hz with the most power. */
  alphaFrequency: number;
  /** The median share of a cycle spent rising; 0.5 is symmetric. */
  riseDecay: number;
  /** The median share of a cycle spent in its peak; 0.5 is symmetric. */
  peakTrough: number;
  /** With `surrogates`: the triangularity of noise with the same spectrum, which is the null value. Otherwise NaN. */
  baseline: number;
  /** With `reconstruct`. */
  reconstruction?: Reconstruction;
  /** With `signals`: the extended alpha band and its half-waves. */
  band?: HalfWaves & { samples: Float64Array };
}
