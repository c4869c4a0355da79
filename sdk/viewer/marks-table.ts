// Marks to and from their table.
import type { RowsAbout } from "../analysis/study/one-recording.js";
import type { Table } from "../analysis/tables/table.js";
import { EegDepthError } from "../errors/error.js";
import { csvHeader, csvRows } from "../formats/tables/csv.js";
import { type Mark, markTime, ORIGINS } from "./marks.js";

export function marksFile(recording: string, marks: readonly Mark[]): File {
  const fields = [
    { name: "recording", values: recording },
    { name: "channel", values: marks.map(({ channel }) => channel) },
    { name: "start_s", values: marks.map(({ start }) => start), exact: true },
    { name: "end_s", values: marks.map(({ end }) => end), exact: true },
    { name: "label", values: marks.map(({ label }) => label) },
    { name: "origin", values: marks.map(({ origin }) => origin) },
  ];
  const parts = [csvHeader(fields.map(({ name }) => name)), csvRows(fields)];
  return new File(parts, `${recording}.marks.csv`, { type: "text/csv" });
}

export const isMarksTable = ({ columns }: Table): boolean =>
  ["start_s", "end_s", "label", "origin"].every((wanted) => columns.some(({ name }) => name === wanted));

/** A row that was typed into the table, with no origin, counts as added. */
export function marksIn(table: string, { time = new Float64Array(), end, channel, columns }: RowsAbout): Mark[] {
  const textsOf = (wanted: string): string[] => columns.find(({ name }) => name === wanted)?.texts() ?? [];
  const labels = textsOf("label");
  const origins = textsOf("origin");
  return Array.from(time, (start, row) => {
    const stop = end?.[row] ?? Number.NaN;
    if (!(stop > start && stop < Infinity)) {
      throw new EegDepthError("corrupt", `${table}: the mark at ${start} s has no end_s after its start_s.`);
    }
    const origin = ORIGINS.find((known) => known === origins[row]) ?? "added";
    return { channel: channel[row], start: markTime(start), end: markTime(stop), label: labels[row], origin };
  });
}
