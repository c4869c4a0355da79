import { markQuiet } from "../../../../bindings/quality.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { leastClean } from "../../../engine/windows.js";

export interface SuppressionRule {
  /** A sample is quiet within ± this. */
  threshold: number;
  /** A quiet run counts once it is longer than so many seconds, at least 0.25. */
  duration: number;
  window: number;
  /** Report the runs as events of this kind. */
  kind?: string;
}

const WORD = 32;
const WORDS = RATE / WORD;

/**
 * The percentage of the window's clean time, or of all so far, that `envelope` (128 values a second, named by `key`)
 * spends in long quiet runs. A run counts from its first sample as soon as it is long enough, and never before.
 */
export function suppressionRatio(signal: Signal, key: string, envelope: Series, rule: SuppressionRule): Series {
  const { threshold, duration, window, kind } = rule;
  return signal.derive(`suppression of ${key} ${threshold} ${duration} ${window} ${kind}`, 1, () => {
    const clean = signal.clean.keep(window);
    // Suppressed samples in each of the window's seconds. The totals are whole numbers, so they cannot drift.
    const ring = new Int32Array(window);
    let suppressed = 0;
    let cleanSeconds = 0;
    // Sample numbers: where the present quiet run began, and how far it has been counted.
    let runStart = 0;
    let counted = 0;

    const countUpTo = (end: number, second: number): boolean => {
      if (end - runStart <= duration * RATE) return false;
      for (let from = Math.max(runStart, counted, (second - window + 1) * RATE); from < end; from = counted) {
        const holder = Math.floor(from / RATE);
        counted = Math.min(end, (holder + 1) * RATE);
        ring[holder % window] += counted - from;
        suppressed += counted - from;
      }
      return true;
    };
    const closeRun = (end: number, row: number): void => {
      if (countUpTo(end, signal.elapsed + row) && kind) {
        signal.emit(row, { onset: runStart / RATE, duration: (end - runStart) / RATE, kind });
      }
    };
    signal.atEnd(() => closeRun(signal.elapsed * RATE, 0));

    return (out, count) => {
      const quiet = markQuiet(envelope, threshold);
      for (let row = 0; row < count; row++) {
        const second = signal.elapsed + row;
        suppressed -= ring[second % window];
        ring[second % window] = 0;
        cleanSeconds += clean.get(row) - clean.get(row - window);
        // A run inside one word is too short to count, so only a word's first and last loud samples matter.
        for (let word = 0; word < WORDS; word++) {
          const loud = clean.get(row) ? ~quiet[WORDS * row + word] : -1;
          if (loud === 0) continue;
          const first = second * RATE + word * WORD;
          closeRun(first + WORD - 1 - Math.clz32(loud & -loud), row);
          runStart = first + WORD - Math.clz32(loud);
        }
        countUpTo((second + 1) * RATE, second);
        const enough = cleanSeconds >= leastClean(signal, Math.min(window, second + 1));
        out.set(row, 0, enough ? (100 * suppressed) / (RATE * cleanSeconds) : Number.NaN);
      }
    };
  });
}
