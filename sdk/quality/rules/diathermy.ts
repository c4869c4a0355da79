// Diathermy, muscle and spikes all raise fast power. Spikes are brief, and have less of it than of middle power. Muscle
// is steady, and leaves the slow band alone. Diathermy is ragged or overwhelming, and comes in bouts: a doubtful second
// is rejected only within a bout, which a clear one must have opened.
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
/** Fast power over the background's: that of a burst, and of a loud one. */
const BURST_RISE = 5;
const LOUD_RISE = 20;
/** Fast over middle power: EEG stays under the first, and muscle passes the second in what it adds. */
const BROADBAND = 0.1;
const MUSCLE_TILT = 0.6;
/** Two powers within this factor make a flat spectrum, and a band that grows by as much is reached by the noise. */
const FLAT = 2;
/** The EEG's own middle power varies up to this factor from second to second, and its span up to the next. */
const OWN_MIDDLE = 1.5;
const OWN_SPAN = 2.5;
/** Steady noise changes by less than this factor in a second. A flood lasts until it has fallen by the next. */
const STEADY_CHANGE = 4;
const FLOOD_FALL = 3;
/** The seconds of steady noise that pass for muscle, and those that it takes to outlast a cut. */
const MUSCLE_SECONDS = 2;
const LONGEST_CUT = 10;
/** An amplifier that recovers swings over so many background spans, and over this share of its own. */
const RECOVERY_SPANS = 1.5;
const RECOVERY_SHARE = 0.5;
/** In µV. A brief wave that spans no more is as likely a spike as a cut. */
const SPIKE_SPAN = 300;

const isBroadband = ({ fast, middle }: Activity): boolean => fast > BROADBAND * middle;

function overwhelms({ fast, slow }: Activity, background: Background): boolean {
  if (fast > BEYOND_MUSCLE || (fast > BEYOND_AROUSAL && background.known && !background.waking)) return true;
  const reachesSlowBand = fast < FLAT * slow && slow > FLAT * background.slow;
  const isLoud = fast > Math.max(LOUD, LOUD_RISE * background.fast);
  return reachesSlowBand && isLoud && (background.known || fast > BEYOND_AROUSAL);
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
    const { fast, middle, even, dense, span, swing } = second;
    const isCertain = clearSeconds >= CERTAIN;
    const burst = fast > Math.max(LEAST_BURST, BURST_RISE * background.fast) && isBroadband(second);
    const isSteady = even && fast < STEADY_CHANGE * lastFast && fast > lastFast / STEADY_CHANGE;
    steadySeconds = burst && isSteady ? steadySeconds + 1 : 0;
    lastFast = fast;
    if (isBroadband(second) && overwhelms(second, background)) flood = fast;
    else if (!(burst && fast > flood / FLOOD_FALL)) flood = Infinity;
    if (flood < Infinity) return "clear";
    // Between cuts the amplifier recovers in large swings, which have no fast power to tell them by.
    if (isCertain && swing > Math.max(RECOVERY_SPANS * background.span, RECOVERY_SHARE * span)) return "doubtful";
    if (!burst || background.waking || !background.known) return "none";
    if (!dense && FLAT * fast < middle && span < SPIKE_SPAN && !isCertain) return "none";
    const risesLikeMuscle = fast > MUSCLE_TILT * (middle - OWN_MIDDLE * background.middle);
    if (steadySeconds >= (risesLikeMuscle && !isCertain ? MUSCLE_SECONDS : LONGEST_CUT)) return "none";
    if (dense && (!risesLikeMuscle || span > OWN_SPAN * background.span)) return "clear";
    return !even && fast > (dense ? middle / FLAT : middle) && fast < FLAT * middle ? "clear" : "doubtful";
  }

  return (second: Activity): boolean => {
    const found = evidence(second);
    boutLeft = found === "clear" ? BOUT_SECONDS : Math.max(0, boutLeft - 1);
    clearSeconds = boutLeft > 0 ? clearSeconds + Number(found === "clear") : 0;
    return found !== "none" && boutLeft > 0;
  };
}
