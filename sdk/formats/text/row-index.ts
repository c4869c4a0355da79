// One pass over a text file, after which any rows of any column can be read again by range.
import { corrupt, type ReadSamples } from "../reader.js";
import { firstWhere } from "../runs.js";
import type { Kept, Stash } from "../sources/stash.js";
import type { TextFile } from "./blocks.js";
import { lineAt, withoutLastLine } from "./cells.js";
import { type ColumnPlan, type ParsedRows, parseRows, type RowEvents, type RowPlan } from "./rows.js";

export const BLOCK_BYTES = 1 << 20;
const USUAL_CELL_BYTES = 8;
const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;

interface Entry {
  offset: number;
  /** Where its rows start and end among the block's bytes. */
  start: number;
  end: number;
  firstRow: number;
  count: number;
  /** The parsed values, where the stash had room, and the byte at which each column starts in them. */
  kept?: Kept;
  starts: number[];
}

/** A place in the file, which `lineOf` can name. */
export interface Place {
  offset: number;
  at: number;
}

export interface Visitor {
  /** Given the offset and the first row of a block, takes what is met in it. */
  events(offset: number, firstRow: number): RowEvents;
  rows(parsed: ParsedRows, firstRow: number): void;
  /** Whether a last line without a line end has been cut short. */
  isCut(line: Uint8Array): boolean;
}

export interface RowIndex {
  rowCount: number;
  /** `another` reads the cells in another way than the first pass did. */
  reader(position: number, another?: ColumnPlan): ReadSamples;
}

/** Lines are counted only when a message needs one. */
export async function lineOf(file: TextFile, place: Place): Promise<number> {
  let line = 1;
  for (let offset = file.start; offset <= place.offset; ) {
    const { bytes, next } = await file.block(offset, BLOCK_BYTES);
    line += lineAt(bytes, offset === place.offset ? place.at : bytes.length) - 1;
    offset = next;
  }
  return line;
}

export async function indexRows(
  file: TextFile,
  dataStart: number,
  plan: RowPlan,
  visitor: Visitor,
  stash: Stash,
): Promise<RowIndex> {
  const entries: Entry[] = [];
  let rowCount = 0;
  let rowsPerByte = 1 / (USUAL_CELL_BYTES * plan.columns.length);
  for (let offset = file.start, start = dataStart; offset < file.end; start = 0) {
    const block = await file.block(offset, BLOCK_BYTES);
    const whole = block.unended ? withoutLastLine(block.bytes) : block.bytes;
    const bytes = block.unended && !visitor.isCut(block.bytes.subarray(whole.length)) ? block.bytes : whole;
    const parsed = parseRows(bytes, start, plan, 1.05 * rowsPerByte * bytes.length, visitor.events(offset, rowCount));
    visitor.rows(parsed, rowCount);
    const { count, columns, values } = parsed;
    if (count > 0) {
      const kept = stash.keep(new Uint8Array(values.buffer));
      const starts = columns.map((column) => column?.byteOffset ?? NaN);
      entries.push({ offset, start, end: bytes.length, firstRow: rowCount, count, kept, starts });
    }
    rowsPerByte = count / (bytes.length + 1);
    rowCount += count;
    offset = block.next;
  }

  function reader(position: number, another?: ColumnPlan): ReadSamples {
    const alone = {
      ...plan,
      columns: plan.columns.map((column, index) => (index === position ? (another ?? column) : undefined)),
    };
    let latest: { entry: Entry; values: Float64Array } | undefined;

    async function valuesOf(entry: Entry, from: number, to: number): Promise<Float64Array> {
      const start = entry.starts[position];
      const kept = another ? undefined : entry.kept?.(start + from * VALUE_BYTES, start + to * VALUE_BYTES);
      if (kept) return new Float64Array(kept.buffer, kept.byteOffset, to - from);
      if (latest?.entry === entry) return latest.values.subarray(from, to);
      const { bytes } = await file.block(entry.offset, BLOCK_BYTES);
      const values = parseRows(bytes.subarray(0, entry.end), entry.start, alone, entry.count).columns[position];
      if (values?.length !== entry.count) throw corrupt(file, "the file has changed since it was opened");
      latest = { entry, values };
      return values.subarray(from, to);
    }

    return async (first, count) => {
      const samples = new Float64Array(count);
      let e = firstWhere(entries.length, (i) => entries[i].firstRow + entries[i].count > first);
      for (; e < entries.length && entries[e].firstRow < first + count; e++) {
        const shift = entries[e].firstRow - first;
        const values = await valuesOf(entries[e], Math.max(0, -shift), Math.min(entries[e].count, count - shift));
        samples.set(values, Math.max(0, shift));
      }
      return samples;
    };
  }

  return { rowCount, reader };
}
