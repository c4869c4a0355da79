// A recording in delimited text: a column for each channel, and perhaps one for the time.
import { EegDepthError, type Warning } from "../../../bindings/errors.js";
import { namesEeg } from "../channel-kind.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt, unsupported } from "../reader.js";
import { gapWarnings } from "../runs.js";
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
import { type Candidate, findRoles, namesRate } from "./roles.js";
import { BLOCK_BYTES, indexRows } from "./row-index.js";
import type { ColumnPlan, RowPlan } from "./rows.js";
import { contentsOf, originWarnings } from "./series.js";
import { isSideways, readSideways } from "./sideways.js";
import { createReadings } from "./sparse.js";
import { createStampReader } from "./stamps.js";
import { findTimeline } from "./timeline.js";
import { type CellReader, cellReader, isSummary, markByte } from "./values.js";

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
  const stacked = columns.find(
    ({ label, sample }) =>
      /^(ch|chan(nel)?|electrode|lead|variable|sensor|track)(name|id)?$/.test(nameKey(label)) &&
      sample.length > 8 &&
      new Set(sample).size > 1 &&
      new Set(sample).size <= sample.length / 3 &&
      sample.every((cell) => !/[.,]/.test(cell)) &&
      columns.length > 2,
  );
  if (stacked)
    throw unsupported(
      file,
      `its column ${stacked.label} shows several channels in one column. Give each channel a column of its own`,
    );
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

async function readColumns(file: TextFile, layout: Layout, options: OpenOptions): Promise<Contents> {
  const notes = readNotes(layout);
  const numeric = numericColumns(layout, options);
  const rateColumn = numeric.find(
    ({ label, sample }) => namesRate(label) && new Set(Array.from(sample).filter(Boolean)).size === 1,
  );
  const candidates = numeric.filter((column) => column !== rateColumn);
  const byIndex = /^\d+$/.test(options.timeColumn ?? "")
    ? candidates.findIndex(({ position }) => position === Number(options.timeColumn))
    : -1;
  const roles = findRoles(file.name, candidates, byIndex >= 0 ? byIndex : options.timeColumn);
  const timing = roles.time && { ...candidates[roles.time.position], unit: roles.time.unit };
  const signals = roles.signals.map((index) => candidates[index]);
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
  const stamps = timing && createStampReader(file);
  const readings = signals.map(createReadings);
  const warnings: Warning[] = [];
  const index = await indexRows(file, layout.headerEnd, plan, {
    events: findings.events,
    rows({ columns }, firstRow) {
      if (timing) stamps?.add(columns[timing.position] as Float64Array);
      for (const [s, { position }] of signals.entries()) readings[s].add(columns[position] as Float64Array, firstRow);
    },
    isCut(line) {
      const { cells } = splitRow(line, 0, layout.delimiter);
      const lastFilled = layout.columns.findLastIndex(({ sample }) => sample.slice(0, -1).every(Boolean));
      const isCut =
        isValue(cells[0]) && (cells[lastFilled] ?? "") === "" && lastFilled >= 0 && cells.length <= lastFilled + 1;
      if (isCut) warnings.push({ code: "cut-file", message: "The last row is cut short, and is left out." });
      return isCut;
    },
  });
  warnings.push(...(await findings.warnings()));
  const filled = [...signals.keys()].filter((s) => !readings[s].isEmpty());
  if (filled.length === 0) throw corrupt(file, "it holds no samples, or only missing ones");
  for (const { label } of signals.filter(({ label }, s) => readings[s].isEmpty() && namesEeg(label))) {
    warnings.push({ code: "unusable-channel", message: "Its column holds no value, and is left out.", channel: label });
  }

  const time = timing &&
    stamps && { label: timing.label || `column${timing.position + 1}`, unit: timing.unit, stamps: stamps.end() };
  const stated = notes.sampleRate ?? Array.from(rateColumn?.sample ?? []).find((rate) => rate > 0);
  const timeline = findTimeline(file, index.rowCount, { time, stated, given: options.sampleRate });
  if (!time) {
    const placed = findings.placeAroundBlanks(index.rowCount);
    timeline.runs = placed.runs;
    timeline.warnings.push(...placed.warnings, ...gapWarnings(file, placed.runs, timeline.sampleRate));
  }
  const series = filled.map((s) => {
    const { label, unit, sample, position } = signals[s];
    const kind = notes.kindOf?.(position);
    const ownUnit = unit || (kind === "other" ? "" : (notes.unit ?? ""));
    return {
      label: label || notes.labelOf?.(position) || `column${position + 1}`,
      unit: ownUnit,
      sample,
      kind,
      read: index.reader(position),
    };
  });
  const trends = series.map((one, i) => readings[filled[i]].asTrend(one, index.rowCount, timeline));
  const contents = contentsOf(
    file.name,
    notes.format,
    series.map((one, i) => (trends[i] ? { ...one, kind: "trend" } : one)),
    timeline,
    options,
  );
  // A clock's origin is the time of day, which reaches no output.
  const origin = timing?.isClock ? [] : originWarnings(timeline);
  return {
    ...contents,
    channels: contents.channels.map((channel, i) => trends[i] ?? channel),
    warnings: [...warnings, ...contents.warnings, ...origin],
    annotations: async () => [...events.annotations(timeline), ...(await readMarks(layout, index, timeline))],
  };
}

export async function readText(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const file = await openText(source, options.encoding);
  const { bytes } = await file.block(file.start, BLOCK_BYTES);
  const layout = findLayout(file.name, bytes, options);
  if (
    layout.hasHeader &&
    layout.dataStart >= bytes.length &&
    layout.notes.length === 0 &&
    (layout.columns.length > 1 || namesEeg(layout.columns[0].label))
  ) {
    throw corrupt(file, "it has a header and no samples");
  }
  if (!layout.columns.some(({ type }) => type === "number") && layout.columns.some(({ type }) => type !== "empty")) {
    throw new EegDepthError(
      "unknown-format",
      `${file.name} is in no format that can be read: it is text, but has no column of numbers.`,
    );
  }
  if (isSideways(file, bytes, layout)) return readSideways(file, layout, options);
  checkLimit(file, "channels", layout.columns.length);
  refuseStacked(file, layout);
  const contents = await readColumns(file, layout, options);
  return { ...contents, warnings: [...codePageWarnings(bytes), ...contents.warnings] };
}
