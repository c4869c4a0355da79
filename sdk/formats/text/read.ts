// A recording in delimited text: a column for each channel, and perhaps one for the time.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { namesEeg } from "../channel-kind.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import { type Stash, withStash } from "../sources/stash.js";
import { findTimeline } from "../time/timeline.js";
import type { ByteSource, ChannelKind, OpenOptions } from "../types.js";
import { codePageWarnings, openText, type TextFile } from "./blocks.js";
import { splitRow } from "./cells.js";
import { type Column, type Columns, headerWarnings, sortColumns } from "./columns.js";
import { isValue } from "./delimiter.js";
import { createFindings } from "./findings.js";
import type { Layout } from "./layout.js";
import { readMarks } from "./marks.js";
import { readNotes } from "./notes.js";
import type { Vendor } from "./profiles/profile.js";
import { recogniseLayout } from "./profiles/registry.js";
import { namesIndex, namesTime } from "./roles.js";
import { BLOCK_BYTES, indexRows, type Visitor } from "./row-index.js";
import { contentsOf, originWarnings } from "./series.js";
import { isSideways, readSideways } from "./sideways.js";
import { createReadings } from "./sparse.js";

const labelOf = ({ label, position }: Column): string => label || `column${position + 1}`;

function noTable({ name }: TextFile, lack: string): EegDepthError {
  return new EegDepthError("unknown-format", `${name} is in no format that can be read: it is text, but ${lack}.`);
}

/** Whether a last line stops before a cell that the first rows all have. */
function isCutShort(line: Uint8Array, { columns, delimiter }: Layout): boolean {
  const { cells } = splitRow(line, 0, delimiter);
  const lastFilled = columns.findLastIndex(({ sample }) => sample.slice(0, -1).every(Boolean));
  return isValue(cells[0]) && !cells[lastFilled] && cells.length <= lastFilled + 1;
}

/** The one pass over the file. */
async function survey(
  file: TextFile,
  layout: Layout,
  vendor: Vendor | undefined,
  { signals, plan }: Columns,
  stash: Stash,
) {
  const findings = createFindings(file, layout, vendor);
  const columns = signals.map((column) => ({ ...column, readings: createReadings() }));
  const warnings: Warning[] = [];
  const visitor: Visitor = {
    events: findings.events,
    rows(parsed, firstRow) {
      for (const { position, readings } of columns) readings.add(parsed.columns[position] as Float64Array, firstRow);
    },
    isCut(line) {
      if (file.isCut) return true;
      const isCut = isCutShort(line, layout);
      if (isCut) warnings.push({ code: "cut-file", message: "The last row is cut short, and is left out." });
      return isCut;
    },
  };
  const index = await indexRows(file, layout.headerEnd, plan, visitor, stash);
  warnings.push(...(await findings.warnings(index.rowCount)));
  if (columns.every(({ readings }) => readings.isEmpty()))
    throw corrupt(file, "it holds no samples, or only missing ones");
  // Such as the settings file of some other program.
  if (!vendor && layout.notes.length + findings.proseCount() > index.rowCount) {
    throw noTable(file, "it has more lines of words than rows of numbers");
  }
  return { columns, index, findings, warnings };
}

async function readColumns(
  file: TextFile,
  layout: Layout,
  vendor: Vendor | undefined,
  options: OpenOptions,
  stash: Stash,
): Promise<Contents> {
  const sorted = sortColumns(file, layout, vendor, options);
  const { time, counter } = sorted;
  const { columns, index, findings, warnings } = await survey(file, layout, vendor, sorted, stash);
  const notes = readNotes(layout.notes);
  const clue = (column: Column) => ({ label: labelOf(column), unit: column.unit, read: index.reader(column.position) });
  const blanks = time || counter ? undefined : findings.pausesAmong(index.rowCount);
  const timeline = await findTimeline(file, index.rowCount, {
    time: time && clue(time),
    counter: counter && { ...clue(counter), mayBeIndex: !vendor && namesIndex(counter.label) },
    segments: vendor?.segmentsOf?.(findings.headers),
    pauses: blanks?.pauses,
    given: options.sampleRate,
    stated: vendor?.sampleRate ?? notes.sampleRate ?? sorted.sampleRate,
    deviceRates: vendor?.deviceRates,
  });
  // A clock's origin is the time of day, which reaches no output.
  warnings.push(...(blanks?.warnings ?? []), ...(time?.isClock ? [] : originWarnings(timeline)));
  for (const { label } of columns.filter(
    ({ label, readings }) => readings.isEmpty() && (vendor?.eeg?.test(label) ?? namesEeg(label)),
  )) {
    warnings.push({ code: "unusable-channel", message: "Its column holds no value, and is left out.", channel: label });
  }
  const series = columns
    .filter(({ readings }) => !readings.isEmpty())
    .map((column) => {
      const label = labelOf(column);
      const known: ChannelKind | undefined = vendor?.eeg && (vendor.eeg.test(label) ? "eeg" : "other");
      const unit = column.unit || (known === "other" ? "" : (vendor?.unit ?? notes.unit ?? ""));
      const trend = column.readings.asTrend({ label, unit }, index.rowCount, timeline);
      return {
        label,
        unit,
        sample: column.sample,
        trend,
        kind: trend?.kind ?? known,
        read: index.reader(column.position),
      };
    });
  const contents = contentsOf(file.name, vendor?.format ?? "text", series, timeline, options);
  return {
    ...contents,
    channels: contents.channels.map((channel, i) => series[i].trend ?? channel),
    warnings: [...warnings, ...contents.warnings],
    annotations: async () => [...findings.marks.annotations(timeline), ...(await readMarks(layout, index, timeline))],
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
  throw noTable(file, "has no column of numbers");
}

export async function readText(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const file = await openText(source, options.encoding);
  const { bytes } = await file.block(file.start, BLOCK_BYTES);
  const { layout, vendor } = recogniseLayout(file.name, bytes, options);
  refuseWithoutNumbers(file, layout);
  if (!vendor && isSideways(file, bytes, layout)) return readSideways(file, layout, options);
  checkLimit(file, "channels", layout.columns.length);
  const contents = await withStash((stash) => readColumns(file, layout, vendor, options, stash));
  const doubts = vendor?.columns ? (vendor.warnings ?? []) : headerWarnings(layout);
  return { ...contents, warnings: [...codePageWarnings(bytes), ...doubts, ...contents.warnings] };
}
