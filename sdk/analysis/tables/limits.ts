import { EegDepthError } from "../../errors/error.js";

/** Over 5,000 hours of one channel, which `evaluate` needs about 3 GB for. */
export const MOST_ROWS = 20_000_000;
/** Times alone take two bytes a row when compressed, so only a file made to exhaust its reader packs this many. */
const MOST_ROWS_A_BYTE = 2;
/** So few rows are read in a moment, however well they shrink. */
const ANY_PACKING_ROWS = 1_000_000;
/** A row is one flat object. This leaves room for notes that some program has added. */
export const MOST_NESTING = 32;

export function overLimit(name: string, what: string, limit: number, advice = ""): EegDepthError {
  return new EegDepthError("limit-exceeded", `${name}: ${what} is over the limit of ${limit}.${advice}`);
}

export function checkRowsHeld(name: string, rows: number): void {
  if (rows <= MOST_ROWS) return;
  throw overLimit(name, "the number of rows", MOST_ROWS, " Score with --step, or take fewer recordings.");
}

/** `bytes` is the size of the file as it is stored. */
export function checkPacking(name: string, rows: number, bytes: number): void {
  const limit = Math.max(ANY_PACKING_ROWS, MOST_ROWS_A_BYTE * bytes);
  if (rows > limit) throw overLimit(name, `the number of rows in ${bytes} compressed bytes`, limit);
}
