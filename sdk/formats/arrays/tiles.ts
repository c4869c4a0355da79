// An array that is stored in compressed chunks, each a rectangle of several lines. Every chunk is decoded once.
import type { ReadSamples } from "../reader.js";
import type { Kept, Stash } from "../sources/stash.js";

/** About so many values are decoded at a time. */
const TILE_VALUES = 1 << 18;
const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;

export interface Chunked {
  lines: number;
  length: number;
  /** A chunk holds `height` values of each of `width` lines. */
  width: number;
  height: number;
  /** The values of a rectangle, line after line. */
  readTile(line: number, lineEnd: number, row: number, rowEnd: number): Float64Array;
}

/** From `lines` interleaved lines to one after another. */
export function transposed(values: Float64Array, lines: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let line = 0, to = 0; line < lines; line++) {
    for (let from = line; from < values.length; from += lines) out[to++] = values[from];
  }
  return out;
}

export function readingTiles(array: Chunked, stash: Stash): (line: number) => ReadSamples {
  const { lines, length, width, height } = array;
  const tileRows = height * Math.ceil(TILE_VALUES / (width * height));
  const tiles = new Map<string, Kept | undefined>();

  /** The rows `from` up to `to` of a line, which lie within one tile. */
  function readRows(line: number, from: number, to: number): Float64Array {
    const firstLine = line - (line % width);
    const firstRow = from - (from % tileRows);
    const rows = Math.min(tileRows, length - firstRow);
    const start = (line - firstLine) * rows + from - firstRow;
    const key = `${firstLine} ${firstRow}`;
    if (width > 1 && !tiles.has(key)) {
      const tile = array.readTile(firstLine, Math.min(lines, firstLine + width), firstRow, firstRow + rows);
      tiles.set(key, stash.keep(new Uint8Array(tile.buffer, tile.byteOffset, tile.byteLength)));
    }
    const kept = tiles.get(key)?.(start * VALUE_BYTES, (start + to - from) * VALUE_BYTES);
    return kept ? new Float64Array(kept.buffer, kept.byteOffset, to - from) : array.readTile(line, line + 1, from, to);
  }

  return (line) => async (first, count) => {
    const samples = new Float64Array(count);
    for (let from = first; from < first + count; ) {
      const to = Math.min(first + count, from - (from % tileRows) + tileRows);
      samples.set(readRows(line, from, to), from - first);
      from = to;
    }
    return samples;
  };
}
