import { CONSTANT, GAP } from "../../engine/resampling.js";
import type { Series } from "../../engine/series.js";
import type { Stages } from "../../engine/signal.js";

/** In seconds. A monitor's check of its electrodes holds the line still for about 12. */
const LONGEST_CHECK = 30;

/** Warns of the first gap, and of the first flat line that is no routine check or that raw scores will count. */
export function watchState(stages: Stages, state: Series): void {
  stages.derive("state watch", 0, () => {
    let hadGap = false;
    let hadFlat = false;
    let flatSeconds = 0;
    const warnOfFlat = (row: number, what: string): void => {
      const effect = stages.raw ? "Raw scores can count that as suppression." : "Such seconds are left out.";
      stages.warn(
        "flat-line",
        `The signal ${what}, first at ${stages.timeOf(row + 1 - flatSeconds)} s. ${effect}`,
        row,
      );
      hadFlat = true;
    };
    stages.atEnd(() => 2 * flatSeconds > stages.elapsed && warnOfFlat(-1, "is a flat line"));
    return (_, count) => {
      for (let row = 0; row < count; row++) {
        if (state.get(row) === GAP && !hadGap) {
          const found = `Samples are missing, NaN or infinite, first at ${stages.timeOf(row)} s`;
          stages.warn("missing-samples", `${found}. Seconds that hold any are left out.`, row);
          hadGap = true;
        }
        flatSeconds = state.get(row) === CONSTANT ? flatSeconds + 1 : 0;
        if (hadFlat || flatSeconds === 0) continue;
        if (stages.raw) warnOfFlat(row, "stands still, as it does in an electrode check or on a dead line");
        else if (flatSeconds > LONGEST_CHECK) warnOfFlat(row, `is a flat line for over ${LONGEST_CHECK} s`);
      }
    };
  });
}
