// A device numbers its packets, so a number that is skipped shows how many samples were lost, and where.
import { checkLimit } from "../limits.js";
import type { ReadSamples } from "../reader.js";
import { type Run, runsAround } from "../runs.js";
import { blocksOf } from "./blocks.js";

export interface Counting {
  runs: Run[];
  /** The samples after which the counter starts again, or Infinity. */
  period: number;
}

/** A counter with more numbers than 16 bits hold does not wrap: where it falls, another recording begins. */
const MOST_NUMBERS = 1 << 16;
/** A Ganglion without its accelerometer counts 0, 101, 102... */
const GANGLION_SKIPS = 100;
/** The share of its steps that must be the usual one, for a column to be taken for a counter. */
const FEWEST_USUAL = 0.5;

function tally(counts: Map<number, number>, value: number): void {
  if (counts.size < MOST_NUMBERS || counts.has(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
}

const commonest = (counts: Map<number, number>): [value: number, count: number] =>
  [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [NaN, 0]);

/** Calls `visit` wherever the number changes, with the row and the number of rows that the one before had. */
async function visitChanges(
  read: ReadSamples,
  rowCount: number,
  visit: (from: number, to: number, row: number, repeats: number) => void,
): Promise<void> {
  let previous = NaN;
  let since = 0;
  for await (const { first, values } of blocksOf(read, rowCount)) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] === previous || Number.isNaN(values[i])) continue;
      if (!Number.isNaN(previous)) visit(previous, values[i], first + i, first + i - since);
      previous = values[i];
      since = first + i;
    }
  }
}

/** Boards count by ones or twos, give a number to a sample or to a packet of several, and wrap anywhere. */
async function patternOf(read: ReadSamples, rowCount: number) {
  const steps = new Map<number, number>();
  const repeats = new Map<number, number>();
  const tops = new Map<number, number>();
  let changes = 0;
  let least = Infinity;
  let leastAboveZero = Infinity;
  let greatest = -Infinity;
  await visitChanges(read, rowCount, (from, to, _, rows) => {
    changes++;
    tally(to > from ? steps : tops, to > from ? to - from : from);
    tally(repeats, rows);
    least = Math.min(least, from, to);
    greatest = Math.max(greatest, from, to);
    if (to > 0 && to < leastAboveZero) leastAboveZero = to;
  });
  const [step, usual] = commonest(steps);
  if (!Number.isInteger(step) || usual < FEWEST_USUAL * changes) return undefined;
  const skipped = least === 0 && leastAboveZero > GANGLION_SKIPS && greatest <= 2 * GANGLION_SKIPS ? GANGLION_SKIPS : 0;
  const falls = [...tops.values()].reduce((sum, count) => sum + count, 0);
  // Trials of different lengths, each counted from 0, are no wrapping.
  const fromTop = [...tops].reduce(
    (sum, [top, count]) => sum + (greatest - top <= (greatest - least) / 16 ? count : 0),
    0,
  );
  const wraps = greatest - least < MOST_NUMBERS && 2 * fromTop > falls;
  return { step, repeats: commonest(repeats)[0], skipped, cycle: wraps ? greatest - least - skipped + step : Infinity };
}

/** Undefined where the column does not count. */
export async function readCounter(
  source: { name: string },
  read: ReadSamples,
  rowCount: number,
): Promise<Counting | undefined> {
  const pattern = await patternOf(read, rowCount);
  if (!pattern) return undefined;
  const { step, repeats, skipped, cycle } = pattern;
  const placeOf = (number: number): number => (number > 0 ? number - skipped : number);
  const pauses: { stored: number; length: number; from: number }[] = [];
  await visitChanges(read, rowCount, (from, to, row, rows) => {
    const advance = placeOf(to) - placeOf(from) + (to < from ? cycle : 0);
    // Rows without a number count all the same.
    const length = Math.round(advance / step) * repeats - Math.max(rows, repeats);
    const last = pauses.at(-1);
    // One garbled number, after which the count goes on.
    if (last?.stored === row - 1 && to - last.from === 2 * step) pauses.pop();
    else if (length > 0 && length < Infinity) checkLimit(source, "entries", pauses.push({ stored: row, length, from }));
  });
  checkLimit(
    source,
    "missingSamples",
    pauses.reduce((sum, { length }) => sum + length, 0),
  );
  return { runs: runsAround(pauses, rowCount), period: (cycle / step) * repeats };
}
