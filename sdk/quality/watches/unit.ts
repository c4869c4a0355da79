// A wrong unit is out by a thousand or more, or by a converter's unknown gain.

import { rowExtremes } from "../../../bindings/arrays.js";
import { LIVE } from "../../engine/resampling.js";
import type { Series } from "../../engine/series.js";
import type { PreparedSignal } from "../../engine/signal.js";

/** The verdict rests on the first so many seconds that hold a signal. */
const SECONDS = 120;
/** In µV: what a second of EEG can span, from the deepest suppression to a child's slow waves. */
const LEAST_SPAN = 0.8;
const GREATEST_SPAN = 800;
/** The shares of the seconds that may lie on the right side of each: flat lead-ins, and a few artefacts. */
const MAY_BE_SMALLER = 0.2;
const MAY_BE_LARGER = 0.1;

/** Warns when nearly every second is too small or too large for EEG in µV. */
export function watchUnit(signal: PreparedSignal, state: Series): void {
  signal.derive("unit watch", 0, () => {
    const spans: number[] = [];
    const conclude = (row: number): void => {
      spans.sort((a, b) => a - b);
      const spanAt = (share: number): number => spans[Math.floor(share * spans.length)];
      const low = spanAt(MAY_BE_SMALLER);
      const typical = spanAt(0.5);
      const high = spanAt(1 - MAY_BE_LARGER);
      if (!(high < LEAST_SPAN || low > GREATEST_SPAN)) return;
      const guess = low > GREATEST_SPAN ? "nV or converter counts" : typical < LEAST_SPAN / 1000 ? "V" : "mV";
      const found = `A second of this signal typically spans ${+typical.toPrecision(2)} µV, and EEG 10 to 300 µV`;
      signal.warn("suspect-unit", `${found}. The samples may be in ${guess}: check their unit.`, row);
    };
    signal.atEnd(() => spans.length < SECONDS && conclude(0));
    return (_, count) => {
      if (spans.length === SECONDS) return;
      const extremes = rowExtremes(signal.unjudged);
      for (let row = 0; row < count && spans.length < SECONDS; row++) {
        if (state.get(row) === LIVE && spans.push(extremes.get(row, 1) - extremes.get(row, 0)) === SECONDS)
          conclude(row);
      }
    };
  });
}
