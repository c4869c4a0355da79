// The methods that follow a signal second by second, each as a function of its own. All give what `score` gives.

import { startOfSecond } from "../engine/feed.js";
import { checkNumber, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../errors/checks.js";
import { AWAKE_INDEX, isMisleading } from "../measures/epileptiform/misleading.js";
import { type ScoreOptions, score } from "./scorer.js";
import type { Scores } from "./types.js";

export type MethodOptions = Pick<ScoreOptions, "sampleRate" | "raw" | "step">;

/** `settings` are the parameters that the method takes as options, each as `measure.parameter`. */
function scoreMethod(samples: Samples, options: MethodOptions, measures: string[], settings: string[]): Scores {
  const optionOf = (setting: string): string => setting.split(".")[1];
  checkOptions(options, ["sampleRate", "raw", "step", ...settings.map(optionOf)]);
  const given = new Map<string, unknown>(Object.entries(options));
  const set = settings.map((key) => [key, given.get(optionOf(key))]).filter(([, value]) => value !== undefined);
  const { sampleRate, raw, step } = options;
  return score(samples, { sampleRate, raw, step, measures, set: Object.fromEntries(set) });
}

/**
 * Särkelä's wavelet subband entropy of the bands a1-a5 and d1-d5, in columns such as `wse_db1_d4`. The default
 * wavelets, db1 to db3, and the default window of 5 s give the paper's 30 features.
 */
export function waveletSubbandEntropy(
  samples: Samples,
  options: MethodOptions & { wavelets?: readonly string[]; window?: number },
): Scores {
  return scoreMethod(samples, options, ["wse"], ["wse.wavelets", "wse.window"]);
}

/** `state_entropy` and `response_entropy`, and both with `_untransformed`. They approximate the maker's indices. */
export function stateEntropy(
  samples: Samples,
  options: MethodOptions & { window?: number; slowWindow?: number; fastWindow?: number; highpass?: number },
): Scores {
  const settings = [
    "state_entropy.window",
    "state_entropy.slowWindow",
    "state_entropy.highpass",
    "response_entropy.fastWindow",
  ];
  return scoreMethod(samples, options, ["state_entropy", "response_entropy", "untransformed_entropies"], settings);
}

export interface SuppressionOptions extends MethodOptions {
  /** Rampil's rule (the default), the energy operator, or Westover's recursive variance. */
  detector?: "amplitude" | "energy" | "variance";
  /** In µV. Default 5. */
  threshold?: number;
  /** The seconds that a quiet run must exceed. Default 0.5. */
  duration?: number;
  /** In whole seconds. Default 60. */
  window?: number;
}

/** The column `bsr`, and each suppression as an event. */
export function burstSuppression(samples: Samples, options: SuppressionOptions): Scores {
  return scoreMethod(samples, options, ["bsr"], ["bsr.detector", "bsr.threshold", "bsr.duration", "bsr.window"]);
}

/** The animal study's `band_distribution`, and `band_distribution_level` before smoothing. */
export function bandDistribution(
  samples: Samples,
  options: MethodOptions & { window?: number; smoothing?: number; threshold?: number },
): Scores {
  const settings = ["window", "smoothing", "threshold"].map((name) => `band_distribution.${name}`);
  return scoreMethod(samples, options, ["band_distribution"], settings);
}

/** Connor's `openibis` and its components. It is not BIS, and reads too high where noise covers 30-47 Hz. */
export function openibis(samples: Samples, options: MethodOptions): Scores {
  return scoreMethod(samples, options, ["openibis", "openibis_components"], []);
}

/**
 * For each row of `scores`, 1 if a monitor's `index` reads above 60 while `monophasic` or `spike` is 1. The index
 * starts with the EEG and has `sampleRate` readings a second.
 */
export function misleadingReadings(
  scores: Pick<Scores, "time" | "columns">,
  index: Samples,
  options: { sampleRate: number; above?: number },
): Float64Array {
  checkOptions(options, ["sampleRate", "above"]);
  checkSamples("index", index);
  const sampleRate = checkPositive("sampleRate", options.sampleRate);
  const above = checkNumber("above", options.above ?? AWAKE_INDEX, 0, 100);
  const { monophasic, spike } = scores?.columns ?? {};
  if (!monophasic || !spike) throw invalid("scores", "a result of score with monophasic and spike", scores);
  return scores.time.map((second, row) =>
    isMisleading(index[startOfSecond(second, sampleRate) - 1], above, monophasic[row], spike[row]),
  );
}
