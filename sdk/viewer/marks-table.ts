// Marks to and from their table.
import { csvHeader, csvRows } from "../formats/tables/csv.js";
import type { Mark } from "./marks.js";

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
