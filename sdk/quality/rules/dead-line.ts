// A dead line and suppression can be equally quiet. They differ in how they begin: an input that is switched off or
// comes loose jolts first, in a channel that has not been showing suppression.

import type { Activity } from "../activity.js";
import { type Background, QUIET_SPAN } from "../background.js";

/** For this many seconds after suppression, only outright silence is a dead line. */
const SUPPRESSION_MEMORY = 120;
/** A line that is not silent may be suppression after all, and is taken for it after so many seconds. */
const LONGEST_DOUBT = 30;

/** A spike is as sudden, but has far less fast power. */
const jolts = ({ fast, middle, span }: Activity, background: Background): boolean =>
  fast > Math.max(background.fast + 15, 0.04 * middle) && span > Math.max(60, 1.5 * background.span);

/** Next to no slow activity, and either after a lone tall wave or with a spectrum that rises, as no brain's does. */
const isCutOff = ({ fast, middle, slow }: Activity, afterTallWave: boolean): boolean =>
  slow < 1 && middle < 1 && (afterTallWave || (fast > 2.4 * middle && fast > 1.5 * slow));

/** Returns a function that says of each successive second whether the line is dead in it. */
export function createDeadLineRule(background: Background) {
  let deadSeconds = 0;
  let doubtfulSeconds = 0;
  let sinceSuppression = Infinity;
  let jolted = false;
  let tall = false;

  return (second: Activity, clipped: boolean): boolean => {
    const joltedBefore = jolted;
    const tallBefore = tall;
    jolted = clipped || jolts(second, background);
    tall = background.known && second.span > 1.6 * background.span;
    sinceSuppression++;
    // Suppression, coarsely quantised, can stand still for part of a second.
    const silent = second.silentParts >= (sinceSuppression <= 2 ? 8 : 4);
    const faint = second.span < 1.5 * QUIET_SPAN && second.slow < Math.min(8, background.slow / 30);
    const begins = jolted || joltedBefore ? faint || second.faintParts >= 3 : faint && isCutOff(second, tallBefore);
    const lasts = (faint || second.faintParts >= 5) && doubtfulSeconds < LONGEST_DOUBT;
    if (silent || (deadSeconds > 0 ? lasts : begins && sinceSuppression > SUPPRESSION_MEMORY)) {
      deadSeconds++;
      doubtfulSeconds = silent ? 0 : doubtfulSeconds + 1;
      return true;
    }
    // The second in which the line comes back holds the amplifier's recovery. One that comes back gently was a
    // suppression, and the next must not be lost too.
    const recovers = deadSeconds > 1;
    const wasSuppression = doubtfulSeconds > 1 && !jolted;
    if (wasSuppression || (!recovers && second.span <= QUIET_SPAN && second.faintParts > 0)) sinceSuppression = 0;
    jolted ||= recovers;
    deadSeconds = doubtfulSeconds = 0;
    return recovers;
  };
}
