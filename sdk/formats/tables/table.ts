/** One column of a block of rows. */
export interface Field {
  readonly name: string;
  /** Numbers (NaN is empty), a text for each row, or one text that every row repeats. */
  readonly values: Float64Array | Float32Array | readonly number[] | readonly string[] | string;
  /** With these, each number is an index into them, and is written as that text. */
  readonly labels?: readonly string[];
  /** Keeps every digit, as times and samples need. Otherwise text formats round to 7 significant digits. */
  readonly exact?: boolean;
}

/**
 * Turns blocks of rows into the bytes of one file. Every block has the same fields, in the same order. Several
 * encoders may each make a stretch of one table, and any of them its start and its end.
 */
export interface TableEncoder {
  start(): Uint8Array;
  rows(fields: readonly Field[]): Uint8Array;
  /** Gives the rows that are held back. */
  flush(): Uint8Array;
  /** What a footer must know of the rows encoded here, as plain data. */
  groups(): unknown[];
  /** The footer, from the groups of the whole table in their order. */
  end(groups: readonly unknown[]): Uint8Array;
}

export function rowCount(fields: readonly Field[]): number {
  return fields.find(({ values }) => typeof values !== "string")?.values.length ?? 0;
}
