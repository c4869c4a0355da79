// Columns that are filled only now and then, as with a monitor's number every few seconds.
import { heldTrend } from "../held-trend.js";
import type { StoredChannel } from "../reader.js";
import type { Timeline } from "../time/timeline.js";
import type { Named } from "./names.js";

/** Values this few rows apart are neighbours. A column with more of those than this share, or this number, is a wave. */
const NEAR_ROWS = 4;
const MOST_NEIGHBOURING = 0.1;
const MOST_NEIGHBOURS = 8;
/** Readings that come faster than this, in Hz, are not held for a second each. */
const FASTEST_READINGS = 10;

export function createReadings() {
  const rows: number[] = [];
  const values: number[] = [];
  let neighbours = 0;

  function add(block: Float64Array, firstRow: number): void {
    for (let i = 0; i < block.length && neighbours <= MOST_NEIGHBOURS; i++) {
      if (Number.isNaN(block[i])) continue;
      if (firstRow + i - rows[rows.length - 1] <= NEAR_ROWS) neighbours++;
      rows.push(firstRow + i);
      values.push(block[i]);
    }
    if (neighbours > MOST_NEIGHBOURS) rows.length = values.length = 0;
  }

  /** The column as a trend, if it was sparse. */
  function asTrend({ label, unit }: Named, rowCount: number, timeline: Timeline): StoredChannel | undefined {
    const isSparse =
      rows.length > 0 &&
      neighbours <= MOST_NEIGHBOURING * rows.length &&
      rows.length <= (FASTEST_READINGS * rowCount) / timeline.sampleRate;
    return isSparse ? heldTrend(label, unit, rows.map(timeline.timeOf), values) : undefined;
  }

  return { add, asTrend, isEmpty: () => neighbours === 0 && rows.length === 0 };
}
