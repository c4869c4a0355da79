import { allocate, heap } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";

const PARTS = 8;
const PART = RATE / PARTS;
/** A wandering line is flat where it keeps within this many thresholds, top to bottom, for so many parts. */
const FLAT_SPAN = 1.2;
const FLAT_PARTS = 6;

/** Whether the parts that end with the pair of extremes at `last` keep within `span`. */
function isFlat(extremes: Float64Array, last: number, span: number): boolean {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = last; at > last - 2 * FLAT_PARTS; at -= 2) {
    if (extremes[at] < least) least = extremes[at];
    if (extremes[at + 1] > greatest) greatest = extremes[at + 1];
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
      const address = allocate(16 * PARTS * (count + 1));
      kernels().rowExtremes(samples.load(1) - 8 * RATE, PARTS * (count + 1), PART, PART, address);
      const extremes = heap();
      out.rows().set(samples.rows());
      for (let row = 0; row < count; row++) {
        if (signal.waking.get(row)) {
          out.fillRow(row, Infinity);
          continue;
        }
        const first = out.start + row * RATE;
        for (let part = clean.get(row - 1) ? 0 : FLAT_PARTS - 1; part < PARTS; part++) {
          if (!isFlat(extremes, (address >> 3) + 2 * (PARTS * (row + 1) + part), FLAT_SPAN * threshold)) continue;
          out.data.fill(0, first + PART * Math.max(0, part + 1 - FLAT_PARTS), first + PART * (part + 1));
        }
      }
    };
  });
}
