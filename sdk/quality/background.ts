import { type Activity, Levels } from "./activity.js";
import { Wakefulness } from "./wakefulness.js";

/** A second that spans no more than this, in µV, may be suppression. */
export const QUIET_SPAN = 10;
/** The seconds that are simply averaged at the start. */
const SETTLING = 5;
/** And those after which the usual bend is known well enough to judge by. */
const SETTLED_AFTER = 10;
/** The weight of the newest second: in the levels, in them when it holds an artefact, in the bend and in the baseline. */
const RATE = 0.1;
const UNTRUSTED_RATE = 0.002;
const BEND_RATE = 0.08;
const BASELINE_RATE = 0.3;
/** One second counts as no more than so many times a level, or for one that is near 0, than so much more. */
const OUTLIER = 4;
const LEAST_RISE = 1;
/** On a noisy amplifier, suppression still has so many times less slow power, and no more fast power than this. */
const SUPPRESSED_SLOW_FALL = 20;
const SUPPRESSED_FAST_RISE = 2;
/** In µV: what it spans there, beside its baseline. */
const NOISY_QUIET_SPAN = 20;

/**
 * What this channel's EEG has lately been like. The rules compare a second with this instead of with fixed levels, so
 * that they hold at any gain. Quiet seconds are left out: in burst suppression it describes the bursts.
 */
export class Background extends Levels {
  readonly wakefulness = new Wakefulness();
  /** The level about which the signal swings, quiet seconds included. */
  baseline = Number.NaN;
  private seconds = 0;

  get waking(): boolean {
    return this.wakefulness.isWaking;
  }

  get known(): boolean {
    return this.seconds > 0;
  }

  get settled(): boolean {
    return this.seconds > SETTLED_AFTER;
  }

  /** An untrusted second counts for little, so that only a lasting change is learnt. */
  learn(second: Activity, trusted: boolean): void {
    if (trusted) {
      const { baseline } = this;
      this.baseline = Number.isNaN(baseline) ? second.mean : baseline + BASELINE_RATE * (second.mean - baseline);
      this.wakefulness.follow(second);
    }
    if (second.span <= QUIET_SPAN || this.isNoisySuppression(second)) return;
    const rate = Math.max(1 / ++this.seconds, trusted ? RATE : UNTRUSTED_RATE);
    this.fast = this.moved(this.fast, second.fast, rate);
    this.middle = this.moved(this.middle, second.middle, rate);
    this.slow = this.moved(this.slow, second.slow, rate);
    this.span = this.moved(this.span, second.span, rate);
    this.swing = this.moved(this.swing, second.swing, rate);
    // Always learnt, because large slow waves that keep coming are the brain's.
    this.bend = this.moved(this.bend, second.bend, Math.max(rate, BEND_RATE));
    this.wakefulness.vote(second, rate);
  }

  /** Noise or a wandering baseline lifts suppression above the quiet span, and it must not be learnt as waking. */
  private isNoisySuppression({ span, swing, slow, fast }: Activity): boolean {
    const fell = slow < this.slow / SUPPRESSED_SLOW_FALL && fast < SUPPRESSED_FAST_RISE * this.fast;
    return fell && !this.waking && span - swing < NOISY_QUIET_SPAN;
  }

  /** One outlier moves a level only so far, and a level that began far too high, in an artefact, soon falls. */
  private moved(level: number, value: number, rate: number): number {
    if (this.seconds === 1) return value;
    if (this.seconds <= SETTLING && value < level / OUTLIER) return (OUTLIER / 2) * value;
    return level + rate * (Math.min(value, OUTLIER * level + LEAST_RISE) - level);
  }
}
