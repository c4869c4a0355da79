// The guard's verdict on each second, and the doubts that leave depth empty.
import { emitRuns } from "../../engine/runs.js";
import type { Series } from "../../engine/series.js";
import type { Signal, Step } from "../../engine/signal.js";
import { depthFeatures, ENOUGH } from "./features.js";
import { NARROW } from "./layout.js";
import { GUARD, LIKELY_ASLEEP, outputsOf, SURELY_ASLEEP, SURELY_AWAKE } from "./networks.js";
import { BLEND_FROM, heldBsr } from "./suppression.js";
import { builtInWeights } from "./weights.js";

/** The odds are averaged over about 8 s, since the floor is steep. They are capped first, so that no certainty lingers. */
const ODDS_RATE = 0.12;
const GREATEST_ODDS = 6;
/** Suppression that begins within so many seconds of anaesthesia is believed, whatever lies between its stretches. */
const ASLEEP_MEMORY = 120;
/** So is a `bsr` of this percentage, unless it is raw: that of small waking EEG or a flat line can be as high. */
const BELIEVED_FROM = 60;

const DOUBTS = [
  "",
  "Without its higher band, the EEG could be that of waking or of anaesthesia",
  "The EEG looks awake, and yet is in part as small as suppression",
];
const TOO_NARROW = 1;
const TOO_SMALL = 2;

/** The natural log of the odds that the EEG is waking, with or without muscle. Through suppression it stands still. */
export function wakingOdds({ everySecond: signal }: Signal, weights = builtInWeights()): Series {
  const { guard, guardShift } = weights;
  return signal.derive(weights === builtInWeights() ? "waking odds" : "a model's waking odds", 1, () => {
    const { features } = depthFeatures(signal);
    let odds = Number.NaN;
    return (out, count) => {
      outputsOf(GUARD, guard, features, out);
      for (let row = 0; row < count; row++) {
        const latest = Math.max(-GREATEST_ODDS, Math.min(GREATEST_ODDS, out.get(row)));
        odds = Number.isNaN(odds) ? latest : odds + ODDS_RATE * (latest - odds);
        out.set(row, 0, odds + guardShift);
      }
    };
  });
}

/** Above 0 where any number would be a guess. Each such stretch is an event, and the first is warned of. */
export function doubts({ everySecond: signal }: Signal, odds: Series): Series {
  const setUp = (): Step => {
    const { features, evidence } = depthFeatures(signal);
    const bsr = heldBsr(signal);
    let sinceAsleep = Infinity;
    let warned = false;
    return (out, count) => {
      for (let row = 0; row < count; row++) {
        const isSuppressed = bsr.get(row) > BLEND_FROM;
        if (odds.get(row) < LIKELY_ASLEEP) sinceAsleep = 0;
        else if (!isSuppressed) sinceAsleep++;
        let doubt = 0;
        const isBelieved = sinceAsleep <= ASLEEP_MEMORY || (!signal.raw && bsr.get(row) >= BELIEVED_FROM);
        if (isSuppressed) doubt = !isBelieved && odds.get(row) > SURELY_AWAKE ? TOO_SMALL : 0;
        else if (features.get(row, NARROW) === 1 && odds.get(row) > SURELY_ASLEEP && odds.get(row) < SURELY_AWAKE) {
          doubt = TOO_NARROW;
        }
        out.set(row, 0, evidence.get(row) === ENOUGH ? doubt : 0);
        if (warned || out.get(row) === 0) continue;
        warned = true;
        signal.warn("depth-in-doubt", `${DOUBTS[doubt]}, first at ${signal.timeOf(row)} s. There depth is empty.`, row);
      }
    };
  };
  const series = signal.derive("depth doubts", 1, setUp);
  emitRuns(signal, "depth doubts", series, () => "depth in doubt");
  return series;
}
