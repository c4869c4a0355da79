// What each column of a text recording is for, and how its cells are read.
import type { Warning } from "../../errors/error.js";
import { unsupported } from "../reader.js";
import type { OpenOptions } from "../types.js";
import { evidentOrder } from "./clock.js";
import { isValue } from "./delimiter.js";
import type { ColumnLayout, Layout } from "./layout.js";
import { namesMarks } from "./marks.js";
import { nameKey } from "./names.js";
import { isMissing, isNumber } from "./numbers.js";
import type { Vendor } from "./profiles/profile.js";
import { type Candidate, findRoles, namesRate } from "./roles.js";
import type { ColumnPlan, RowPlan } from "./rows.js";
import { type CellReader, cellReader, isSummary, markByte } from "./values.js";

export type Column = Candidate & { position: number };

export interface Columns {
  time?: Column;
  counter?: Column;
  signals: Column[];
  /** From a column that only repeats it. */
  sampleRate?: number;
  plan: RowPlan;
}

const NAMES_CHANNELS = /^(ch|chan(nel)?|electrode|lead|variable|sensor|track)(name|id)?$/;
/** A column of channels' names repeats each at least this often among the first rows. */
const FEWEST_REPEATS = 3;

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
function refuseStacked(file: { name: string }, { columns }: Layout): void {
  const stacked = columns.find(({ label, sample }) => {
    const distinct = new Set(sample).size;
    const holdsNames =
      distinct > 1 && distinct <= sample.length / FEWEST_REPEATS && !sample.some((cell) => /[.,]/.test(cell));
    return columns.length > 2 && holdsNames && NAMES_CHANNELS.test(nameKey(label));
  });
  if (!stacked) return;
  const advice = "Give each channel a column of its own";
  throw unsupported(file, `its column ${stacked.label} shows several channels in one column. ${advice}`);
}

function isAside(cells: readonly string[], { columns, hasHeader }: Layout, vendor?: Vendor): boolean {
  if (vendor?.isHeader?.(cells) || vendor?.eventIn?.(cells) !== undefined) return true;
  const isHeader = hasHeader && cells.some(Boolean) && columns.every(({ name }, i) => name === (cells[i] ?? ""));
  const isProse = columns.length > 1 && !cells.some(isValue) && cells.filter((cell) => !isMissing(cell)).length === 1;
  return isHeader || isProse || isSummary(cells[0]);
}

export function sortColumns(
  file: { name: string },
  layout: Layout,
  vendor: Vendor | undefined,
  options: OpenOptions,
): Columns {
  refuseStacked(file, layout);
  const numeric = numericColumns(layout, options);
  const ratesIn = ({ sample }: Column): number[] => [...new Set(Array.from(sample).filter((rate) => rate > 0))];
  const rateColumn = numeric.find((column) => namesRate(column.label) && ratesIn(column).length === 1);
  const known = numeric.find(({ label }) => vendor?.counter?.test(label));
  const candidates = numeric.filter((column) => column !== rateColumn && column !== known);
  // An index counts the columns of text too.
  const byIndex = candidates.findIndex(({ position }) => String(position) === options.timeColumn);
  const namesCounter = known && [nameKey(known.label), `${known.position}`].includes(nameKey(options.timeColumn ?? ""));
  const wanted = namesCounter ? "none" : (options.timeColumn ?? (vendor?.isUntimed ? "none" : undefined));
  const roles = findRoles(file.name, candidates, byIndex >= 0 ? byIndex : wanted);
  const time = roles.time && { ...candidates[roles.time.position], unit: roles.time.unit };
  const counter = options.timeColumn === "none" ? undefined : (known ?? candidates[roles.counter ?? -1]);
  const signals = roles.signals.map((index) => candidates[index]);
  const used = new Set([time, counter, ...signals].map((column) => column?.position));
  const plan: RowPlan = {
    delimiter: layout.delimiter,
    columns: layout.columns.map((column, position) =>
      used.has(position) ? planFor(column, layout, options) : undefined,
    ),
    isAside: (cells) => isAside(cells, layout, vendor),
    asksAlways: vendor?.hasEventRows,
    isRagged: vendor?.isRagged,
  };
  return { time, counter, signals, sampleRate: rateColumn && ratesIn(rateColumn)[0], plan };
}

/** Where the header and the rows differ in length, a name may stand over the wrong column. */
export function headerWarnings({ columns, hasHeader, namedCount, rowWidth }: Layout): Warning[] {
  const isUnnamed = columns.slice(namedCount).some(({ type }) => type === "number");
  // A row without an event may end early.
  const isLacking = columns
    .slice(rowWidth)
    .some(({ label, type }) => type === "empty" && label !== "" && !namesMarks(label));
  const message = `Its header has ${namedCount} names, and its rows have ${rowWidth} cells. The names are taken from the left, and may belong to other columns.`;
  return hasHeader && (isUnnamed || isLacking) ? [{ code: "header-mismatch", message }] : [];
}
