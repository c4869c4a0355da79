import type { Warning } from "../../errors/error.js";
import type { Detector } from "../../measures/states/detector.js";
import type { Detection, Evaluation } from "../evaluation/types.js";
import type { Estimate } from "../statistics/pk.js";

export interface FeatureSet {
  features: string[];
  /** The root-mean-square error of the discriminant against a truth of 0 or 1, in the development set. */
  rmse: number;
}

export interface ChannelSearch extends FeatureSet {
  channel?: string;
  /** The share of the truth's variance that the features explain. The channel with the highest is chosen. */
  r2: number;
  /** The features that were searched. */
  candidates: number;
  /** Development rows that have every candidate, and those dropped for lack of one. */
  rows: { used: number; dropped: number };
  /** The best set of each size. */
  bySize: FeatureSet[];
}

/** The detector on one set of patients, with the cutoff from the development set. */
export interface Performance extends Detection {
  patients: string[];
  /** Rows without a value of a chosen feature. */
  dropped: number;
  /** Against the classes in their order. With two levels it is the ROC area. */
  pk: number;
  jackknife: Estimate;
  overPatients: Estimate;
}

export interface Selection extends Pick<Evaluation, "state" | "rows"> {
  /** Save it as JSON for `score --model`, or pass it in `models`. */
  detector: Detector;
  positive: string;
  /** The best first. */
  channels: ChannelSearch[];
  development: Performance;
  test?: Performance;
  warnings: Warning[];
}
