// What is known of a vendor's layout, so that it need not be guessed.
import type { Warning } from "../../../errors/error.js";
import type { Layout } from "../layout.js";
import type { Named } from "../names.js";

export interface Vendor {
  /** What `info` calls it. */
  format: string;
  /** As its header states. */
  sampleRate?: number;
  /** Those that the device can have, rising. */
  deviceRates?: readonly number[];
  /** Of its electrodes. */
  unit?: string;
  /** By position, where the table has no header of its own. */
  columns?: readonly Named[];
  /** The labels of its electrodes. No other column is EEG. */
  eeg?: RegExp;
  /** The label of the column that numbers its packets. */
  counter?: RegExp;
  /** Its columns of time cannot place the rows. */
  isUntimed?: boolean;
  /** The event that a row tells of in place of samples, or that the cells after its last column do. */
  eventIn?(cells: readonly string[]): string | undefined;
  /** Rows of events may begin as rows of samples do. */
  hasEventRows?: boolean;
  /** Some rows have more cells than the rest, and that is no fault. */
  isRagged?: boolean;
  /** Its own header may come again among the rows. */
  isHeader?(cells: readonly string[]): boolean;
  /** When recording began again, from those later headers. It throws where they describe another signal. */
  segmentsOf?(
    headers: readonly { row: number; cells: readonly string[] }[],
  ): { stored: number; time: number }[] | undefined;
  warnings?: Warning[];
}

/** The start of a file: its lines, and the cells of one. */
export interface Opening {
  name: string;
  lines: readonly string[];
  cellsOf(line: number): string[];
}

export interface Profile {
  /** For a vendor whose header is no table: the number of the line after it, or undefined in any other file. */
  headerEnd?(opening: Opening): number | undefined;
  /** Undefined in any other vendor's file. `layout` is that of the table after the header. */
  describe(layout: Layout, opening: Opening): Vendor | undefined;
}

export const labelled = (labels: readonly string[]): Named[] => labels.map((label) => ({ label, unit: "" }));

/** The columns of the table, but for any that only a delimiter at the end of each line makes. */
export const widthOf = ({ columns }: Layout): number =>
  columns.findLastIndex(({ sample }) => sample.some((cell) => cell !== "" && !cell.startsWith("#"))) + 1;
