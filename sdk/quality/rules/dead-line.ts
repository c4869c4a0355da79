// A dead line and suppression can be equally quiet. They differ in how they begin: an input that is switched off or
// comes loose jolts first, in a channel that has not been showing suppression. And on a head the baseline wanders.

import type { Activity } from "../activity.js";
import { type Background, QUIET_SPAN } from "../background.js";

/** For this many seconds after suppression, only outright silence is a dead line. */
const SUPPRESSION_MEMORY = 120;
/** A line that is not silent may be suppression after all, and is taken for it after so many seconds. */
const LONGEST_DOUBT = 30;
/** A jolt adds so many µV² of fast power, which is this share of its middle power: a spike has less. */
const JOLT_POWER = 15;
const JOLT_TILT = 0.04;
/** It spans so many µV, and so many background spans. A tall wave needs only the next. */
const JOLT_SPAN = 60;
const JOLT_SPANS = 1.5;
const TALL_SPANS = 1.6;
/** A faint second spans under so many µV, and its slow power is under so many µV² and this share of the background's. */
const FAINT_SPAN = 1.5 * QUIET_SPAN;
const FAINT_SLOW = 8;
const FAINT_SHARE = 1 / 30;
/** In µV²: a line that is cut off has less slow and middle power. */
const CUT_OFF = 1;
/** No brain's fast power is so many times its middle power, and so many times its slow power. */
const OVER_MIDDLE = 2.4;
const OVER_SLOW = 1.5;
/** Of the eight parts of a second: the faint ones that open a dead line after a jolt, and that keep it open. */
const OPENING_PARTS = 3;
const LASTING_PARTS = 5;
/** The silent parts that make a dead line. It takes all where the baseline wanders, or so soon after suppression. */
const SILENT_PARTS = 4;
const ALL_PARTS = 8;
const JUST_SUPPRESSED = 2;
/** In µV. A dead line's baseline moves less within a second, and never moves more for so many seconds on end. */
const WANDER = 1.2;
const WANDERING_SECONDS = 3;

const jolts = ({ fast, middle, span }: Activity, background: Background): boolean =>
  fast > Math.max(background.fast + JOLT_POWER, JOLT_TILT * middle) &&
  span > Math.max(JOLT_SPAN, JOLT_SPANS * background.span);

/** Next to no slow activity, and either after a lone tall wave or with a spectrum that rises. */
const isCutOff = ({ fast, middle, slow }: Activity, afterTallWave: boolean): boolean =>
  slow < CUT_OFF && middle < CUT_OFF && (afterTallWave || (fast > OVER_MIDDLE * middle && fast > OVER_SLOW * slow));

/** Returns a function that says of each successive second whether the line is dead in it. */
export function createDeadLineRule(background: Background) {
  let deadSeconds = 0;
  let doubtfulSeconds = 0;
  let wanderingSeconds = 0;
  let sinceSuppression = Infinity;
  let jolted = false;
  let tall = false;

  return (second: Activity, clipped: boolean): boolean => {
    const { span, slow, swing, silentParts, faintParts } = second;
    const joltedBefore = jolted;
    const tallBefore = tall;
    jolted = clipped || jolts(second, background);
    tall = background.known && span > TALL_SPANS * background.span;
    sinceSuppression++;
    const wanders = swing > WANDER && span < FAINT_SPAN && !joltedBefore;
    wanderingSeconds = wanders ? wanderingSeconds + 1 : 0;
    // Suppression, coarsely quantised or on a very clean amplifier, can stand still for part of a second.
    const mayRest = wanderingSeconds > 1 || sinceSuppression <= JUST_SUPPRESSED;
    const silent = silentParts >= (mayRest ? ALL_PARTS : SILENT_PARTS);
    const faint = span < FAINT_SPAN && slow < Math.min(FAINT_SLOW, FAINT_SHARE * background.slow);
    const begins =
      jolted || joltedBefore ? faint || faintParts >= OPENING_PARTS : faint && !wanders && isCutOff(second, tallBefore);
    const lasts =
      (faint || faintParts >= LASTING_PARTS) && doubtfulSeconds < LONGEST_DOUBT && wanderingSeconds < WANDERING_SECONDS;
    if (silent || (deadSeconds > 0 ? lasts : begins && sinceSuppression > SUPPRESSION_MEMORY)) {
      deadSeconds++;
      doubtfulSeconds = silent ? 0 : doubtfulSeconds + 1;
      return true;
    }
    // The second in which the line comes back holds the amplifier's recovery. One that comes back gently was a
    // suppression, and the next must not be lost too.
    const recovers = deadSeconds > 1;
    const wasSuppression = doubtfulSeconds > 1 && !jolted;
    if (wasSuppression || (!recovers && (span <= QUIET_SPAN || wanders) && faintParts > 0)) sinceSuppression = 0;
    jolted ||= recovers;
    deadSeconds = doubtfulSeconds = 0;
    return recovers;
  };
}
