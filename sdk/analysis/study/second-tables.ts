// The tables that say something of a study's recordings. Each is matched and put on their clocks when it is first used.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { firstWhere } from "../../formats/runs.js";
import { insufficient, pick } from "../statistics/samples.js";
import { readOnce } from "../tables/arrays.js";
import { keepRows, type Rows, rowsByLabel } from "../tables/labels.js";
import type { Table, TableColumn } from "../tables/table.js";
import { type Settled, START_ADVICE, settleBeside } from "./clock-choice.js";
import type { Part } from "./clock-readings.js";
import { type Cohort, matchRecordings, withFacts } from "./cohort.js";
import { type Cells, type Course, cellsOf, differ, joinCourse, type Outcome } from "./join.js";
import { folded, listed } from "./names.js";
import type { StudyOptions } from "./options.js";
import { withoutSentinels } from "./sentinels.js";
import { fileNamer, type Sheet, sheetsOf, stackAlike } from "./sheet.js";
import { inOrder } from "./timing.js";
import type { Scored, Track } from "./tracks.js";
import { unusedTimes } from "./unused-times.js";
import type { Warnings } from "./warnings.js";

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as Value;
}

/** The facts that tables of trends and annotations bring, under the names that their sheets get. */
export function factsOf(tables: readonly Table[]) {
  const nameOf = fileNamer(tables);
  return tables.flatMap(({ name, recording }) => (recording ? { ...recording, name: nameOf(name) } : []));
}

export function secondSheets(tables: readonly Table[], options: StudyOptions): Sheet[] {
  return sheetsOf(tables, options, true).filter(({ rowCount }, place) => rowCount > 0 || !tables[place].recording);
}

export class SecondTables {
  readonly sheets: Sheet[];
  readonly cohort: Cohort;
  private readonly options: StudyOptions;
  private readonly warnings: Warnings;
  private readonly parts = new Map<Sheet, Map<string, Part>>();
  private readonly times = new Map<Sheet, Settled & { untilNext: boolean }>();
  private readonly held = new Map<TableColumn, { written: TableColumn; clean: TableColumn }>();
  private readonly outcomes = new Map<Sheet, Map<string, Outcome & { recording: string }>>();

  /** `facts` are those of the recordings that were read. The sheets `besides` may tell their starts too. */
  constructor(
    sheets: readonly Sheet[],
    cohort: Cohort,
    facts: ReturnType<typeof factsOf>,
    options: StudyOptions,
    warnings: Warnings,
    besides: readonly Sheet[] = [],
  ) {
    this.sheets = stackAlike(sheets);
    this.cohort = withFacts(cohort, facts, [...besides, ...this.sheets], options);
    this.options = options;
    this.warnings = warnings;
    for (const sheet of this.sheets) warnings.add(...sheet.warnings);
  }

  /** Says that a table which names no recording is about every one. */
  shareAmongAll(sheet: Sheet): void {
    const rows = new Uint32Array(sheet.rowCount).map((_, row) => row);
    const parts = Array.from(this.cohort.spans, ([recording, span]) => ({ recording, rows, span }));
    this.parts.set(sheet, new Map(parts.map((part) => [part.recording, part])));
  }

  /** The rows about a recording, in the table's order. Rows of other channels are left out. */
  rowsAbout(sheet: Sheet, { recording, channel }: Omit<Track, "rows">): Rows | undefined {
    const rows = this.partsOf(sheet).get(recording)?.rows;
    const fits = sheet.channel.names.map((name) => !channel || !name || folded(name) === folded(channel));
    return rows && (fits.every(Boolean) ? rows : keepRows(rows, (row) => fits[sheet.channel.codes[row]]));
  }

  /** The rows about a recording, on its clock. An interval that is left open lasts until the next starts. */
  courseOf(sheet: Sheet, track: Omit<Track, "rows">): Course | undefined {
    const about = this.rowsAbout(sheet, track);
    const settled = this.timesOf(sheet);
    if (!about) return undefined;
    const lag = this.options.lag ?? 0;
    const rows = inOrder(about, settled.time);
    const time = pick(settled.time, rows).map((moment) => moment - lag);
    if (sheet.kind !== "intervals") return { rows, time };
    const nextAfter = (moment: number): number => time[firstWhere(time.length, (i) => time[i] > moment)] ?? Infinity;
    const end = time.map((start, i) => {
      const written = (settled.end?.[rows[i]] ?? NaN) - lag;
      if (written > start && written < Infinity) return written;
      return written === Infinity || settled.untilNext ? nextAfter(start) : start;
    });
    return { rows, time, end };
  }

  /** The same column, read only once: as written, and without a monitor's marks for no value. */
  hold(column: TableColumn): { written: TableColumn; clean: TableColumn } {
    return remembered(this.held, column, () => {
      const written = readOnce(column);
      return { written, clean: readOnce(withoutSentinels(written, this.warnings)) };
    });
  }

  /** The one row that gives a recording's value, whatever its time; −1 if there is none, and undefined if several. */
  rowOfRecording(sheet: Sheet, track: Omit<Track, "rows">, cells: Cells): number | undefined {
    const rows = this.rowsAbout(sheet, track) ?? new Uint32Array();
    const match = rows.find(cells.filled) ?? -1;
    return rows.some((row) => differ(cells, match, row)) && match >= 0 ? undefined : match;
  }

