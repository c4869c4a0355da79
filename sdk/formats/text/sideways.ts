// Text with a row for each channel, as MATLAB and NumPy write an array of channels by samples. It is held in memory.
import { readWorkspace } from "../arrays/read.js";
import type { Variable } from "../arrays/variables.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import type { OpenOptions } from "../types.js";
import type { TextFile } from "./blocks.js";
import { cellEnd, cellText, isLineEnd, nextCell, nextLine, skipBlanks, splitRow } from "./cells.js";
import type { Layout } from "./layout.js";
import { readNotes } from "./notes.js";
import { scanNumber } from "./scan-number.js";
import { cellReader, markByte, quoted } from "./values.js";

/** No recording is shorter than this many samples and has more channels than samples. */
const NARROWEST = 100;

/** Whether the file has fewer rows than columns, judged by the length of its first row. */
export function isSideways(file: TextFile, bytes: Uint8Array, { columns, dataStart, delimiter }: Layout): boolean {
  const rowBytes = splitRow(bytes, dataStart, delimiter, 0).next - dataStart;
  return columns.length >= NARROWEST && file.end / rowBytes < columns.length;
}

function parseRow(file: TextFile, bytes: Uint8Array, start: number, { columns, delimiter }: Layout) {
  const read = cellReader(columns[1]);
  const mark = markByte(columns[1], delimiter);
  let values = new Float64Array(1024);
  let count = 0;
  let at = skipBlanks(bytes, start, delimiter);
  let label = "";
  for (let isFirst = true; at < bytes.length && !isLineEnd(bytes[at]); isFirst = false) {
    if (count === values.length) {
      checkLimit(file, "heldBytes", 2 * values.byteLength);
      const longer = new Float64Array(2 * count);
      longer.set(values);
      values = longer;
    }
    const scanned = scanNumber(bytes, at, mark, values, count);
    const end = cellEnd(bytes, scanned, delimiter);
    const cell = scanned === end && end > at ? undefined : cellText(bytes, at, end);
    const value = cell === undefined ? values[count] : read(cell);
    if (isFirst && columns[0].type === "text") label = cellText(bytes, at, end);
    else if (typeof value === "number") values[count++] = value;
    else throw corrupt(file, `its rows are channels, and one holds ${quoted(cell ?? "")} for a number`);
    at = nextCell(bytes, end, delimiter);
  }
  return { label, values: values.subarray(0, count), next: nextLine(bytes, at) };
}

/** pandas and R begin each row with its number, below an empty corner of the header. */
function beginWithIndex(rows: readonly { values: Float64Array }[], { columns, hasHeader }: Layout): boolean {
  if (columns[0].type === "text") return false;
  const firsts = rows.map(({ values }) => values[0]);
  const hasCorner = (hasHeader && columns[0].name === "") || Number.isNaN(firsts[0]);
  const numbers = firsts.slice(Number.isNaN(firsts[0]) ? 1 : 0);
  const counts =
    numbers.length > 1 && numbers.every((number, r) => number === numbers[0] + r) && [0, 1].includes(numbers[0]);
  return counts || (hasCorner && numbers.length > 0 && numbers.every(Number.isInteger));
}

export async function readSideways(file: TextFile, layout: Layout, options: OpenOptions): Promise<Contents> {
  const { bytes } = await file.block(file.start, Infinity);
  const rows: ReturnType<typeof parseRow>[] = [];
  for (let at = layout.dataStart, held = 0; at < bytes.length; ) {
    const row = parseRow(file, bytes, at, layout);
    at = row.next;
    if (row.values.every(Number.isNaN)) continue;
    held += row.values.buffer.byteLength;
    checkLimit(file, "heldBytes", held);
    checkLimit(file, "channels", rows.push(row));
  }
  if (beginWithIndex(rows, layout)) for (const row of rows) row.values = row.values.subarray(1);
  const length = Math.max(0, ...rows.map(({ values }) => values.length));
  if (length <= rows.length) throw corrupt(file, "its rows differ too much in length to be a table");
  const isRagged = rows.some(({ values }) => values.length < length);

  const reader = (index: number) => async (first: number, count: number) => {
    const samples = new Float64Array(count).fill(NaN);
    samples.set(rows[index].values.subarray(first, first + count));
    return samples;
  };
  const { sampleRate, unit = "" } = readNotes(layout.notes);
  const variables: Variable[] = [
    { name: "channel", shape: [rows.length, length], lines: async () => ({ length, reader }) },
    { name: "labels", texts: rows.map(({ label }) => label) },
    { name: "unit", texts: [unit] },
  ];
  const warnings = isRagged
    ? [{ code: "cut-file", message: "Some rows end early. The rest of those channels is missing." }]
    : [];
  return readWorkspace(file, { format: "text", variables, warnings, sampleRate }, { ...options, variables: undefined });
}
