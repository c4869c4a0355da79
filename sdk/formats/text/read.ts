// A recording in delimited text: a column for each channel, and perhaps one for the time.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { namesEeg } from "../channel-kind.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt, unsupported } from "../reader.js";
import { gapWarnings } from "../runs.js";
import { type Stash, withStash } from "../sources/stash.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { codePageWarnings, openText, type TextFile } from "./blocks.js";
import { splitRow } from "./cells.js";
import { evidentOrder } from "./clock.js";
import { isValue } from "./delimiter.js";
import { createFindings } from "./findings.js";
import { type ColumnLayout, findLayout, type Layout } from "./layout.js";
import { createMarks, readMarks } from "./marks.js";
import { nameKey } from "./names.js";
import { type Notes, readNotes } from "./notes.js";
import { isMissing, isNumber } from "./numbers.js";
import { type Candidate, findRoles, namesRate, namesTime } from "./roles.js";
import { BLOCK_BYTES, indexRows } from "./row-index.js";
import type { ColumnPlan, RowPlan } from "./rows.js";
import { contentsOf, originWarnings } from "./series.js";
import { isSideways, readSideways } from "./sideways.js";
import { createReadings } from "./sparse.js";
import { createStampReader } from "./stamps.js";
import { findTimeline } from "./timeline.js";
import { type CellReader, cellReader, isSummary, markByte } from "./values.js";

const NAMES_CHANNELS = /^(ch|chan(nel)?|electrode|lead|variable|sensor|track)(name|id)?$/;

type Column = Candidate & { position: number };

function planFor(column: ColumnLayout, { delimiter }: Layout, { dateOrder }: OpenOptions): ColumnPlan {
  const isClock = column.type === "clock";
  const order = dateOrder ?? (isClock ? evidentOrder(column.sample) : undefined);
  const read = cellReader(column, order === "open" ? undefined : order);
  // A column that is empty at the top may turn out to hold notes, which is no fault.
  const lenient: CellReader = (cell) => (isNumber(cell) ? read(cell) : NaN);
  return { mark: isClock ? 0 : markByte(column, delimiter), read: column.type === "empty" ? lenient : read };
}

function numericColumns(layout: Layout, options: OpenOptions): Column[] {
  return layout.columns.flatMap((column, position) => {
    if (column.type === "text") return [];
    const { read } = planFor(column, layout, options);
    const sample = column.sample.map((cell) => Number(read(cell)));
    return [{ label: column.label, unit: column.unit, isClock: column.type === "clock", sample, position }];
  });
}

/** With a row for each channel at each time, the samples of all would pass for one fast channel. */
function refuseStacked(file: TextFile, { columns }: Layout): void {
  const stacked = columns.find(({ label, sample }) => {
    const distinct = new Set(sample).size;
    const holdsNames = distinct > 1 && distinct <= sample.length / 3 && !sample.some((cell) => /[.,]/.test(cell));
    return columns.length > 2 && holdsNames && NAMES_CHANNELS.test(nameKey(label));
  });
  if (!stacked) return;
  const advice = "Give each channel a column of its own";
  throw unsupported(file, `its column ${stacked.label} shows several channels in one column. ${advice}`);
}

function asideTest(
  { columns, hasHeader }: Layout,
  { eventColumn }: Notes,
  signals: readonly Column[],
): RowPlan["isAside"] {
  return (cells) => {
    if (eventColumn !== undefined && cells[eventColumn])
      return signals.every(({ position }) => !isNumber(cells[position] ?? ""));
    const isHeader = hasHeader && cells.some(Boolean) && columns.every(({ name }, i) => name === (cells[i] ?? ""));
    const isProse = columns.length > 1 && !cells.some(isValue) && cells.filter((cell) => !isMissing(cell)).length === 1;
    return isHeader || isProse || isSummary(cells[0]);
  };
}

/** The columns by what they are for. `sampleRate` is from a column that only repeats it. */
function sortColumns(file: TextFile, layout: Layout, options: OpenOptions) {
  const numeric = numericColumns(layout, options);
  const ratesIn = ({ sample }: Column): number[] => [...new Set(Array.from(sample).filter((rate) => rate > 0))];
  const rateColumn = numeric.find((column) => namesRate(column.label) && ratesIn(column).length === 1);
  const candidates = numeric.filter((column) => column !== rateColumn);
  // An index counts the columns of text too.
  const byIndex = candidates.findIndex(({ position }) => String(position) === options.timeColumn);
  const { time, signals } = findRoles(file.name, candidates, byIndex >= 0 ? byIndex : options.timeColumn);
  return {
    timing: time && { ...candidates[time.position], unit: time.unit },
    signals: signals.map((index) => candidates[index]),
    sampleRate: rateColumn && ratesIn(rateColumn)[0],
  };
}

/** Whether a last line stops before a cell that the first rows all have. */
function isCutShort(line: Uint8Array, { columns, delimiter }: Layout): boolean {
  const { cells } = splitRow(line, 0, delimiter);
  const lastFilled = columns.findLastIndex(({ sample }) => sample.slice(0, -1).every(Boolean));
  return isValue(cells[0]) && !cells[lastFilled] && cells.length <= lastFilled + 1;
}

