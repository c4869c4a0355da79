import type { Series } from "./series.js";
import type { Stages } from "./signal.js";

/** Reports each run of seconds with the same value above 0 in `series` as an event. `key` names the series. */
export function emitRuns(signal: Stages, key: string, series: Series, kindOf: (value: number) => string): void {
  signal.derive(`runs of ${key}`, 0, () => {
    series.keep(0);
    let current = 0;
    let onset = 0;
    const change = (row: number, value: number): void => {
      const now = signal.elapsed + row;
      if (current > 0) signal.emit(row, { onset, duration: now - onset, kind: kindOf(current) });
      current = value;
      onset = now;
    };
    signal.atEnd(() => change(0, 0));
    return (_, count) => {
      for (let row = 0; row < count; row++) {
        const value = series.get(row) || 0;
        if (value !== current) change(row, value);
      }
    };
  });
}
