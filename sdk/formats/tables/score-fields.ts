import type { Field } from "./table.js";

export type TableColumn = Pick<Field, "name" | "labels">;

interface Rows {
  time: Float64Array;
  columns: Record<string, Float64Array>;
}

/** What a file is called in the `recording` column. */
export const withoutExtension = (path: string): string => path.replace(/(?<=[^/])\.[^./]+(\.gz)?$/i, "");

/** The fields of a table of scores. A column that these rows lack, such as another file's trend, is empty. */
export function scoreFields(recording: string, channel: string, columns: readonly TableColumn[], rows: Rows): Field[] {
  return [
    { name: "recording", values: recording },
    { name: "channel", values: channel },
    { name: "time_s", values: rows.time, exact: true },
    ...columns.map(({ name, labels }) => ({ name, labels, values: rows.columns[name] ?? rows.time.map(() => NaN) })),
  ];
}

/** The same fields with no rows, which is what a header is made of. */
export function emptyScoreFields(columns: readonly TableColumn[]): Field[] {
  return scoreFields("", "", columns, { time: new Float64Array(), columns: {} });
}
