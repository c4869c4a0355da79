import type { Rows } from "../../../../bindings/rows.js";
import { periodograms } from "../../../../bindings/spectral.js";
import type { Band } from "../../../engine/parameters.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { emptyUnlessClean, windowSum } from "../../../engine/windows.js";
import { densityScale, taper } from "../../../signal/spectral/tapers.js";

const SEGMENT = 2 * RATE;
export const BINS = SEGMENT / 2 + 1;
export const BIN_HZ = RATE / SEGMENT;

/** The latest 2 s at each row. `samples` must keep one row. */
export const segmentsOf = (samples: Rows): Rows => samples.frames(SEGMENT, RATE, RATE);

/** Returns a function that writes each segment's density under a periodic Hann window. */
export function hannEstimate(): (segments: Rows, out: Rows) => Rows {
  const hann = taper("hann", SEGMENT);
  const scale = densityScale(hann, RATE);
  return (segments, out) => periodograms(segments, hann, scale, out);
}

/** A density in µV²/Hz of the latest 2 s, which `estimate` writes for each of the segments; NaN unless both are clean. */
export function segmentDensities(
  signal: Signal,
  key: string,
  estimate: (segments: Rows, out: Rows) => unknown,
  usable = signal.clean,
): Series {
  return signal.everySecond.derive(key, BINS, () => {
    const samples = signal.samples.keep(1);
    usable.keep(1);
    return (out) => {
      estimate(segmentsOf(samples), out);
      emptyUnlessClean(usable, 2, out);
    };
  });
}

/** As `periodogram`, blinks included: for measures that read above them, or that allow for them. */
export function periodogramWithBlinks(signal: Signal): Series {
  return segmentDensities(signal, "periodogram with blinks", hannEstimate(), signal.intact);
}

/** The density of the latest 2 s under a periodic Hann window. */
export function periodogram(signal: Signal): Series {
  const spectra = periodogramWithBlinks(signal);
  if (signal.raw) return spectra;
  return signal.everySecond.derive("periodogram", BINS, () => {
    const clean = signal.clean.keep(1);
    return (out) => emptyUnlessClean(clean, 2, out.copy(spectra));
  });
}

/** Welch's density over the latest `window` seconds. */
export function meanSpectrum(signal: Signal, window: number): Series {
  return windowSum(signal, "periodogram", periodogram(signal), { rows: window - 1, seconds: window, average: true });
}

/** The bins of a band. Its upper end is one of them unless the band is `open`. */
export function binsOf([low, high]: Band, open = false): { first: number; count: number } {
  const first = Math.ceil(low / BIN_HZ);
  return { first, count: (open ? Math.ceil(high / BIN_HZ) : Math.floor(high / BIN_HZ) + 1) - first };
}
