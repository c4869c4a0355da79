// Finds, for each row of the first table, the row of a second table that holds at its time.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { firstWhere } from "../../formats/runs.js";
import { sortOrder } from "../statistics/ranks.js";
import { extent, groupRows, insufficient, pick } from "../statistics/samples.js";
import { folded, listed, matchNames } from "./names.js";
import type { Sheet } from "./sheet.js";
import { heldUntil, span, usualStep } from "./timing.js";

export interface JoinOptions {
  /**
   * Seconds by which the second table is late: a row at t takes its value at t + lag. Without a second table in time,
   * it is the state or the concentration that is late.
   */
  lag?: number;
  /** The longest time in seconds for which a sample holds. By default it holds across up to five usual steps. */
  maxGap?: number;
  /** A sample or a marker without a duration lasts until the next, however long that is. */
  untilNext?: boolean;
  /** The second table's times count from each recording's first row in it, as for a monitor's clock times. */
  fromFirstRow?: boolean;
}

/** The rows of one channel of one recording, in order of time, and the rows of the second table that are about it. */
export interface Pairing {
  own: number[];
  other: number[];
  /** What to take from the second table's times to put them on the first one's clock. */
  shift: number;
}

/** Marks a row of a recording that the second table knows, at a time that it does not cover. */
export const UNCOVERED = -2;

export function inOrder(rows: readonly number[], time?: Float64Array): number[] {
  if (!time) return [...rows];
  const timed = rows.filter((row) => !Number.isNaN(time[row]));
  return Array.from(sortOrder(pick(time, timed)), (place) => timed[place]);
}

/** The rows of each channel of each recording. */
export function tracksOf({ recording, channel }: Sheet): number[][] {
  return [...groupRows(recording).values()].flatMap((rows) =>
    [...groupRows(rows.map((row) => channel[row])).values()].map((places) => places.map((place) => rows[place])),
  );
}

function matchRecordings(first: Sheet, second: Sheet, theirs: string[], warnings: Warning[]): Map<string, string> {
  const ours = [...new Set(first.recording)];
  if (ours.length === 1 && theirs.length === 1 && (first.namedByFile || second.namedByFile)) {
    return new Map([[ours[0], theirs[0]]]);
  }
  const matches = matchNames(ours, theirs, second.namedByFile);
  if (matches.size === 0) {
    const both = `${first.name} has ${listed(ours)}, and ${second.name} has ${listed(theirs)}`;
    throw insufficient(`The tables share no recording: ${both}. Name the column that tells them with --recording.`);
  }
  const matched = new Set(matches.values());
  const [unknown, spare] = [ours.filter((name) => !matches.has(name)), theirs.filter((name) => !matched.has(name))];
  if (unknown.length > 0) {
    warnings.push({ code: "unmatched-recording", message: `${second.name} has no rows for ${listed(unknown)}.` });
  }
  if (spare.length > 0) {
    const message = `${second.name} has rows for ${listed(spare)}, which ${first.name} lacks.`;
    warnings.push({ code: "unmatched-recording", message });
  }
  return matches;
}

export function pairRows(first: Sheet, second: Sheet, options: JoinOptions, warnings: Warning[]): Pairing[] {
  if (second.time && !first.time) {
    const message = `${first.name} has no column of times, so ${second.name} cannot be joined to it. Name one with --time-column.`;
    throw new EegDepthError("invalid-argument", message);
  }
  if (second.rowCount === 0) throw insufficient(`${second.name} has no rows.`);
  const theirs = groupRows(second.recording);
  const matches = matchRecordings(first, second, [...theirs.keys()], warnings);
  const untimed = second.time?.filter(Number.isNaN).length;
  if (untimed) warnings.push({ code: "dropped-rows", message: `${second.name}: ${untimed} rows have no time.` });
  return tracksOf(first).flatMap((rows) => {
    const match = matches.get(first.recording[rows[0]]);
    if (match === undefined) return [];
    const all = inOrder(theirs.get(match) ?? [], second.time);
    const channel = folded(first.channel[rows[0]]);
    const origin = options.fromFirstRow && first !== second ? (second.time?.[all[0]] ?? 0) : 0;
    const other = all.filter((row) => !channel || !second.channel[row] || folded(second.channel[row]) === channel);
    return { own: inOrder(rows, first.time), other, shift: origin + (options.lag ?? 0) };
  });
}

/** What the join needs to know of the column that it is for. */
export interface Cells {
  filled: (row: number) => boolean;
  same: (a: number, b: number) => boolean;
  isText: boolean;
  /** Where intervals overlap, these stand over the others. */
  wanted?: (row: number) => boolean;
}

/** Times that were rounded when they were written may miss each other by this much. */
const SLACK = 1e-3;

