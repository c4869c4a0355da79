// A dead line and suppression can be equally quiet. They differ in how they begin: an input that is switched off or
// comes loose jolts first, in a channel that has not been showing suppression.
import type { Activity } from "./activity.js";
import { type Background, QUIET_SPAN } from "./background.js";

/** For this many seconds after suppression, only outright silence is a dead line. */
const SUPPRESSION_MEMORY = 120;

function jolts(second: Activity, background: Background): boolean {
  // A spike is as sudden, but has far less fast power.
  return (
    second.fast > Math.max(background.fast + 15, 0.04 * second.middle) &&
    second.span > Math.max(60, 1.5 * background.span)
  );
}

/** Returns a function that says of each successive second whether the line is dead in it. */
export function createDeadLineRule(background: Background) {
  let deadSeconds = 0;
  let sinceSuppression = Infinity;
  let jolted = false;

  return (second: Activity, touchesRail: boolean): boolean => {
    const joltedBefore = jolted;
    jolted = touchesRail || jolts(second, background);
    sinceSuppression++;
    // Suppression, coarsely quantised, can stand still for part of a second.
    const silent = second.silentParts >= (sinceSuppression <= 2 ? 8 : 4);
    const faint = second.span < 1.5 * QUIET_SPAN && second.slow < Math.min(8, background.slow / 30);
    const begins =
      (jolted || joltedBefore) && sinceSuppression > SUPPRESSION_MEMORY && (second.faintParts >= 3 || faint);
    if (silent || (deadSeconds > 0 ? second.faintParts >= 5 || faint : begins)) {
      deadSeconds++;
      return true;
    }
    // The second in which the line comes back holds the amplifier's recovery.
    const recovers = deadSeconds > 1;
    jolted ||= recovers;
    deadSeconds = 0;
    if (!recovers && second.span <= QUIET_SPAN && second.faintParts > 0) sinceSuppression = 0;
    return recovers;
  };
}
