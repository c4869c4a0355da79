import { addRows } from "../../../bindings/arrays.js";
import { newRows, type Rows, withScratch } from "../../../bindings/rows.js";
import { binsOf, type Fft, periodograms } from "../../../bindings/spectral.js";
import { densityScale } from "./tapers.js";

/** The one-sided density of each segment: the mean over the tapers. */
export function taperedDensities(
  segments: Rows,
  tapers: readonly Float64Array[],
  sampleRate: number,
  out = newRows(segments.count, binsOf(segments.width)),
  fft?: Fft,
): Rows {
  for (const [index, taper] of tapers.entries()) {
    const scale = densityScale(taper, sampleRate) / tapers.length;
    if (index === 0) periodograms(segments, taper, scale, out, fft);
    else withScratch(() => addRows(periodograms(segments, taper, scale, undefined, fft), out));
  }
  return out;
}
