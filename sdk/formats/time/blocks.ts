import type { ReadSamples } from "../reader.js";

const BLOCK_ROWS = 1 << 16;

/** A column from the top, in bounded memory. */
export async function* blocksOf(
  read: ReadSamples,
  rowCount: number,
): AsyncGenerator<{ first: number; values: Float64Array }> {
  for (let first = 0; first < rowCount; first += BLOCK_ROWS) {
    yield { first, values: await read(first, Math.min(BLOCK_ROWS, rowCount - first)) };
  }
}
