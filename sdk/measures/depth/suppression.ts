// What depth takes from the suppression ratio.
import { eachRow } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { bsr } from "../suppression/bsr.js";
import { quietEnvelope } from "../suppression/stages/quiet-envelope.js";
import { suppressionRatios } from "../suppression/stages/ratio.js";

/** The `bsr` in percent between which the published relation takes over from the spectrum. */
export const BLEND_FROM = 10;
const BLEND_TO = 40;
/** In percent of a segment. The spectrum of a suppression is the amplifier's, so features stand still through it. */
export const MOST_SUPPRESSED = 40;

/** The percentage of the latest 2 s that is suppressed. */
export function latestSuppression({ everySecond: signal }: Signal): Series {
  const { detector, ...rule } = signal.parameters(bsr);
  // As a rule this is the stage of bsr itself.
  const own = detector === "amplitude" && rule.window > 1 ? { ...rule, kind: "suppression" } : { ...rule, window: 2 };
  return suppressionRatios(signal, "samples", quietEnvelope(signal, rule.threshold), own).latest;
}

/** Through a bout of diathermy, `bsr` runs out of clean seconds sooner than the features do, and its last value stands. */
export function heldBsr({ everySecond: signal }: Signal): Series {
  const ratio = signal.measure(bsr);
  let last = 0;
  return eachRow(signal, "held bsr", (row) => {
    if (signal.raw || !Number.isNaN(ratio.get(row))) last = ratio.get(row);
    return last;
  });
}

/** In deep suppression the monitor reads 50 − BSR/2 (Bruhn 2000), which too few of the fitted seconds could teach. */
export function withSuppression(index: number, bsr: number): number {
  const suppressed = 50 - bsr / 2;
  if (bsr >= BLEND_TO) return suppressed;
  const share = bsr > BLEND_FROM ? (bsr - BLEND_FROM) / (BLEND_TO - BLEND_FROM) : 0;
  return (1 - share) * Math.max(0, Math.min(100, index)) + share * suppressed;
}
