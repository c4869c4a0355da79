// Diathermy, muscle and spikes all raise fast power. Spikes have far less of it than of middle power. Muscle is
// steady, and leaves the slow band alone. Diathermy is ragged or overwhelming, and comes in bouts: a doubtful second is
// rejected only within a bout, which a clear one must have opened.
import type { Activity } from "../activity.js";
import type { Background } from "../background.js";

const BOUT_SECONDS = 30;
/** So many clear seconds put a bout beyond doubt. */
const CERTAIN = 4;
/** Fast power in µV²: the least of a burst, of a loud one, and more than muscle gives under anaesthesia or at all. */
const LEAST_BURST = 10;
const LOUD = 400;
const BEYOND_AROUSAL = 4000;
const BEYOND_MUSCLE = 10_000;

const isBroadband = ({ fast, middle }: Activity): boolean => fast > 0.1 * middle;

function overwhelms({ fast, slow }: Activity, background: Background): boolean {
  if (fast > BEYOND_MUSCLE || (fast > BEYOND_AROUSAL && background.known && !background.waking)) return true;
  const reachesSlowBand = fast < 2 * slow && slow > 2 * background.slow;
  return reachesSlowBand && fast > Math.max(LOUD, 20 * background.fast) && (background.known || fast > BEYOND_AROUSAL);
}

/** Returns a function that says of each successive second whether it holds diathermy. */
export function createDiathermyRule(background: Background) {
  let boutLeft = 0;
  let clearSeconds = 0;
  let steadySeconds = 0;
  let lastFast = 0;
  /** The fast power of the latest overwhelming second, for as long as the noise stays near that. */
  let flood = Infinity;

  function evidence(second: Activity): "clear" | "doubtful" | "none" {
    const { fast, middle, even, dense } = second;
    const burst = fast > Math.max(LEAST_BURST, 5 * background.fast) && isBroadband(second);
    steadySeconds = burst && even && fast < 4 * lastFast && fast > lastFast / 4 ? steadySeconds + 1 : 0;
    lastFast = fast;
    if (isBroadband(second) && overwhelms(second, background)) flood = fast;
    else if (!(burst && fast > flood / 3)) flood = Infinity;
    if (flood < Infinity) return "clear";
    // Between cuts the amplifier recovers in large swings, which have no fast power to tell them by.
    if (clearSeconds >= CERTAIN && second.swing > Math.max(1.5 * background.span, second.span / 2)) return "doubtful";
    if (!burst || background.waking || !background.known) return "none";
    const addedMiddle = middle - 1.5 * background.middle;
    const risesLikeMuscle = fast > 0.6 * addedMiddle;
    // Once a bout is beyond doubt, steady noise must outlast a cut before it passes for muscle.
    if (steadySeconds >= (risesLikeMuscle && clearSeconds < CERTAIN ? 2 : 10)) return "none";
    if (dense && (!risesLikeMuscle || second.span > 2.5 * background.span)) return "clear";
    return !even && fast > 0.5 * middle && fast < 2 * middle ? "clear" : "doubtful";
  }

  return (second: Activity): boolean => {
    const found = evidence(second);
    boutLeft = found === "clear" ? BOUT_SECONDS : Math.max(0, boutLeft - 1);
    clearSeconds = boutLeft > 0 ? clearSeconds + Number(found === "clear") : 0;
    return found !== "none" && boutLeft > 0;
  };
}
