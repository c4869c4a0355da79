// Whether a quiet stretch is suppression. Amplitude cannot say: some waking EEG is smaller than some suppression.
// Suppression is a fall from the channel's own EEG. Where there is no fall, it is too faint for EEG, or bare noise.

import { FAST, MIDDLE, SLOW } from "../../../../bindings/quality.js";
import type { Rows } from "../../../../bindings/rows.js";

export const SUPPRESSION = 0;
const SMALL_EEG = 1;
export const WAKING = 2;
/** It could be either. */
export const DOUBTFUL = 3;
/** The electrodes may not be on yet. */
export const LEAD_IN = 4;

// Powers are those of `partActivity`, in µV², and hold for a threshold of 5 µV.
/** The smallest waking EEG of 24 adults has twice this middle power. */
const FAINT_MIDDLE = 1;
/** Noise of 2 µV RMS, whatever its colour, stays under this slow power and this middle power. */
const NOISE_SLOW = 20;
const NOISE_MIDDLE = 7;
/** No suppression has more, from whatever it fell. */
const LARGEST_SLOW = 40;
const LARGEST_MIDDLE = 9;
/** Waking muscle gives more middle and fast power together. */
const LEAST_MUSCLE = 6.5;
/** A part counts for no more than this, so that one artefact does not pass for EEG that has since fallen. */
const LOUDEST = 200;
/** The factors by which slow or middle power must fall. The lulls of continuous EEG fall by about half as much. */
const SLOW_FALL = 6;
const MIDDLE_FALL = 5;
/** With no band above 30 Hz to show muscle, a flat spectrum may be waking, and must fall further. */
const BLIND_FALL = 10;
/** A spectrum is flat if slow power is under so many times middle power, and cut if fast power is so many times less. */
const FLAT = 3;
const CUT = 10;
/** Noise sags or runs straight on log axes. Waking EEG bulges: middle² is more than so many times slow × fast. */
const BULGE = 1.3;
/** In parts: how many show a level, and how many the shape of a spectrum. */
const LEAST_PARTS = 6;
const SHAPE_PARTS = 40;
/** In seconds. Four minutes of memory leave less than LEAST_PARTS after 25. */
const LOUD_MEMORY = 240;
const QUIET_MEMORY = 12;

/** Mean powers of the latest parts of one kind. */
class RecentPowers {
  parts = 0;
  slow = 0;
  middle = 0;
  fast = 0;

  add(activity: Rows, part: number, scale: number): void {
    const share = 1 / ++this.parts;
    this.slow += share * (Math.min(LOUDEST, scale * activity.get(part, SLOW)) - this.slow);
    this.middle += share * (Math.min(LOUDEST, scale * activity.get(part, MIDDLE)) - this.middle);
    this.fast += share * (Math.min(LOUDEST, scale * activity.get(part, FAST)) - this.fast);
  }
}

export class QuietJudge {
  readonly loud = new RecentPowers();
  readonly quiet = new RecentPowers();

  /** Call once for each second. */
  age(): void {
    this.loud.parts *= 1 - 1 / LOUD_MEMORY;
    this.quiet.parts *= 1 - 1 / QUIET_MEMORY;
  }

  lacksMuscle(): boolean {
    return this.quiet.parts >= LEAST_PARTS && this.quiet.middle + this.quiet.fast < LEAST_MUSCLE;
  }

  kind(): number {
    const { loud } = this;
    const { slow, middle, fast, parts } = this.quiet;
    if (slow > LARGEST_SLOW || middle > LARGEST_MIDDLE) return SMALL_EEG;
    // Twitches of muscle over small EEG are nothing to fall from.
    const wasEeg = loud.parts >= LEAST_PARTS && loud.slow > LARGEST_SLOW && loud.middle > FLAT * loud.fast;
    const isBlind = slow < FLAT * middle && CUT * fast < middle;
    const fell = isBlind
      ? loud.middle > BLIND_FALL * middle
      : loud.slow > SLOW_FALL * slow || loud.middle > MIDDLE_FALL * middle;
    if (middle < FAINT_MIDDLE || (fell && wasEeg)) return SUPPRESSION;
    if (slow > NOISE_SLOW || middle > NOISE_MIDDLE) return SMALL_EEG;
    return parts >= SHAPE_PARTS && middle * middle < BULGE * slow * fast ? SUPPRESSION : DOUBTFUL;
  }
}
