import { rowExtremes } from "../../../../bindings/arrays.js";
import type { Rows } from "../../../../bindings/rows.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";

const PARTS = 8;
const PART = RATE / PARTS;
/** A wandering line is flat where it keeps within this many thresholds, top to bottom, for so many parts. */
const FLAT_SPAN = 1.2;
const FLAT_PARTS = 6;

/** Whether the parts that end with the one at `last` keep within `span`. */
function isFlat(extremes: Rows, last: number, span: number): boolean {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = last; at > last - FLAT_PARTS; at--) {
    if (extremes.get(at, 0) < least) least = extremes.get(at, 0);
    if (extremes.get(at, 1) > greatest) greatest = extremes.get(at, 1);
    if (greatest - least > span) return false;
  }
  return true;
}

/**
 * The samples as the amplitude rule for suppression should see them. Once conditioned, a flat stretch is quiet even
 * where the baseline has wandered off zero, as it does after a burst, and waking EEG is never quiet, however small.
 */
export function quietEnvelope(signal: Signal, threshold: number): Series {
  if (signal.raw) return signal.samples;
  return signal.derive(`quiet envelope ${threshold}`, RATE, () => {
    const samples = signal.samples.keep(1);
    const clean = signal.clean.keep(1);
    return (out, count) => {
      const extremes = rowExtremes(samples.slice(-1).frames(PART)).slice(PARTS);
      const parts = out.copy(samples).frames(PART);
      for (let row = 0; row < count; row++) {
        if (signal.waking.get(row)) {
          out.fillRow(row, Infinity);
          continue;
        }
        for (let part = clean.get(row - 1) ? 0 : FLAT_PARTS - 1; part < PARTS; part++) {
          if (!isFlat(extremes, PARTS * row + part, FLAT_SPAN * threshold)) continue;
          parts.slice(PARTS * row + Math.max(0, part + 1 - FLAT_PARTS), PARTS * row + part + 1).fill(0);
        }
      }
    };
  });
}
