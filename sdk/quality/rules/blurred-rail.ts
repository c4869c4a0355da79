// Clipping that was filtered, resampled or overlaid with mains afterwards leaves no equal samples. It still leaves
// plateaus, with steeper shoulders than a wave has whose top is as flat, and always at the same level.

import type { Rows } from "../../../bindings/rows.js";
import { RATE } from "../../engine/signal.js";
import type { Activity } from "../activity.js";
import type { Background } from "../background.js";
import { CLIPPED_SHARE, isBaseline } from "./clipping.js";

/** Only a second that spans so many µV, and so many times the usual, is searched: no amplifier's range is smaller. */
const LEAST_SPAN = 60;
const SPAN_OVER_USUAL = 1.5;
/** In samples. The top of an alpha wave is flat for fewer. */
const LEAST_LENGTH = 7;
/** In shares of the second's span: how far ringing may overshoot a plateau, and ripple along it. */
const OVERSHOOT = 0.15;
const RIPPLE = 0.04;
/** Half a plateau's length beyond its ends, a parabola has fallen 3 times as far as along it. */
const STEEPNESS = 16;
/** Each shoulder alone must fall so many ripples, and no ripple counts as less than this share of the span. */
const LEAST_SHOULDER = 4;
const LEAST_RIPPLE = 0.005;
/** Two plateaus are at one level within this share of the span, and ringing never stays so many times that beyond. */
const SAME_LEVEL = 0.025;
const BEYOND_RINGING = 1.5;

/** The level of a plateau of `sign` × `x` near its `peak`, in one second, or NaN. Reads back half a second. */
function plateauIn(x: Rows, row: number, sign: number, peak: number, span: number): number {
  for (let start = 0; start <= RATE - LEAST_LENGTH; start++) {
    const level = sign * x.get(row, start);
    if (level < peak - OVERSHOOT * span) continue;
    let least = level;
    let greatest = level;
    for (let last = start + 1; last < RATE; last++) {
      least = Math.min(least, sign * x.get(row, last));
      greatest = Math.max(greatest, sign * x.get(row, last));
      if (greatest - least > RIPPLE * span) break;
      const length = last + 1 - start;
      const reach = 1 + (length >> 1);
      if (length < LEAST_LENGTH || last + reach >= RATE) continue;
      const before = level - sign * x.get(row, start - reach);
      const after = level - sign * x.get(row, last + reach);
      const ripple = Math.max(greatest - least, LEAST_RIPPLE * span);
      if (before + after > 2 * STEEPNESS * ripple && Math.min(before, after) > LEAST_SHOULDER * ripple)
        return (least + greatest) / 2;
    }
  }
  return Number.NaN;
}

/** Learns the upper rail, or with a `sign` of −1 the lower one, from two plateaus at one level. */
class BlurredRail {
  private readonly sign: number;
  private level = Number.NaN;
  private tolerance = 0;
  private confirmed = false;

  constructor(sign: 1 | -1) {
    this.sign = sign;
  }

  /** A signal that stays beyond a rail, as ringing does not, shows that it is none. */
  disprove(partMean: number): void {
    if (!(this.sign * partMean > this.level + BEYOND_RINGING * this.tolerance)) return;
    this.level = Number.NaN;
    this.confirmed = false;
  }

  /** Looks for a plateau in a second of large waves. */
  search(x: Rows, row: number, extreme: number, span: number, baseline: number): void {
    if (this.confirmed || Number.isNaN(baseline) || isBaseline(extreme, baseline, span)) return;
    const level = plateauIn(x, row, this.sign, this.sign * extreme, span);
    if (Math.abs(level - this.level) <= this.tolerance) this.confirmed = true;
    else if (!Number.isNaN(level)) {
      this.level = level;
      this.tolerance = SAME_LEVEL * span;
    }
  }

  /** Whether the signal dwells at the rail in a second. */
  holds(x: Rows, row: number, extreme: number): boolean {
    const { sign, level, tolerance } = this;
    if (!this.confirmed || sign * extreme < level - tolerance) return false;
    let count = 0;
    for (let i = 0; i < RATE; i++) if (sign * x.get(row, i) >= level - tolerance) count++;
    return count > CLIPPED_SHARE * RATE + 1;
  }
}

/** Returns a function that says of each successive live second whether it is clipped. */
export function createBlurredClippingRule(background: Background) {
  const upper = new BlurredRail(1);
  const lower = new BlurredRail(-1);
  return (second: Activity, x: Rows, row: number): boolean => {
    const { least, greatest, span } = second;
    upper.disprove(second.highestMean);
    lower.disprove(second.lowestMean);
    if (span > LEAST_SPAN && (span > SPAN_OVER_USUAL * background.span || background.waking)) {
      upper.search(x, row, greatest, span, background.baseline);
      lower.search(x, row, least, span, background.baseline);
    }
    return upper.holds(x, row, greatest) || lower.holds(x, row, least);
  };
}
