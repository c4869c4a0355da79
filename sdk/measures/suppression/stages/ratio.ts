import { markQuiet } from "../../../../bindings/quality.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { leastClean } from "../../../engine/windows.js";
import { LONGEST_LEAD_IN, type Quiet } from "./quiet-envelope.js";
import { DOUBTFUL, LEAD_IN, SUPPRESSION, WAKING } from "./quiet-kind.js";

export interface SuppressionRule {
  /** A sample is quiet within ± this. */
  threshold: number;
  /** A quiet run counts once it is longer than so many seconds, at least 0.25. */
  duration: number;
  window: number;
  /** Report the runs as events of this kind. */
  kind?: string;
  /** Count all of a run in the second in which it proves long enough, so that a short window loses none of it. */
  asFound?: boolean;
}

const WORD = 32;
const WORDS = RATE / WORD;
/** In seconds. Nobody wakes so soon after suppression: a recording that does so began before its electrodes were on. */
const EARLY_WAKING = 90;
/** Small continuous EEG has lulls. So many seconds after the last suppression, a run must last so many durations. */
const LONE_AFTER = 10;
const LONE_DURATIONS = 1.6;

const DOUBT = "The EEG is so small that it cannot be told from suppression, and bsr is empty there";

/**
 * The percentage of the window's clean time, or of all so far, that the envelope (named by `key`)
 * spends in long quiet runs. A run counts from its first sample as soon as it is long enough, and never before.
 */
export function suppressionRatio(signal: Signal, key: string, quiet: Quiet, rule: SuppressionRule): Series {
  return suppressionRatios(signal, key, quiet, rule).ratio;
}

/** That `ratio`, and the same of the `latest` two seconds, which a window of two or more also gives. */
export function suppressionRatios(
  signal: Signal,
  key: string,
  quiet: Quiet,
  rule: SuppressionRule,
): { ratio: Series; latest: Series } {
  const { threshold, duration, window, kind, asFound } = rule;
  const { series, kinds } = quiet;
  const name = `suppression of ${key} ${threshold} ${duration} ${window} ${kind} ${asFound}`;
  const latest = signal.derive(`latest ${name}`, 1, () => (out) => out.fill(Number.NaN));
  const ratio = signal.derive(name, 1, () => {
    // Suppressed samples in each of the window's seconds. The totals are whole numbers, so they cannot drift.
    const ring = new Int32Array(window);
    const judged = new Uint8Array(window);
    let suppressed = 0;
    let judgedSeconds = 0;
    let firstSecond = 0;
    let hasWoken = false;
    let hasWarned = !kind;
    // Sample numbers: where the present quiet run began, and how far it has been counted.
    let runStart = 0;
    let counted = 0;
    let lastEnd = -Infinity;

    const countUpTo = (end: number, second: number): boolean => {
      const isLone = kinds && runStart - lastEnd > LONE_AFTER * RATE;
      if (end - runStart <= (isLone ? LONE_DURATIONS : 1) * duration * RATE) return false;
      lastEnd = end;
      if (asFound) {
        ring[second % window] += end - Math.max(runStart, counted);
        suppressed += end - Math.max(runStart, counted);
        counted = end;
      }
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

    const restart = (second: number): void => {
      ring.fill(0);
      judged.fill(0);
      suppressed = judgedSeconds = 0;
      firstSecond = second;
      runStart = second * RATE;
    };

    return (out, count) => {
      const marks = markQuiet(series, threshold);
      for (let row = 0; row < count; row++) {
        const second = signal.elapsed + row;
        const quietKind = kinds?.get(row) ?? SUPPRESSION;
        if (quietKind === LEAD_IN) {
          restart(second + 1);
          out.set(row, 0, Number.NaN);
          continue;
        }
        if (second < EARLY_WAKING && !hasWoken && quietKind === WAKING) {
          hasWoken = true;
          restart(second);
        }
        const slot = second % window;
        const isJudged = quietKind === DOUBTFUL ? 0 : signal.intact.get(row);
        suppressed -= ring[slot];
        ring[slot] = 0;
        judgedSeconds += isJudged - judged[slot];
        judged[slot] = isJudged;
        // A run inside one word is too short to count, so only a word's first and last loud samples matter.
        for (let word = 0; word < WORDS; word++) {
          const loud = isJudged && quietKind === SUPPRESSION ? ~marks[WORDS * row + word] : -1;
          if (loud === 0) continue;
          const first = second * RATE + word * WORD;
          if (first + WORD - runStart > duration * RATE) closeRun(first + WORD - 1 - Math.clz32(loud & -loud), row);
          runStart = first + WORD - Math.clz32(loud);
        }
        countUpTo((second + 1) * RATE, second);
        const seconds = second + 1 - firstSecond;
        const enough = judgedSeconds >= leastClean(signal, Math.min(window, seconds));
        out.set(row, 0, enough ? (100 * suppressed) / (RATE * judgedSeconds) : Number.NaN);
        const before = (second + window - 1) % window;
        const latestSeconds = isJudged + judged[before];
        if (latestSeconds >= leastClean(signal, Math.min(2, seconds))) {
          latest.set(row, 0, (100 * (ring[slot] + ring[before])) / (RATE * latestSeconds));
        }
        if (!(enough || hasWarned) && quietKind === DOUBTFUL && second >= LONGEST_LEAD_IN) {
          hasWarned = true;
          signal.warn("low-voltage", `${DOUBT}, first at ${signal.timeOf(row)} s.`, row);
        }
      }
    };
  });
  return { ratio, latest };
}
