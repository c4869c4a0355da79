import { allocate, heap } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { allClean, eachRow, windowRange, windowSum } from "../../../engine/windows.js";
import { invalid } from "../../../errors/checks.js";
import { entropyFrom, factorial, TIE_RULES } from "../../../signal/entropy/permutation-entropy.js";

export interface MotifRule {
  order: number;
  delay: number;
  tieRule: (typeof TIE_RULES)[number];
  tieThreshold: number;
  /** If above 0, the threshold is this many standard deviations of all the clean samples so far. */
  tieFactor: number;
}

/** The standard deviation of all the clean samples up to each second, by Welford's update. */
function deviationSoFar(signal: Signal): Series {
  let [n, mean, squares] = [0, 0, 0];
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
function motifCounts(signal: Signal, key: string, rule: MotifRule, crossing: boolean): Series {
  const { order, delay, tieThreshold, tieFactor } = rule;
  const span = (order - 1) * delay;
  if (span >= RATE) throw invalid("(order - 1) × delay", `below ${RATE}`, span);
  const classes = factorial(order);
  const ties = TIE_RULES.indexOf(rule.tieRule);
  return signal.derive(key, classes + 1, () => {
    const samples = signal.samples.keep(1);
    const clean = signal.clean.keep(1);
    const deviation = tieFactor > 0 ? deviationSoFar(signal) : undefined;
    const [lead, patterns] = crossing ? [span, span] : [0, RATE - span];
    return (out, count) => {
      const counts = allocate(8 * count * out.width);
      const first = samples.load(1) - 8 * lead;
      const countRows = (row: number, rows: number, tie: number): void => {
        const [from, to] = [first + 8 * RATE * row, counts + 8 * out.width * row];
        kernels().countMotifs(from, rows, RATE, patterns, 0, order, delay, ties, tie, classes, to);
      };
      if (deviation) for (let row = 0; row < count; row++) countRows(row, 1, tieFactor * deviation.get(row));
      else countRows(0, count, tieThreshold);
      out.store(counts);
      for (let row = 0; row < count; row++) if (!allClean(clean, row, crossing ? 2 : 1)) out.fillRow(row, Number.NaN);
    };
  });
}

/** The entropy in nats of the ordinal patterns in each window. Each second's patterns are counted once. */
export function motifEntropy(signal: Signal, rule: MotifRule, window: number): Series {
  const key = `motifs ${rule.order} ${rule.delay} ${rule.tieRule} ${rule.tieThreshold} ${rule.tieFactor}`;
  return signal.derive(`entropy of ${key} ${window}`, 1, () => {
    const [within, across] = [false, true].map((crossing) => {
      const counts = motifCounts(signal, `${key} ${crossing}`, rule, crossing);
      return windowSum(signal, `${key} ${crossing}`, counts, { rows: crossing ? window - 1 : window, least: 0 });
    });
    const range = windowRange(signal, window);
    return (out, count) => {
      const terms = allocate(24 * count);
      const counts = within.load();
      const memory = heap();
      const more = across.rows();
      for (let i = 0; i < more.length; i++) memory[counts / 8 + i] += more[i];
      kernels().entropyTerms(counts, count, within.width, within.width, 0, terms);
      for (let row = 0, at = terms / 8; row < count; row++, at += 3) {
        out.set(row, 0, Number.isNaN(range.get(row)) ? Number.NaN : entropyFrom(memory[at], memory[at + 1]));
      }
    };
  });
}
