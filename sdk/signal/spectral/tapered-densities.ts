import { addRows } from "../../../bindings/arrays.js";
import { newRows, type Rows, withScratch } from "../../../bindings/rows.js";
import { periodograms } from "../../../bindings/spectral.js";
import { densityScale } from "./tapers.js";

/** The one-sided density of each segment: the mean over the tapers. */
export function taperedDensities(
  segments: Rows,
  tapers: readonly Float64Array[],
  sampleRate: number,
  out = newRows(segments.count, Math.floor(segments.width / 2) + 1),
): Rows {
  out.fill(0);
  for (const taper of tapers) {
    withScratch(() => addRows(periodograms(segments, taper, densityScale(taper, sampleRate) / tapers.length), out));
  }
  return out;
}
