// One second of low-passed signal, reduced to the few figures that the artefact rules read.

import { type ActivityLimits, DENSE, EVEN, Second, secondActivity } from "../../bindings/activity.js";
import { PART_HISTORY, PART_SAMPLES } from "../../bindings/quality.js";
import { newRows, type Rows } from "../../bindings/rows.js";
import { LIVE } from "../engine/resampling.js";
import type { Series } from "../engine/series.js";
import { RATE, type Stages } from "../engine/signal.js";

export const PARTS = RATE / PART_SAMPLES;
const HISTORY = PART_SAMPLES + PART_HISTORY;

const LIMITS: ActivityLimits = {
  // In µV². No electrode on a head is so quiet.
  silentMiddle: 0.02,
  silentSlow: 0.08,
  // In µV². Deep suppression can be so quiet.
  faint: 1,
  // Steady noise varies by less than this factor within a second.
  spread: 10,
};

/** Powers are in µV², as the variance of white noise that would give them; the rest is in µV. */
export class Levels {
  /** About 37-47 Hz: muscle and diathermy. */
  fast = 0;
  /** About 13-26 Hz: beta waves and spikes. */
  middle = 0;
  /** About 5-10 Hz: the bulk of anaesthetised EEG. */
  slow = 0;
  /** From the least sample to the greatest. */
  span = 0;
  /** The span of the slow waves alone. */
  swing = 0;
  /** How far the mean lies from the line through those of the two seconds before. */
  bend = 0;
}

export class Activity extends Levels {
  /** The powers in the quieter half of the second, which a blink, a spike or a heartbeat does not reach. */
  calmFast = 0;
  calmMiddle = 0;
  calmSlow = 0;
  least = 0;
  greatest = 0;
  /** The extremes among the means of the eighths of the second. */
  lowestMean = 0;
  highestMean = 0;
  mean = NaN;
  /** How many eighths of the second are silent, and how many faint. */
  silentParts = 0;
  faintParts = 0;
  /** Fast power is much the same in each quarter of the second. */
  even = false;
  /** Fast power fills most of the second, as against a few transients. */
  dense = false;
  private drift = NaN;

  /** Moves on to a row of `measureActivity`. */
  read(seconds: Rows, row: number): void {
    this.fast = seconds.get(row, Second.FAST);
    this.middle = seconds.get(row, Second.MIDDLE);
    this.slow = seconds.get(row, Second.SLOW);
    this.calmFast = seconds.get(row, Second.FAST + Second.CALM);
    this.calmMiddle = seconds.get(row, Second.MIDDLE + Second.CALM);
    this.calmSlow = seconds.get(row, Second.SLOW + Second.CALM);
    this.least = seconds.get(row, Second.LEAST);
    this.greatest = seconds.get(row, Second.GREATEST);
    this.lowestMean = seconds.get(row, Second.LOWEST_MEAN);
    this.highestMean = seconds.get(row, Second.HIGHEST_MEAN);
    this.silentParts = seconds.get(row, Second.SILENT_PARTS);
    this.faintParts = seconds.get(row, Second.FAINT_PARTS);
    this.even = (seconds.get(row, Second.TEXTURE) & EVEN) !== 0;
    this.dense = (seconds.get(row, Second.TEXTURE) & DENSE) !== 0;
    this.span = this.greatest - this.least;
    this.swing = this.highestMean - this.lowestMean;
    const drift = seconds.get(row, Second.MEAN) - this.mean;
    this.bend = Math.abs(drift - this.drift) || 0;
    this.drift = drift;
    this.mean = seconds.get(row, Second.MEAN);
  }

  /** After a gap, the level of the signal says nothing of what follows. */
  forget(): void {
    this.mean = this.drift = NaN;
  }

  /** Moves on to a second in which the signal stands still. */
  silence(): void {
    this.forget();
    this.fast = this.middle = this.slow = this.span = this.swing = this.bend = 0;
    this.calmFast = this.calmMiddle = this.calmSlow = 0;
    this.silentParts = this.faintParts = PARTS;
  }
}

/** The columns of `Second`. Only those of live seconds mean anything. */
export function measureActivity(stages: Stages, samples: Series, state: Series): Series {
  return stages.derive("activity", Second.WIDTH, () => {
    samples.keep(1);
    state.keep(1);
    return (out, count) => {
      secondActivity(samples, LIMITS, out);
      // The step up from a gap is no part of the signal.
      for (let row = 0; row < count; row++) {
        if (state.get(row) !== LIVE || state.get(row - 1) === LIVE) continue;
        const alone = newRows(1, HISTORY + RATE).fill(samples.get(row));
        secondActivity(alone.columns(HISTORY, RATE).copy(samples.row(row)), LIMITS, out.row(row));
      }
    };
  });
}