/** A sample holds from its own time on. */
function holdSamples(times: Float64Array, rows: number[], cells: Cells, options: JoinOptions) {
  const filled = [...rows.keys()].filter((i) => cells.filled(rows[i]));
  // Exports put slow and fast values in one table. A slow one's empty cells are not missing values.
  const isSparse = usualStep(pick(times, filled)) > 1.5 * usualStep(times);
  const kept = isSparse ? filled : [...rows.keys()];
  const starts = pick(times, kept);
  const listsChanges = cells.isText && kept.every((at, i) => i === 0 || !cells.same(rows[at], rows[kept[i - 1]]));
  const isOpen = options.untilNext ?? (listsChanges && options.maxGap === undefined);
  const ends = isOpen ? starts.map((_, i) => starts[i + 1] ?? Infinity) : heldUntil(starts, options.maxGap);
  return kept.map((at, i) => ({ row: rows[at], from: starts[i] - SLACK, to: ends[i] - SLACK }));
}

/** A row of scores is the second that ends at its time, so an interval has its end and not its start. */
function spanIntervals(times: Float64Array, ends: Float64Array, rows: number[], cells: Cells, untilNext: boolean) {
  const nextAfter = (time: number): number => times[firstWhere(times.length, (i) => times[i] > time)] ?? Infinity;
  const spans = rows.map((row, i) => {
    const end = ends[i] > times[i] ? ends[i] : untilNext ? nextAfter(times[i]) : times[i];
    return { row, from: times[i] + SLACK, to: end + SLACK };
  });
  const rank = (row: number): number => Number(cells.wanted?.(row) ?? true);
  return spans.filter(({ row }) => cells.filled(row)).sort((a, b) => rank(a.row) - rank(b.row));
}

/** For each row of `first`, a row of `second`; −1 where it lacks the recording, and UNCOVERED where it lacks the time. */
export function joinRows(
  first: Sheet,
  second: Sheet,
  pairings: readonly Pairing[],
  cells: Cells,
  options: JoinOptions,
  warnings: Warning[],
): Int32Array {
  const joined = new Int32Array(first.rowCount).fill(-1);
  const { time, end } = second;
  if (!time || !first.time) return joinRecordings(joined, second, pairings, cells);
  const instants = time.filter((start, row) => !((end?.[row] ?? NaN) > start)).length;
  const untilNext = options.untilNext ?? instants === time.length;
  if (second.kind === "intervals" && instants > 0 && !untilNext) {
    const message = `${second.name}: ${instants} rows have no duration, and label nothing. With --until-next each lasts until the next.`;
    warnings.push({ code: "empty-intervals", message });
  }
  const apart = new Map<string, string>();
  let [conflicts, hits] = [0, 0];
  for (const { own, other, shift } of pairings) {
    const ownTimes = pick(first.time, own);
    const [times, ends] = [time, end ?? time].map((values) => pick(values, other).map((value) => value - shift));
    const spans =
      second.kind === "intervals"
        ? spanIntervals(times, ends, other, cells, untilNext)
        : holdSamples(times, other, cells, options);
    for (const row of own) joined[row] = UNCOVERED;
    const before = hits;
    for (const { row, from, to } of spans) {
      for (let i = firstWhere(own.length, (at) => ownTimes[at] >= from); ownTimes[i] < to; i++, hits++) {
        const earlier = joined[own[i]];
        if (earlier >= 0 && !cells.same(earlier, row) && (cells.wanted?.(earlier) ?? true)) conflicts++;
        joined[own[i]] = row;
      }
    }
    if (second.kind === "samples") {
      conflicts += other.filter((row, i) => times[i] === times[i - 1] && differ(cells, row, other[i - 1])).length;
    }
    if (hits === before && spans.some(({ from, to }) => to > from)) {
      apart.set(first.recording[own[0]], `${span(ownTimes)} against ${span([...extent(times), ...extent(ends)])}`);
    }
  }
  if (conflicts > 0) {
    const message = `${second.name} gives two values at once, ${conflicts} times. The one that starts later is taken.`;
    warnings.push({ code: "overlapping-rows", message });
  }
  if (apart.size > 0) {
    const advice = second.isClock && !first.isClock ? "--from-first-row" : "--lag, --time-unit or --from-first-row";
    const where = listed(
      Array.from(apart, ([recording, spans]) => `${recording} (${spans})`),
      3,
    );
    const message = `${first.name} and ${second.name} do not overlap in time in ${where}. If their clocks differ, see ${advice}.`;
    if (hits === 0) throw insufficient(message);
    warnings.push({ code: "no-overlap", message });
  }
  return joined;
}

const differ = ({ filled, same }: Cells, a: number, b: number): boolean => filled(a) && filled(b) && !same(a, b);

function joinRecordings(joined: Int32Array, second: Sheet, pairings: readonly Pairing[], cells: Cells): Int32Array {
  for (const { own, other } of pairings) {
    const [match = -1, ...more] = other.filter(cells.filled);
    if (more.some((row) => differ(cells, match, row))) {
      const message = `${second.name} has several values for ${second.recording[match]}, but no column of times. Name one with --time-column.`;
      throw new EegDepthError("ambiguous", message);
    }
    for (const row of own) joined[row] = match;
  }
  return joined;
}
