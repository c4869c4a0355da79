// Finds, for each row of the first table, the row of a second table that holds at its time.
import { firstWhere } from "../../formats/runs.js";
import { extent, pick } from "../statistics/samples.js";
import type { Rows } from "../tables/labels.js";
import type { TableColumn } from "../tables/table.js";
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

/** Marks a row of a recording that the second table knows, at a time that it does not cover. */
export const UNCOVERED = -2;

/** Times that were rounded when they were written may miss each other by this much. */
export const SLACK = 1e-3;

/** The rows of a second table that are about one channel of one recording, in order of time and on its clock. */
export interface Course {
  rows: Rows;
  time: Float64Array;
  /** Of intervals. Those without a length end where they start. */
  end?: Float64Array;
}

/** What the join needs to know of the column that it is for. */
export interface Cells {
  filled: (row: number) => boolean;
  same: (a: number, b: number) => boolean;
  isText: boolean;
  /** Where intervals overlap, these stand over the others. */
  wanted?: (row: number) => boolean;
}

export function cellsOf(column: TableColumn, wanted?: (text: string) => boolean): Cells {
  if (column.numeric) {
    const values = column.numbers();
    return {
      filled: (row) => !Number.isNaN(values[row]),
      same: (a, b) => values[a] === values[b],
      isText: false,
      wanted: wanted && ((row) => wanted(String(values[row]))),
    };
  }
  const { names, codes } = column.labels();
  return {
    filled: (row) => names[codes[row]] !== "",
    same: (a, b) => codes[a] === codes[b],
    isText: true,
    wanted: wanted && ((row) => wanted(names[codes[row]])),
  };
}

export const differ = ({ filled, same }: Cells, a: number, b: number): boolean => filled(a) && filled(b) && !same(a, b);

/** Each row holds from its `from` up to its `to`. Later ones stand over earlier ones. */
interface Spans {
  rows: ArrayLike<number>;
  from: Float64Array;
  to: Float64Array;
}

/** A sample holds from its own time on. */
function holdSamples({ rows, time }: Course, cells: Cells, options: JoinOptions): Spans {
  const filled = [...rows.keys()].filter((i) => cells.filled(rows[i]));
  // Exports put slow and fast values in one table. A slow one's empty cells are not missing values.
  const isSparse = filled.length < rows.length && usualStep(pick(time, filled)) > 1.5 * usualStep(time);
  const kept = isSparse ? pick(rows, filled) : rows;
  const starts = isSparse ? pick(time, filled) : time;
  const listsChanges = cells.isText && kept.every((row, i) => i === 0 || !cells.same(row, kept[i - 1]));
  const isOpen = options.untilNext ?? (listsChanges && options.maxGap === undefined);
  const ends = isOpen ? starts.map((_, i) => starts[i + 1] ?? Infinity) : heldUntil(starts, options.maxGap);
  return { rows: kept, from: starts.map((start) => start - SLACK), to: ends.map((end) => end - SLACK) };
}

/** A row of scores is the second that ends at its time, so an interval has its end and not its start. */
function spanIntervals({ rows, time }: Course, end: Float64Array, cells: Cells): Spans {
  const rank = (i: number): number => Number(cells.wanted?.(rows[i]) ?? true);
  const order = [...rows.keys()].filter((i) => cells.filled(rows[i])).sort((a, b) => rank(a) - rank(b));
  const shifted = (times: Float64Array): Float64Array => pick(times, order).map((moment) => moment + SLACK);
  return { rows: pick(rows, order), from: shifted(time), to: shifted(end) };
}

/** How a join went for one channel of one recording. */
export interface Outcome {
  /** How often the second table gave two values at once. */
  conflicts: number;
  isMet: boolean;
  /** The times of both, where they do not overlap. */
  apart?: string;
}

/** Sets `joined` at the rows `own`, whose times are `ownTimes`: a row of the second table, or UNCOVERED. */
export function joinCourse(
  joined: Int32Array,
  own: Rows,
  ownTimes: Float64Array,
  course: Course,
  cells: Cells,
  options: JoinOptions,
): Outcome {
  const { rows, from, to } = course.end
    ? spanIntervals(course, course.end, cells)
    : holdSamples(course, cells, options);
  let conflicts = 0;
  let isMet = false;
  for (const row of own) joined[row] = UNCOVERED;
  for (let k = 0; k < rows.length; k++) {
    for (let i = firstWhere(own.length, (at) => ownTimes[at] >= from[k]); ownTimes[i] < to[k]; i++) {
      const earlier = joined[own[i]];
      if (earlier >= 0 && !cells.same(earlier, rows[k]) && (cells.wanted?.(earlier) ?? true)) conflicts++;
      joined[own[i]] = rows[k];
      isMet = true;
    }
  }
  for (let i = 1; !course.end && i < course.rows.length; i++) {
    if (course.time[i] === course.time[i - 1] && differ(cells, course.rows[i], course.rows[i - 1])) conflicts++;
  }
  if (isMet || !to.some((end, k) => end > from[k])) return { conflicts, isMet };
  return { conflicts, isMet, apart: apartText(ownTimes, course) };
}

export function apartText(ownTimes: Float64Array, { time, end = time }: Pick<Course, "time" | "end">): string {
  return `${span(ownTimes)} against ${span([...extent(time), ...end.filter(Number.isFinite)])}`;
}
