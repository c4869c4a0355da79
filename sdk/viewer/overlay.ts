// A user's table as the charts show it beside the scores: markers, lines, or marks to go on with.
import type { ConcentrationOptions } from "../analysis/concentration/concentrations.js";
import { isDoseTable } from "../analysis/concentration/dose-columns.js";
import { dosesAbout } from "../analysis/concentration/one-patient.js";
import { listed, matchNames } from "../analysis/study/names.js";
import { type RowsAbout, rowsAbout } from "../analysis/study/one-recording.js";
import { heldUntil } from "../analysis/study/timing.js";
import { readTables } from "../analysis/tables/read.js";
import { findColumn, type RecordingFacts, type Table } from "../analysis/tables/table.js";
import { EegDepthError, type Warning } from "../errors/error.js";
import type { Annotation, TextOptions } from "../formats/types.js";
import { figure } from "../report/text.js";
import { type Grid, placeOf, type Series, type Span, TREND_PREFIX } from "../report/timeline.js";
import type { Mark } from "./marks.js";
import { isMarksTable, marksIn } from "./marks-table.js";

export type TableOptions = TextOptions & Partial<ConcentrationOptions>;

export interface Overlay {
  name: string;
  hasDoses: boolean;
  markers: Annotation[];
  series: Series[];
  marks: Mark[];
  warnings: Warning[];
}

/** What the table is shown beside. */
export interface Beside {
  recording: RecordingFacts & { duration: number };
  channel: string;
  grid: Grid & Span;
}

type Readings = Record<"time" | "until" | "values", ArrayLike<number>>;

/** Each reading holds from its time on, as `evaluate` joins it. */
function seriesOf(name: string, unit: string, description: string, readings: Readings, grid: Beside["grid"]): Series {
  const values = new Float32Array(Math.ceil((grid.end - grid.start) / grid.interval)).fill(Number.NaN);
  const place = (time: number): number => Math.max(0, placeOf(time, grid));
  for (let row = 0; row < readings.time.length; row++) {
    values.fill(readings.values[row], place(readings.time[row]), place(readings.until[row]));
  }
  return { name: TREND_PREFIX + name, unit, description, values, isAdded: true };
}

function fromDoses(table: Table, { recording, grid }: Beside, options: TableOptions): Partial<Overlay> {
  const { doses, series: course, warnings } = dosesAbout(table, recording, options);
  const markers = doses.map(({ time, amount, unit, drug }) => {
    return { onset: time, duration: 0, text: `${drug} ${figure(amount)} ${unit}`.trim() };
  });
  if (!course) return { markers, warnings };
  const { time, plasma, effectSite, unit } = course;
  const until = heldUntil(time);
  const description = `by the ${options.pk} model: a population's, for analysis and never for dosing`;
  const series = Object.entries({ "Effect site": effectSite, Plasma: plasma }).map(([name, values]) =>
    seriesOf(`${name}, ${options.pk}`, unit, description, { time, until, values }, grid),
  );
  return { markers, series, warnings };
}

/** Rows with words, and all intervals, are markers. The numbers of the other rows are readings. */
function fromRows(table: Table, rows: RowsAbout & { time: Float64Array }, beside: Beside): Partial<Overlay> {
  const { kind, time, end, channel, warnings } = rows;
  const columns = rows.columns.map((column) => ({ ...column, cells: column.texts() }));
  const all = [...time.keys()];
  const hasWords = (row: number): boolean => columns.some(({ numeric, cells }) => !numeric && cells[row] !== "");
  const areEvents = kind === "intervals" || columns.length === 0 || all.every(hasWords);
  const isOwn = (row: number): boolean => channel[row] === "" || channel[row] === beside.channel;
  const markers = all
    .filter((row) => areEvents || hasWords(row))
    .map((row) => {
      const parts = columns
        .filter(({ numeric, cells }) => cells[row] !== "" && (areEvents || !numeric))
        .map(({ name, numeric, cells }) => (numeric ? `${name} ${cells[row]}` : cells[row]));
      const duration = Math.max(0, Math.min(end?.[row] ?? 0, beside.recording.duration) - time[row]) || 0;
      return { onset: time[row], duration, text: (isOwn(row) ? "" : `${channel[row]}: `) + parts.join(", ") };
    });
  const series = columns
    .filter(({ numeric, isClock }) => numeric && !isClock && !areEvents)
    .map(({ name, unit, numbers }) => {
      const values = numbers();
      const filled = all.filter((row) => isOwn(row) && Number.isFinite(values[row]));
      const times = Float64Array.from(filled, (row) => time[row]);
      const readings = { time: times, until: heldUntil(times), values: filled.map((row) => values[row]) };
      return seriesOf(name, unit, `from ${table.name}`, readings, beside.grid);
    });
  return { markers, series, warnings };
}

/** The analyses take a table of one recording to be of whichever one they are given. Here that could be a slip. */
function otherRecording(table: Table, { name }: RecordingFacts): string | undefined {
  const named = [...new Set(findColumn(table, "recording")?.texts())].filter(Boolean);
  if (named.length === 0 || matchNames([name], named, false).size > 0) return undefined;
  return `${table.name} is of ${listed(named)}, and this recording is ${name}.`;
}

function contentOf(table: Table, beside: Beside, options: TableOptions): Partial<Overlay> {
  if (isDoseTable(table)) return { ...fromDoses(table, beside, options), hasDoses: true };
  const { time, ...rows } = rowsAbout(table, beside.recording, options);
  if (!time) {
    throw new EegDepthError("invalid-argument", `${table.name} has no column of times. Name one with --time-column.`);
  }
  if (isMarksTable(table)) return { marks: marksIn(table.name, { time, ...rows }), warnings: rows.warnings };
  return fromRows(table, { time, ...rows }, beside);
}

/** One for each table of the file: a workbook may have several. */
export async function overlaysOf(file: File, beside: Beside, given: TableOptions): Promise<Overlay[]> {
  const { decimal, dateOrder, encoding, ...options } = given;
  const tables = await readTables(file, { decimal, dateOrder, encoding });
  return tables.map((table) => {
    const doubt = otherRecording(table, beside.recording);
    if (doubt && isMarksTable(table)) throw new EegDepthError("invalid-argument", doubt);
    const { warnings = [], ...content } = contentOf(table, beside, options);
    const doubts = doubt ? [{ code: "unmatched-recording" as const, message: doubt }] : [];
    const empty = { name: table.name, hasDoses: false, markers: [], series: [], marks: [] };
    return { ...empty, ...content, warnings: [...doubts, ...warnings] };
  });
}
