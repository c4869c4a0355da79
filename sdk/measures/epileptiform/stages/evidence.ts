// How much each second speaks for discharges: by how tall its sharpest wave is, how far that stands out of its second
// and out of the patient's own EEG, and by its shape.

import { log } from "../../../../bindings/math.js";

/** What the filters find in a second, in µV. A spike gives about half its height in each. */
export interface Waves {
  /** The tallest output of the filter for spikes, and its mean magnitude. */
  sharp: number;
  level: number;
  /** The tallest output of the filter for broad waves. */
  broad: number;
}

/** No second counts for more than this either way, so that no one wave decides. */
export const MOST_FOR = 1.2;
export const MOST_AGAINST = 0.6;
/**
 * A spike's strength is `sharp` times its prominence, `sharp` over `level`, to this power. Alpha waves can be as tall,
 * and stray waves in small EEG as prominent, but ordinary anaesthesia seldom passes STRENGTH. Waking has blinks and
 * twitches, and needs more. Beyond GREATEST_PROMINENCE, a wave is merely alone on a flat line.
 */
const PROMINENCE_POWER = 1.7;
const STRENGTH = 340;
const WAKING_STRENGTH = 1050;
const GREATEST_PROMINENCE = 7;
/** Evidence for each factor of e. */
const SLOPE = 2.2;
/** A spike of so many times the patient's usual height speaks neither way. That adds or takes at most these. */
const UNUSUAL_SPIKE = 1.4;
const MOST_IF_NEW = 0.5;
const MOST_IF_USUAL = 0.3;
/** A broad discharge is so many times the usual height, kept between the next two in µV. With no baseline, the last. */
const UNUSUAL_BROAD = 1.5;
const LEAST_BROAD = 32;
const ALWAYS_BROAD = 60;
const BROAD_AT_SIGHT = 42;
/** Its contour gives so many µV of `sharp`, and it gives this evidence. */
const BROAD_CONTOUR = 16;
const BROAD_EVIDENCE = 0.8;
/** `broad` over `sharp`: alpha waves stay under the first, and blinks and rhythmic delta are smoother than the second. */
const LEAST_BREADTH = 1.6;
const SMOOTH = 3.3;
/** And a monophasic wave, unless it carries a spike, is broader than this. */
const SPIKY = 1.8;
/** In seconds: the patient's usual heights are known after the first, and follow the latest so many. */
const BASELINE_KNOWN = 20;
const BASELINE_SECONDS = 120;
/** A second counts for at most so many µV more than the usual height, so that an artefact leaves no trace. */
const BASELINE_STEP = 40;

export const isSpiky = ({ sharp, broad }: Waves): boolean => broad < SPIKY * sharp;

const within = (value: number, below: number, above: number): number => Math.max(-below, Math.min(above, value));

export class Witness {
  private usualSharp = 0;
  private usualBroad = 0;
  private seconds = 0;

  weigh({ sharp, level, broad }: Waves, isWaking: boolean): number {
    const isKnown = this.seconds >= BASELINE_KNOWN;
    const prominence = Math.min(GREATEST_PROMINENCE, sharp / level);
    let evidence = SLOPE * (log(sharp / (isWaking ? WAKING_STRENGTH : STRENGTH)) + PROMINENCE_POWER * log(prominence));
    if (!(sharp > 0 && broad < SMOOTH * sharp)) return -MOST_AGAINST;
    if (isKnown && evidence > -MOST_AGAINST - MOST_IF_NEW) {
      evidence += within(SLOPE * log(sharp / (UNUSUAL_SPIKE * this.usualSharp)), MOST_IF_USUAL, MOST_IF_NEW);
    }
    const leastBroad = isKnown
      ? Math.min(ALWAYS_BROAD, Math.max(LEAST_BROAD, UNUSUAL_BROAD * this.usualBroad))
      : BROAD_AT_SIGHT;
    const isBroad = !isWaking && broad > Math.max(leastBroad, LEAST_BREADTH * sharp) && sharp > BROAD_CONTOUR;
    return within(isBroad ? Math.max(evidence, BROAD_EVIDENCE) : evidence, MOST_AGAINST, MOST_FOR);
  }

  /** Takes a second outside any pattern into the patient's baseline. */
  learn({ sharp, broad }: Waves): void {
    const rate = 1 / Math.min(++this.seconds, BASELINE_SECONDS);
    this.usualSharp += rate * Math.min(sharp - this.usualSharp, BASELINE_STEP);
    this.usualBroad += rate * Math.min(broad - this.usualBroad, BASELINE_STEP);
  }
}
