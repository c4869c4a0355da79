import type { Warning } from "../../errors/error.js";
import type { TestResult } from "../statistics/distributions.js";
import type { Direction } from "../statistics/pk.js";

export interface Parameters {
  /** Per minute. */
  ke0: number;
  /** The effect without drug. */
  e0: number;
  /** The effect at an unlimited concentration. */
  emax: number;
  /** In the concentration's unit. */
  ec50: number;
  gamma: number;
  /** With two sigmoids: the first runs from `e0` to `plateau`, and the second from there to `emax`. */
  plateau?: number;
  ec50Second?: number;
  gammaSecond?: number;
}

export type ParameterName = keyof Parameters;

/** What the charts need: the loop is `effect` against `concentration`, and its collapse against `effectSite`. */
export interface FitSeries {
  /** Seconds; at most 1500 rows, evenly picked. */
  time: number[];
  concentration: number[];
  effectSite: number[];
  effect: number[];
  fitted: number[];
  /** Left out of the fit. */
  suppressed: boolean[];
  /** The fitted curve, from 0 to the highest effect-site concentration. */
  curve: { effectSite: number[]; effect: number[] };
}

/** index = a − BSR / b, as Ellerkmann writes it. */
export interface SuppressionLine {
  a: number;
  b: number;
  r2: number;
  n: number;
}

export interface DoseResponse extends Parameters {
  /** ln 2 / ke0, in minutes. */
  halfTime: number;
  r2: number;
  /** Of the effect against the effect-site concentration, suppressed epochs included; 1 − Smith's where it `falls`. */
  pk: number;
  direction: Direction;
  /** Those of ordinary least squares, which takes the residuals to be independent. */
  standardErrors: Parameters;
  /** Of successive residuals. Near 1, the standard errors are much too small. */
  autocorrelation: number;
  /** The sum of squared residuals. */
  sse: number;
  aic: number;
  /** The effect-site concentration at the first sample. */
  initial: number;
  converged: boolean;
  /** Parameters whose values mean little, because the data would fit about as well with others. */
  undetermined: ParameterName[];
  /** Rows in the fit, rows kept for Pk only, and rows without a time, an effect or a concentration. */
  rows: { fitted: number; suppressed: number; dropped: number };
  suppressionLine?: SuppressionLine;
  series?: FitSeries;
  warnings: Warning[];
}

export interface RecordingFit extends DoseResponse {
  recording: string;
  channel?: string;
  /** The column fitted. */
  effect: string;
  /** `ec50` as a fraction of the age-adjusted MAC. */
  ec50Mac?: number;
  /** Why there is no fit. Every number is then NaN. */
  error?: string;
}

export interface Spread {
  mean: number;
  sd: number;
  median: number;
  /** Recordings in which the fit converged and determined this quantity. */
  n: number;
}

/** A column of Ellerkmann's table 1. */
export interface EffectSummary {
  effect: string;
  channel?: string;
  recordings: number;
  quantities: Partial<Record<ParameterName | "halfTime" | "ec50Mac" | "r2" | "pk", Spread>>;
  /** Of all recordings' suppressed epochs together. */
  suppressionLine?: SuppressionLine;
}

/** Two effects over the recordings that have both. */
export interface EffectComparison {
  first: string;
  second: string;
  channel?: string;
  quantity: "r2" | "pk";
  n: number;
  difference: number;
  studentT: TestResult;
  wilcoxon?: TestResult;
}

export interface FitStudy {
  concentration: string;
  /** The column that told which epochs are suppressed. */
  suppression?: string;
  fits: RecordingFit[];
  summary: EffectSummary[];
  comparisons: EffectComparison[];
  warnings: Warning[];
}
