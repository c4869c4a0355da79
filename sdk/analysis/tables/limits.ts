import { EegDepthError } from "../../errors/error.js";

/** Over 5,000 hours of one channel, which `evaluate` needs about 2 GB for. */
export const MOST_ROWS = 20_000_000;
/**
 * Times alone take two bytes a row when compressed, and a table of empty columns packs about 40 cells into a byte. Only
 * a file made to exhaust its reader has more than these for each of its bytes.
 */
const MOST_A_BYTE = { rows: 2, cells: 64 };
/** So few are read in a moment, however well they shrink. */
const ANY_PACKING = { rows: 1_000_000, cells: 10_000_000 };
/** A row is one flat object. This leaves room for notes that some program has added. */
export const MOST_NESTING = 32;
/** A new key lengthens every earlier row. The widest real table, a spectrogram, has far fewer. */
export const MOST_KEYS = 5000;

export function overLimit(name: string, what: string, limit: number, advice = ""): EegDepthError {
  return new EegDepthError("limit-exceeded", `${name}: ${what} is over the limit of ${limit}.${advice}`);
}

export function checkRowsHeld(name: string, rows: number): void {
  if (rows <= MOST_ROWS) return;
  throw overLimit(name, "the number of rows", MOST_ROWS, " Score with --step, or take fewer recordings.");
}

/** Of a table so wide, in a file that is stored in so many bytes. */
export function mostRowsIn(bytes: number, columns: number): number {
  const most = (what: "rows" | "cells"): number => Math.max(ANY_PACKING[what], MOST_A_BYTE[what] * bytes);
  return Math.min(most("rows"), Math.floor(most("cells") / columns));
}
