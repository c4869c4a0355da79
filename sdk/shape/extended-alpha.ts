// Pullon 2019, sections 2.2 and 2.3: from EEG to the 7-17 Hz signal whose waves are measured.
import { copyIn, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { Samples } from "../errors/checks.js";
import { butterworth } from "../signal/filter/butterworth.js";
import { resample } from "../signal/filter/resample.js";
import { loadPair, type Pair, type Span, splitPair } from "./pair.js";
import { splinePair } from "./spline.js";
import { whittakerPair } from "./whittaker.js";

/** Shape is measured at this rate, in Hz. The smoother's cut-off of 17 Hz holds at no other. */
export const SHAPE_RATE = 500;
const LAMBDA = 200;
const HIGHPASS = { order: 10, sampleRate: SHAPE_RATE, highpass: 6.5 };
/** As SciPy's sosfiltfilt pads a filter of this order. */
const PAD = 33;

let highpass: { sections: Float64Array; gain: number } | undefined;

function designHighpass(): { sections: Float64Array; gain: number } {
  const rows = butterworth(HIGHPASS);
  return {
    sections: Float64Array.from(rows.flatMap(([, , , , a1, a2]) => [a1, a1, a2, a2, 0, 0, 0, 0])),
    gain: rows.reduce((product, [b0]) => product * b0, 1),
  };
}

/** One or two epochs at 500 Hz, detrended. A spline would fold a faster recording's noise into the band. */
export function preparePair([a, b]: readonly Samples[], sampleRate: number): Pair {
  const lowered = (x: Samples): Samples => resample(x, { from: sampleRate, to: SHAPE_RATE });
  const pair =
    sampleRate > SHAPE_RATE
      ? loadPair(lowered(a), b && lowered(b))
      : splinePair(loadPair(a, b), sampleRate, SHAPE_RATE);
  kernels().detrendPair(pair.address, pair.length);
  return pair;
}

/** The extended alpha band of both signals. The pair is overwritten. */
export function extendedAlpha(pair: Pair): [Span, Span] {
  highpass ??= designHighpass();
  const { sections, gain } = highpass;
  withScratch(() => kernels().highpassPair(pair.address, pair.length, PAD, copyIn(sections), HIGHPASS.order / 2, gain));
  whittakerPair(pair, LAMBDA);
  return splitPair(pair);
}
