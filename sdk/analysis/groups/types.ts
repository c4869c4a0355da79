import type { Warning } from "../../errors/error.js";

/** Medians over patients with their 95% bootstrap intervals, NaN where there are none. */
export interface GroupCurve {
  /** "" where each recording has one channel, and these are pooled. */
  channel: string;
  /** The column of a time course, or the phase of a spectrum. */
  of: string;
  group: string;
  /** For a difference: the group that is subtracted. */
  reference?: string;
  /** The difference is the median of each patient's own, since the groups are the same patients. */
  isPaired?: boolean;
  median: Float64Array;
  low: Float64Array;
  high: Float64Array;
  /** How many have a value; of a difference, in the smaller group. */
  patients: Float64Array;
}

export interface GroupFigures {
  /** The event at time 0. Without one, times count from each recording's start. */
  align?: string;
  /** The column that tells the groups. */
  by?: string;
  groups: { name: string; patients: number; recordings: number }[];
  /** In seconds: the edges of the steps of time. */
  edges: Float64Array;
  /** In Hz. */
  frequencies: Float64Array;
  /** A value for each step. */
  courses: GroupCurve[];
  /** A value for each frequency, in dB re 1 µV²/Hz. */
  spectra: GroupCurve[];
  /** One spectrum after another, for each step. */
  spectrograms: GroupCurve[];
  warnings: Warning[];
}
