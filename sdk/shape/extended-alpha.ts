// Pullon 2019, sections 2.2 and 2.3: from EEG to the 7-17 Hz signal whose waves are measured.
import type { Sections } from "../../bindings/filter.js";
import type { Rows } from "../../bindings/rows.js";
import { detrendPair, highpassPair, pairOf, splinePair, splitPair } from "../../bindings/shape.js";
import type { Samples } from "../errors/checks.js";
import { butterworth } from "../signal/filter/butterworth.js";
import { resample } from "../signal/filter/resample.js";
import { whittakerPair } from "./whittaker.js";

/** Shape is measured at this rate, in Hz. The smoother's cut-off of 17 Hz holds at no other. */
export const SHAPE_RATE = 500;
const LAMBDA = 200;
const HIGHPASS = { order: 10, sampleRate: SHAPE_RATE, highpass: 6.5 };
/** As SciPy's sosfiltfilt pads a filter of this order. */
const PAD = 33;

let highpass: Sections | undefined;

/** One or two epochs at 500 Hz, detrended. A spline would fold a faster recording's noise into the band. */
export function preparePair([a, b]: readonly Samples[], sampleRate: number): Rows {
  const lowered = (x: Samples): Samples => resample(x, { from: sampleRate, to: SHAPE_RATE });
  const pair =
    sampleRate > SHAPE_RATE ? pairOf(lowered(a), b && lowered(b)) : splinePair(pairOf(a, b), sampleRate, SHAPE_RATE);
  return detrendPair(pair);
}

/** The extended alpha band of both signals. The pair is overwritten. */
export function extendedAlpha(pair: Rows): [Rows, Rows] {
  highpass ??= butterworth(HIGHPASS);
  highpassPair(pair, highpass, PAD);
  whittakerPair(pair, LAMBDA);
  return splitPair(pair);
}
