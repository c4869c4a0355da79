import { type Activity, Levels } from "./activity.js";

/** A second that spans no more than this, in µV, may be suppression. */
export const QUIET_SPAN = 10;
/** The seconds that are simply averaged at the start. */
const SETTLING = 5;

/**
 * What this channel's EEG has lately been like. The rules compare a second with this instead of with fixed levels, so
 * that they hold at any gain. Quiet seconds are left out: in burst suppression it describes the bursts.
 */
export class Background extends Levels {
  /** Muscle tone over little slow activity. Under anaesthesia, fast power is under a hundredth of slow. */
  waking = false;
  /** The level about which the signal swings, quiet seconds included. */
  baseline = Number.NaN;
  private tone = 0;
  private seconds = 0;

  get known(): boolean {
    return this.seconds > 0;
  }

  get settled(): boolean {
    return this.seconds > 2 * SETTLING;
  }

  /** Whether a second is part of waking EEG, and not a suppression between bursts that happen to be fast. */
  isAwake(second: Activity): boolean {
    return this.waking && (second.span > QUIET_SPAN || second.middle > Math.min(2, this.middle / 10));
  }

  /** An untrusted second counts for little, so that only a lasting change is learnt. */
  learn(second: Activity, trusted: boolean): void {
    if (trusted) this.baseline = Number.isNaN(this.baseline) ? second.mean : 0.7 * this.baseline + 0.3 * second.mean;
    // A noisy amplifier lifts suppression above the quiet span, and its noise must not be learnt as waking.
    if (
      second.span <= QUIET_SPAN ||
      (!this.waking && second.span < 2 * QUIET_SPAN && second.slow < this.slow / 20 && second.fast < 2 * this.fast)
    )
      return;
    const rate = Math.max(1 / ++this.seconds, trusted ? 0.1 : 0.002);
    this.fast = this.moved(this.fast, second.fast, rate);
    this.middle = this.moved(this.middle, second.middle, rate);
    this.slow = this.moved(this.slow, second.slow, rate);
    this.span = this.moved(this.span, second.span, rate);
    this.swing = this.moved(this.swing, second.swing, rate);
    // Always learnt, because large slow waves that keep coming are the brain's.
    this.bend = this.moved(this.bend, second.bend, Math.max(rate, 0.08));
    // Seconds vote, so that the slow power of a blink counts only once.
    const tense = second.fast > Math.max(0.5, 0.03 * second.slow);
    this.tone += rate * (Number(tense) - this.tone);
    this.waking = this.tone > (this.waking ? 0.3 : 0.6);
  }

  /** One outlier moves a level only so far, and a level that began far too high, in an artefact, soon falls. */
  private moved(level: number, value: number, rate: number): number {
    if (this.seconds === 1) return value;
    if (this.seconds <= SETTLING && value < level / 4) return 2 * value;
    return level + rate * (Math.min(value, 4 * level + 1) - level);
  }
}
