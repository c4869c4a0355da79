// A table of scores, labels or doses, whatever it was read from.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { nameKey } from "../../formats/text/names.js";
import type { TextOptions } from "../../formats/types.js";
import type { Labels } from "./labels.js";

export interface Heading {
  /** As written. A column without one is called by its place: `column1`, `column2`... */
  readonly name: string;
  /** The name without its unit. */
  readonly label: string;
  readonly unit: string;
  /** Most of its cells are numbers, clock times or dates, or all are empty. */
  readonly numeric: boolean;
  readonly isClock: boolean;
}

export interface TableColumn extends Heading {
  /** NaN where empty or NA. Clock times and dates are seconds. Throws at any other text, naming its line. */
  numbers(): Float64Array;
  /** "" where empty. */
  texts(): string[];
  labels(): Labels;
}

/** What a recording knows of itself, and its table of scores does not. */
export interface RecordingFacts {
  name: string;
  /** In seconds. */
  duration?: number;
  /** Seconds since 1970 on the recorder's clock, or since midnight. */
  startTime?: number;
}

export interface Table {
  readonly name: string;
  readonly rowCount: number;
  readonly columns: readonly TableColumn[];
  readonly warnings: readonly Warning[];
  /** The columns that the reader was told to pass over. */
  readonly unread?: readonly Heading[];
  /** Where the table holds a recording's trends or annotations. */
  readonly recording?: RecordingFacts;
}

export interface TableOptions extends TextOptions {
  /** The sheet of a workbook. By default every sheet that holds a table. */
  sheet?: string;
}

export interface Reading extends TableOptions {
  /** Which columns to hold. By default all. */
  keep?: (column: Heading) => boolean;
  /** The size of the file before it was inflated, which limits its rows. */
  storedBytes?: number;
}

/** The columns of a table that may be no longer at hand. `keys` are those that place its rows. */
export interface Listing {
  name: string;
  columns: readonly Heading[];
  keys?: readonly Heading[];
  unread?: readonly Heading[];
}

export const headingsOf = ({ columns, unread = [] }: Listing): Heading[] => [...columns, ...unread];

/** The column of this name. Failing an exact match, case, punctuation and a unit in the name do not count. */
export function findColumn<Column extends Pick<Heading, "name" | "label">>(
  table: { name: string; columns: readonly Column[] },
  name: string,
): Column | undefined {
  const key = nameKey(name);
  const exact = table.columns.filter((column) => column.name === name);
  const alike = (part: "name" | "label"): Column[] =>
    table.columns.filter((column) => key !== "" && nameKey(column[part]) === key);
  const matches = exact.length > 0 ? exact : ([alike("name"), alike("label")].find(({ length }) => length > 0) ?? []);
  if (matches.length <= 1) return matches[0];
  const names = matches.map((column) => column.name).join(", ");
  throw new EegDepthError(
    "ambiguous",
    `${table.name} has ${matches.length} columns called ${name}: ${names}. Give the name exactly, or rename one.`,
  );
}
