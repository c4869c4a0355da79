import { addRows, scaleRows } from "../../../../bindings/arrays.js";
import { countMotifs, entropiesOf, entropyTerms, factorial, type MotifRule } from "../../../../bindings/entropy.js";
import { newRows } from "../../../../bindings/rows.js";
import { askedFor, eachRow, emptyWith } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { emptyUnlessClean, windowRange, windowSum } from "../../../engine/windows.js";
import { invalid } from "../../../errors/checks.js";

export interface ScoredMotifRule extends MotifRule {
  /** If above 0, the threshold is this many standard deviations of all the clean samples so far. */
  tieFactor: number;
}

/** The standard deviation of all the clean samples up to each second, by Welford's update. */
function deviationSoFar(signal: Signal): Series {
  let n = 0;
  let mean = 0;
  let squares = 0;
  return eachRow(signal, "deviation so far", (row) => {
    for (let i = 0; i < RATE * signal.clean.get(row); i++) {
      const step = signal.samples.get(row, i) - mean;
      mean += step / ++n;
      squares += (step * step * (n - 1)) / n;
    }
    return Math.sqrt(squares / n);
  });
}

/** Counts of the patterns that lie within each second, or of those that cross into it from the one before. */
function motifCounts(signal: Signal, key: string, rule: ScoredMotifRule, crossing: boolean): Series {
  const { order, delay, tieFactor } = rule;
  const span = (order - 1) * delay;
  if (span >= RATE) throw invalid("(order - 1) × delay", `below ${RATE}`, span);
  return signal.derive(key, factorial(order) + 1, () => {
    const samples = signal.samples.keep(1);
    const clean = signal.clean.keep(1);
    const deviation = tieFactor > 0 ? deviationSoFar(signal) : undefined;
    return (out, count) => {
      const stretches = crossing ? samples.frames(2 * span, RATE, span) : samples;
      if (!deviation) countMotifs(stretches, rule, out);
      for (let row = 0; deviation && row < count; row++) {
        countMotifs(stretches.row(row), { ...rule, tieThreshold: tieFactor * deviation.get(row) }, out.row(row));
      }
      emptyUnlessClean(clean, crossing ? 2 : 1, out);
    };
  });
}

/** The entropy in nats of the ordinal patterns in each window. Each second's patterns are counted once. */
export function motifEntropy(signal: Signal, rule: ScoredMotifRule, window: number): Series {
  const key = `motifs ${rule.order} ${rule.delay} ${rule.tieRule} ${rule.tieThreshold} ${rule.tieFactor}`;
  return signal.derive(`entropy of ${key} ${window}`, 1, () => {
    const [within, across] = [false, true].map((crossing) => {
      const counts = motifCounts(signal.everySecond, `${key} ${crossing}`, rule, crossing);
      return windowSum(signal, `${key} ${crossing}`, counts, { rows: crossing ? window - 1 : window, least: 0 });
    });
    const range = windowRange(signal, window);
    return (out) => {
      const inside = askedFor(signal, within);
      const counts = addRows(askedFor(signal, across), scaleRows(inside, 1, newRows(inside.count, inside.width)));
      emptyWith(askedFor(signal, range), entropiesOf(entropyTerms(counts), 1, askedFor(signal, out)));
    };
  });
}