  /**
   * For each row of `first`, a row of `sheet`; −1 where it lacks the recording, and UNCOVERED where it lacks the time.
   */
  join(first: Scored, sheet: Sheet, column: TableColumn, wanted?: (text: string) => boolean): Int32Array {
    const joined = new Int32Array(first.sheet.rowCount).fill(-1);
    const cells = cellsOf(this.hold(column).written, wanted);
    if (sheet.start && !first.time) {
      const message = `${first.sheet.name} has no column of times, so ${sheet.name} cannot be joined to it. Name one with --time-column.`;
      throw new EegDepthError("invalid-argument", message);
    }
    if (!this.outcomes.has(sheet)) this.warnings.add(...this.cautions(sheet, column));
    remembered(this.outcomes, sheet, () => new Map());
    const time = sheet.start && first.settledTime();
    for (const track of first.tracks) {
      const { recording, rows } = track;
      const course = time && this.courseOf(sheet, track);
      if (time && course) {
        this.noteOutcome(sheet, track, joinCourse(joined, rows, pick(time, rows), course, cells, this.options));
      }
      if (time) continue;
      const match = this.rowOfRecording(sheet, track, cells);
      if (match === undefined) {
        const message = `${sheet.name} has several values for ${recording}, but no column of times. Name one with --time-column.`;
        throw new EegDepthError("ambiguous", message);
      }
      for (const row of rows) joined[row] = match;
    }
    return joined;
  }

  noteOutcome(sheet: Sheet, { recording, channel }: Omit<Track, "rows">, outcome: Outcome): void {
    remembered(this.outcomes, sheet, () => new Map()).set(JSON.stringify([recording, channel]), {
      ...outcome,
      recording,
    });
  }

  /** Call it once every recording has been joined. Throws if a table met none of them in time. */
  checkOverlaps(): void {
    for (const [sheet, byTrack] of this.outcomes) {
      const outcomes = [...byTrack.values()];
      const overlapping = new Set(outcomes.filter(({ conflicts }) => conflicts > 0).map(({ recording }) => recording));
      if (overlapping.size > 0) {
        const message = `${sheet.name} gives two values at once in ${listed(overlapping)}. The one that starts later is taken.`;
        this.warnings.add({ code: "overlapping-rows", message });
      }
      const apart = new Map(
        outcomes.flatMap(({ recording, apart }) => (apart ? [[recording, `${recording} (${apart})`]] : [])),
      );
      if (apart.size === 0) continue;
      const advice = sheet.start?.forms
        ? START_ADVICE
        : "If their clocks differ, see --lag, --time-unit or --from-first-row.";
      const message = `${this.cohort.name} and ${sheet.name} do not overlap in time in ${listed(apart.values(), 3)}. ${advice}`;
      if (!outcomes.some(({ isMet }) => isMet)) throw insufficient(message);
      this.warnings.add({ code: "no-overlap", message });
    }
  }

  /** What to tell someone who takes a table's rows as stretches of time. */
  cautions(sheet: Sheet, used?: TableColumn) {
    const warnings = unusedTimes(sheet, (column) => column.name === used?.name);
    if (sheet.kind !== "intervals") return warnings;
    const { time, end, untilNext } = this.timesOf(sheet);
    const open = end?.filter((moment) => moment === Infinity).length;
    const instants = time.filter((start, row) => Number.isFinite(start) && !((end?.[row] ?? NaN) > start)).length;
    if (open) {
      const message = `${sheet.name}: ${open} rows have no end. Each lasts until the next starts, or the recording ends.`;
      warnings.push({ code: "open-intervals", message });
    }
    if (instants > 0 && !untilNext) {
      const message = `${sheet.name}: ${instants} rows have no duration, and label nothing. With --until-next each lasts until the next.`;
      warnings.push({ code: "empty-intervals", message });
    }
    return warnings;
  }

  private partsOf(sheet: Sheet): Map<string, Part> {
    return remembered(this.parts, sheet, () => {
      if (sheet.rowCount === 0) throw insufficient(`${sheet.name} has no rows.`);
      const theirs = rowsByLabel(sheet.recording);
      const notes: Warning[] = [];
      const matches = matchRecordings(this.cohort, sheet, [...theirs.keys()], notes);
      this.warnings.add(...notes);
      const partOf = (recording: string, match: string): Part => ({
        recording,
        rows: theirs.get(match) as Rows,
        span: this.cohort.spans.get(recording),
      });
      return new Map(Array.from(matches, ([recording, match]) => [recording, partOf(recording, match)]));
    });
  }

  /** Of all rows, each on the clock of its recording. */
  timesOf(sheet: Sheet) {
    return remembered(this.times, sheet, () => {
      const settled = settleBeside(sheet, [...this.partsOf(sheet).values()], this.options.fromFirstRow);
      this.warnings.add(...settled.warnings);
      const untimed = sheet.start?.seconds.reduce((count, time) => count + Number(Number.isNaN(time)), 0);
      if (untimed) this.warnings.add({ code: "dropped-rows", message: `${sheet.name}: ${untimed} rows have no time.` });
      const areInstants = settled.time.every((start, row) => !((settled.end?.[row] ?? NaN) > start));
      return { ...settled, untilNext: this.options.untilNext ?? areInstants };
    });
  }
}
