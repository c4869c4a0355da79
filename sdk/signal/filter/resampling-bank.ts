import { type ResamplingBank, resamplingWeights } from "../../../bindings/filter.js";
import { recent } from "../../../bindings/recent.js";
import { checkNumber } from "../../errors/checks.js";

const STOP_BAND_DB = 90;
/** The top of the EEG band, which stays intact at any rate that leaves room for it. */
const EEG_EDGE_HZ = 47;

const banks = /* @__PURE__ */ new Map<string, ResamplingBank>();

/** The highest frequency that passes unchanged when `rate` is the lower of the two rates. */
const passBandEdge = (rate: number): number => Math.min(0.4775 * rate, Math.max(EEG_EDGE_HZ, 0.425 * rate));

function design(from: number, to: number): ResamplingBank {
  const ratio = checkNumber("The ratio of the two rates", from / to, 1e-4, 1e4);
  const lower = Math.min(from, to);
  const transition = (lower - 2 * passBandEdge(lower)) / from;
  // Kaiser's estimates of the length and the shape.
  const taps = 8 * Math.ceil((STOP_BAND_DB - 8) / (14.36 * transition) / 8);
  const beta = 0.1102 * (STOP_BAND_DB - 8.7);
  return { ratio, taps, weights: resamplingWeights(ratio, taps, lower / 2 / from, beta) };
}

export function resamplingBank(from: number, to: number): ResamplingBank {
  return recent(banks, `${from} ${to}`, () => design(from, to));
}