const labelOf = ({ label, position }: Column): string => label || `column${position + 1}`;

/** The one pass over the file, which finds the rows and their places in time. */
async function survey(file: TextFile, layout: Layout, notes: Notes, options: OpenOptions, stash: Stash) {
  const { timing, signals, sampleRate } = sortColumns(file, layout, options);
  const wanted = new Set([timing, ...signals].map((column) => column?.position));
  const plan: RowPlan = {
    delimiter: layout.delimiter,
    columns: layout.columns.map((column, position) =>
      wanted.has(position) ? planFor(column, layout, options) : undefined,
    ),
    isAside: asideTest(layout, notes, signals),
    asksAlways: notes.eventColumn !== undefined,
  };
  const events = createMarks();
  const findings = createFindings(file, layout.columns, (row, cells) =>
    events.add(row, cells[notes.eventColumn ?? -1] ?? ""),
  );
  const stamps = createStampReader(file);
  const columns = signals.map((column) => ({ ...column, readings: createReadings() }));
  const warnings: Warning[] = [];
  const index = await indexRows(
    file,
    layout.headerEnd,
    plan,
    {
      events: findings.events,
      rows(parsed, firstRow) {
        if (timing) stamps.add(parsed.columns[timing.position] as Float64Array);
        for (const { position, readings } of columns) readings.add(parsed.columns[position] as Float64Array, firstRow);
      },
      isCut(line) {
        const isCut = isCutShort(line, layout);
        if (isCut) warnings.push({ code: "cut-file", message: "The last row is cut short, and is left out." });
        return isCut;
      },
    },
    stash,
  );
  warnings.push(...(await findings.warnings()));
  if (columns.every(({ readings }) => readings.isEmpty()))
    throw corrupt(file, "it holds no samples, or only missing ones");

  const time = timing && { label: labelOf(timing), unit: timing.unit, stamps: stamps.end() };
  const stated = notes.sampleRate ?? sampleRate;
  const timeline = findTimeline(file, index.rowCount, { time, stated, given: options.sampleRate });
  if (!timing) {
    const placed = findings.placeAroundBlanks(index.rowCount);
    timeline.runs = placed.runs;
    warnings.push(...placed.warnings, ...gapWarnings(file, placed.runs, timeline.sampleRate));
  }
  // A clock's origin is the time of day, which reaches no output.
  if (!timing?.isClock) warnings.push(...originWarnings(timeline));
  return { columns, index, timeline, events, warnings };
}

async function readColumns(file: TextFile, layout: Layout, options: OpenOptions, stash: Stash): Promise<Contents> {
  const notes = readNotes(layout);
  const { columns, index, timeline, events, warnings } = await survey(file, layout, notes, options, stash);
  for (const { label } of columns.filter(({ label, readings }) => readings.isEmpty() && namesEeg(label))) {
    warnings.push({ code: "unusable-channel", message: "Its column holds no value, and is left out.", channel: label });
  }
  const series = columns
    .filter(({ readings }) => !readings.isEmpty())
    .map((column) => {
      const { position, sample, readings } = column;
      const known = notes.kindOf?.(position);
      const label = column.label || notes.labelOf?.(position) || labelOf(column);
      const unit = column.unit || (known === "other" ? "" : (notes.unit ?? ""));
      const trend = readings.asTrend({ label, unit }, index.rowCount, timeline);
      return { label, unit, sample, trend, kind: trend?.kind ?? known, read: index.reader(position) };
    });
  const contents = contentsOf(file.name, notes.format, series, timeline, options);
  return {
    ...contents,
    channels: contents.channels.map((channel, i) => series[i].trend ?? channel),
    warnings: [...warnings, ...contents.warnings],
    annotations: async () => [...events.annotations(timeline), ...(await readMarks(layout, index, timeline))],
  };
}

function refuseWithoutNumbers(file: TextFile, { columns, notes }: Layout): void {
  const hasRows = columns.some(({ sample }) => sample.length > 0);
  // A recording may begin with more missing samples than are looked at.
  const mayBeLate =
    hasRows && columns.some(({ type }) => type === "empty") && columns.every(({ type }) => type !== "text");
  if (mayBeLate || columns.some(({ type }) => type === "number")) return;
  if (!hasRows && notes.length === 0 && columns.some(({ label }) => namesEeg(label) || namesTime(label))) {
    throw corrupt(file, "it has a header and no samples");
  }
  const message = `${file.name} is in no format that can be read: it is text, but has no column of numbers.`;
  throw new EegDepthError("unknown-format", message);
}

export async function readText(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const file = await openText(source, options.encoding);
  const { bytes } = await file.block(file.start, BLOCK_BYTES);
  const layout = findLayout(file.name, bytes, options);
  refuseWithoutNumbers(file, layout);
  if (isSideways(file, bytes, layout)) return readSideways(file, layout, options);
  checkLimit(file, "channels", layout.columns.length);
  refuseStacked(file, layout);
  const contents = await withStash((stash) => readColumns(file, layout, options, stash));
  return { ...contents, warnings: [...codePageWarnings(bytes), ...contents.warnings] };
}
