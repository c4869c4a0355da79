// A wrong unit is out by a thousand or more, or by a converter's unknown gain.

import { allocate, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { LIVE } from "../../engine/resampling.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";

/** The verdict rests on the first so many seconds that hold a signal. */
const SECONDS = 120;
/** In µV: what a second of EEG can span, from the deepest suppression to a child's slow waves. */
const [LEAST_SPAN, GREATEST_SPAN] = [0.8, 800];

/** Warns when nearly every second is too small or too large for EEG in µV. */
export function watchUnit(signal: Signal, samples: Series, state: Series): void {
  signal.derive("unit watch", 0, () => {
    const spans: number[] = [];
    const conclude = (row: number): void => {
      spans.sort((a, b) => a - b);
      const [low, typical, high] = [0.2, 0.5, 0.9].map((share) => spans[Math.floor(share * spans.length)]);
      if (!(high < LEAST_SPAN || low > GREATEST_SPAN)) return;
      const guess = low > GREATEST_SPAN ? "nV or converter counts" : typical < LEAST_SPAN / 1000 ? "V" : "mV";
      const found = `A second of this signal typically spans ${+typical.toPrecision(2)} µV, and EEG 10 to 300 µV`;
      signal.warn("suspect-unit", `${found}. The samples may be in ${guess}: check their unit.`, row);
    };
    signal.atEnd(() => spans.length < SECONDS && conclude(0));
    return (_, count) => {
      if (spans.length === SECONDS) return;
      const extremes = allocate(16 * count);
      kernels().rowExtremes(samples.load(), count, samples.width, samples.width, extremes);
      for (let row = 0, at = extremes / 8; row < count && spans.length < SECONDS; row++, at += 2) {
        if (state.get(row) === LIVE && spans.push(heap()[at + 1] - heap()[at]) === SECONDS) conclude(row);
      }
    };
  });
}
