// The `.spa` file of a BIS monitor: two header lines, then a row of processed values a second or a minute.
import type { Warning } from "../../errors/error.js";
import { clockTime, linesOf, parseDecimal } from "../header-text.js";
import { heldTrend } from "../held-trend.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type Contents, corrupt, type Reader, type StoredChannel } from "../reader.js";
import type { ByteSource } from "../types.js";

/** The monitor's name for a column, then ours and its unit. Settings, status bits and impedances are left out. */
const COLUMNS = new Map<string, readonly [string, string]>([
  ["DB13U01", ["BIS", ""]],
  ["SQI10", ["SQI", "%"]],
  ["SR12", ["SR", "%"]],
  ["EMGLOW01", ["EMG", "dB"]],
  ["SEF08", ["SEF", "Hz"]],
  ["MEDFRQ08", ["MF", "Hz"]],
  ["TOTPOW08", ["TOTPOW", "dB"]],
  ["ASYM09", ["ASYM", "%"]],
  ["AVGBIS", ["BIS", ""]],
  ["MINBIS", ["MINBIS", ""]],
  ["MAXBIS", ["MAXBIS", ""]],
  ["AVGSQI", ["SQI", "%"]],
  ["AVGEMG", ["EMG", "dB"]],
  ["AVGSR", ["SR", "%"]],
]);

interface Column {
  index: number;
  block: string;
  label: string;
  unit: string;
  values: number[];
}

/** `MM/DD/YYYY HH:MM:SS`, whatever the monitor's language. */
export function parseMonitorTime(text: string): number | undefined {
  const [month, day, year, ...clock] = (text.match(/\d+/g) ?? []).map(Number);
  return clockTime([year, month, day, ...clock]);
}

/** No value is marked by -327.7 and below, or 3276.8; in a history file, by 254 or 255. Real ones stay far inside. */
function parseValue(text: string): number {
  const value = parseDecimal(text);
  return value > -327 && value < 254 ? value : NaN;
}

/** Names repeat for each channel. The first line has the channel over the first column of its block. */
function findColumns(blocks: readonly string[], names: readonly string[]): Column[] {
  let block = "";
  return names.flatMap((name, index) => {
    // Both channels together are spelled Ch 12, Ch12, Ch. 12 or Ch 1+2.
    const heading = /^(?:ch[a-z]*(\W*\d.*)|(left|right))$/i.exec(blocks[index]?.trim().replaceAll("_", " ") ?? "");
    if (heading) block = heading[1]?.replace(/\D/g, "") ?? heading[2].toUpperCase();
    const known = COLUMNS.get(name.trim().toUpperCase());
    return known ? [{ index, block, label: known[0], unit: known[1], values: [] }] : [];
  });
}

/**
 * The blocks whose values the monitor shows, and what their names end in: each side of a bilateral sensor, or else both
 * channels together, or else the first. The second channel alone serves only to find artefacts.
 */
function shownBlocks(blocks: readonly string[]): Map<string, string> {
  if (blocks.includes("12")) return new Map([["12", ""]]);
  if (blocks.includes("3")) return new Map(Object.entries({ 1: "_L", 3: "_R" }));
  const sides = blocks.filter((block, place) => place === 0 || !/^\d/.test(block));
  return new Map(sides.map((block, place) => [block, place === 0 ? "" : `_${block}`]));
}

function nameColumns(columns: readonly Column[]): Column[] {
  const suffixes = shownBlocks([...new Set(columns.map(({ block }) => block))]);
  const hasValues = ({ values }: Column): boolean => values.some((value) => !Number.isNaN(value));
  return columns.flatMap((column) => {
    const suffix = suffixes.get(column.block);
    if (suffix === undefined) return [];
    // Some values come in one block only.
    const filled =
      hasValues(column) || suffixes.size > 1 ? column : columns.find((c) => c.label === column.label && hasValues(c));
    const kept = filled && hasValues(filled);
    return kept || column.label === "BIS" ? [{ ...(filled ?? column), label: column.label + suffix }] : [];
  });
}

/** The longest stretch of rows without a jump of days. A clock that was set late starts in 1970. */
function rowsOfCase(times: readonly number[]): [from: number, to: number] {
  let best: [number, number] = [0, 0];
  for (let row = 1, from = 0; row <= times.length; row++) {
    if (Math.abs(times[row] - times[row - 1]) <= LIMITS.gap.most) continue;
    if (row - from >= best[1] - best[0]) best = [from, row];
    from = row;
  }
  return best;
}

async function readRows(source: ByteSource) {
  const header: string[][] = [];
  const times: number[] = [];
  let columns: Column[] = [];
  let unreadable = 0;
  for await (const lines of linesOf(source)) {
    for (const cells of lines.filter((line) => /[^\s\0]/.test(line)).map((line) => line.split("|"))) {
      if (header.length < 2) {
        if (header.push(cells) === 2) columns = findColumns(header[0], cells);
        checkLimit(source, "channels", columns.length);
        continue;
      }
      const time = parseMonitorTime(cells[0]);
      // Every cell ends with a bar, so a row that was cut has too few.
      if (time === undefined || cells.length <= (columns.at(-1)?.index ?? 0) + 1) {
        unreadable++;
        continue;
      }
      checkLimit(source, "readings", times.push(time) * columns.length);
      for (const { index, values } of columns) values.push(parseValue(cells[index]));
    }
  }
  if (columns.length === 0) throw corrupt(source, "its second line names none of a BIS monitor's columns");
  if (times.length === 0) throw corrupt(source, "it holds no row of values");
  return { times, columns, unreadable };
}

/** Timed from `origin`, or else from the first row. */
export async function readBisTrends(source: ByteSource, origin?: number): Promise<Contents & { startTime: number }> {
  const { times, columns, unreadable } = await readRows(source);
  const [from, to] = rowsOfCase(times);
  const startTime = origin ?? times[from];
  const seconds = times.slice(from, to).map((time) => time - startTime);
  const channels = nameColumns(columns).map(
    ({ label, unit, values }): StoredChannel => heldTrend(label, unit, seconds, values.slice(from, to)),
  );
  const warnings: Warning[] = [];
  const lost = unreadable + times.length - seconds.length;
  if (lost > 0) {
    const message = `${lost} rows of the .spa file are cut, unreadable or dated far from the rest, and are left out.`;
    warnings.push({ code: "unusable-records", message });
  }
  if (seconds.some((second, row) => second < seconds[row - 1] - 1)) {
    const message = "The clock of the .spa file goes back. Rows are placed by their times, so some overlap.";
    warnings.push({ code: "bad-record-times", message });
  }
  return { format: "BIS trends", channels, warnings, startTime };
}

export const readBisTrendsAlone: Reader = (source) => readBisTrends(source);
