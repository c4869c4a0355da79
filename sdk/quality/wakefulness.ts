// Whether the latest seconds show muscle tone. Seconds vote, so that no one transient counts for more than a second.

import { sin } from "../../bindings/math.js";
import { RATE } from "../engine/signal.js";
import type { Activity } from "./activity.js";
import { CONDITIONED_TOP_HZ } from "./conditioning.js";

/** In µV², of middle and fast power together. Suppression, whose spectrum is as flat as that of muscle, has less. */
const LEAST_UPPER = 6.5;
/** And EEG that is known to be waking may shrink to this. */
const LEAST_WAKING_UPPER = 3;
/** Under anaesthesia, fast power is under a hundredth of slow. Only that between spikes counts. */
const TENSE_SHARE = 0.024;
/** Between blinks: fast power over the geometric mean of middle and slow is about 0.3 awake, and 0.025 asleep. */
const ALERT_SHARE = 0.09;
/** The shares of the votes at which a verdict begins and ends. */
const BEGINS = 0.6;
const ENDS = 0.3;
/** The weight of the newest second in the calm levels. */
const CALM_RATE = 0.3;

/** The share of white noise's fast power that lies below `top` Hz. The filter's gain rises as sin⁶. */
export function fastShareBelow(top: number): number {
  let below = 0;
  let whole = 0;
  for (let hertz = 0.5; hertz < CONDITIONED_TOP_HZ; hertz++) {
    const sine = sin((Math.PI * hertz) / RATE);
    const gain = sine * sine * sine * sine * sine * sine;
    whole += gain * gain;
    if (hertz < top) below = whole;
  }
  return below / whole;
}

class Vote {
  passed = false;
  private share = 0;

  cast(yes: boolean, rate: number): void {
    this.share += rate * (Number(yes) - this.share);
    this.passed = this.share > (this.passed ? ENDS : BEGINS);
  }
}

export class Wakefulness {
  /** What `fastShareBelow` gives for the band that is being recorded. */
  fastShare = 1;
  /** Amplitudes in µV, between the transients. They are averaged as roots, so that they fall within seconds. */
  calmSlow = 0;
  private calmUpper = 0;
  private seconds = 0;
  private readonly tense = new Vote();
  private readonly alert = new Vote();

  /** Muscle tone over little slow activity. */
  get isWaking(): boolean {
    return this.tense.passed || this.alert.passed;
  }

  /** So much tone that a large slow wave is the eyes'. Light anaesthesia can pass for `isWaking`, and not for this. */
  get isAlert(): boolean {
    return this.alert.passed;
  }

  /** The latest seconds are louder than suppression. */
  get isLively(): boolean {
    return this.calmUpper * this.calmUpper > (this.isWaking ? LEAST_WAKING_UPPER : LEAST_UPPER);
  }

  /** Takes a second that is free of artefacts, or holds a blink. */
  follow(second: Activity): void {
    const rate = Math.max(1 / ++this.seconds, CALM_RATE);
    this.calmSlow += rate * (Math.sqrt(second.calmSlow) - this.calmSlow);
    this.calmUpper += rate * (Math.sqrt(second.calmMiddle + second.calmFast) - this.calmUpper);
  }

  vote(second: Activity, rate: number): void {
    const { fastShare, isLively } = this;
    const rest = Math.sqrt(second.calmMiddle * second.calmSlow);
    this.tense.cast(isLively && second.calmFast > TENSE_SHARE * second.slow, rate);
    this.alert.cast(isLively && second.calmFast > ALERT_SHARE * fastShare * rest, rate);
  }
}
