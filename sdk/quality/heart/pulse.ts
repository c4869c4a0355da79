// Follows a train of sharp waves that are alike, at a heart's pace.

import type { Rows } from "../../../bindings/rows.js";
import { MAGNITUDE, PEAK, TROUGH } from "../../../bindings/transients.js";
import { RATE } from "../../engine/signal.js";

/** (1 − z)² (1 + z)⁶: about 14-30 Hz, where a QRS complex stands out most from EEG and from noise. */
export const SHARP_FILTER = [-1, -4, -4, 4, 10, 4, -4, -4, -1];

/** In samples: 170 and 48 beats a minute. Periodic discharges are mostly slower. */
export const SHORTEST_BEAT = 45;
const LONGEST_BEAT = 160;
/**
 * Peaks, in mean magnitudes of their second: one that may open a train, which noise reaches every few seconds; one
 * that may carry a train on; and one that noise never reaches, which counts however irregular.
 */
const OPENING = 4.3;
const CARRYING = 3;
const STRIKING = 6.5;
/** Successive beats differ by less than this factor in size, and by less than this share in their intervals. */
const ALIKE = 1.7;
const STEADY = 0.1;
/** Each beat that fits earns one credit. So many lock the train, and so many are kept through a burst that hides it. */
const LOCKING_CREDIT = 3;
const GREATEST_CREDIT = 15;
/** A beat that does not fit costs one, or this once the train is locked. */
const LOCKED_COST = 0.25;
const CREDIT_LOST_A_SECOND = 0.1;
/** The beats over which steadiness is judged. */
const STEADY_BEATS = 12;
/** With more than this share on time, the next beat is looked for at its time, though so many were missed. */
const MOSTLY = 0.45;
const MOST_MISSED = 2;
/** A share of the usual size. */
const FULL_SIZE = 0.9;
/** The weight of the newest value in each running mean. */
const LEARNING = 0.2;

export class Pulse {
  /** The usual samples from one beat to the next. */
  interval = 0;
  /** The recent share of beats that came on time. */
  steadiness = 0;
  /** The recent share of beats that came with none missed before them. */
  unbroken = 0;
  credit = 0;
  locked = false;
  /** Above 0 if the tallest waves have lately pointed up. */
  private lean = 0;
  private sign = 1;
  private size = 0;
  private last = -Infinity;

  /**
   * Calls `found` with the place of each beat in `row` of `sharp`, in samples from the start of that row, which is
   * sample `first` of the signal. The last sample of a row cannot be seen to be a peak.
   */
  follow(sharp: Rows, peaks: Rows, row: number, first: number, found: (place: number) => void): void {
    const level = peaks.get(row, MAGNITUDE);
    if (level > 0) this.lean += LEARNING * ((peaks.get(row, PEAK) + peaks.get(row, TROUGH)) / level - this.lean);
    if (this.credit === 0) this.sign = this.lean < 0 ? -1 : 1;
    const { sign } = this;
    const tallest = sign * peaks.get(row, sign < 0 ? TROUGH : PEAK);
    const least = this.locked
      ? Math.max(CARRYING * level, this.size / ALIKE)
      : Math.max((this.credit > 0 ? CARRYING : OPENING) * level, tallest / ALIKE);
    for (let i = 1; i < RATE - 1 && tallest > least; i++) {
      const size = sign * sharp.get(row, i);
      if (size <= least) continue;
      const rise = size - sign * sharp.get(row, i - 1);
      const fall = size - sign * sharp.get(row, i + 1);
      if (rise <= 0 || fall < 0) continue;
      // The top of the parabola through the three.
      const place = i + (rise - fall) / (2 * (rise + fall));
      if (this.fits(first + place, size, size > STRIKING * level)) found(place);
    }
  }

  /** Call once for each second. */
  age(): void {
    this.credit = Math.max(0, this.credit - CREDIT_LOST_A_SECOND);
    this.locked &&= this.credit > 0;
  }

  private fits(time: number, size: number, isStriking: boolean): boolean {
    const gap = time - this.last;
    const isAlike = size < ALIKE * this.size && this.size < ALIKE * size;
    if (gap < SHORTEST_BEAT || (this.credit > 0 && !isAlike)) return false;
    const isSteady = this.credit > 0 && this.steadiness > MOSTLY;
    const beats = isSteady ? Math.max(1, Math.round(gap / this.interval)) : 1;
    const isOnTime = beats <= 1 + MOST_MISSED && Math.abs(gap - beats * this.interval) < STEADY * this.interval;
    // A wave of the EEG's own, between two beats. One of full size may show that every other beat is being missed.
    if (isSteady && !isOnTime && !isStriking && beats <= MOST_MISSED && size < FULL_SIZE * this.size) return false;
    const isNext = isOnTime || gap <= LONGEST_BEAT;
    const earns = isAlike && (isStriking ? isNext : isOnTime && beats === 1);
    if (earns) this.credit = Math.min(GREATEST_CREDIT, this.credit + 1);
    else if (!(isStriking || isOnTime)) this.credit = Math.max(0, this.credit - (this.locked ? LOCKED_COST : 1));
    // The first beats of a train replace what came before it.
    const share = 1 / Math.max(1, this.credit);
    const weight = Math.max(LEARNING, share);
    this.size += weight * (size - this.size);
    if (isNext) {
      this.interval += weight * (Math.min(LONGEST_BEAT, gap / (isOnTime ? beats : 1)) - this.interval);
      this.unbroken += weight * (+(beats === 1) - this.unbroken);
      this.steadiness += Math.max(1 / STEADY_BEATS, share) * (+isOnTime - this.steadiness);
    }
    this.locked ||= this.credit >= LOCKING_CREDIT;
    this.last = time;
    return this.credit > 0;
  }
}
