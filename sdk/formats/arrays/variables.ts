// What MATLAB and NumPy files hold, in one form.
import type { Warning } from "../../errors/error.js";
import type { ReadSamples } from "../reader.js";

/** The rows or the columns of an array. */
export interface Lines {
  /** Less than the shape says where the file is cut. */
  length: number;
  reader(index: number): ReadSamples;
}

export interface NumericVariable {
  /** With its path: `EEG.data`, `trial{1}`. */
  name: string;
  shape: readonly number[];
  /** Where its type implies one. */
  unit?: string;
  /** At most one other axis may be longer than 1. */
  lines(axis: number): Promise<Lines>;
}

export interface TextVariable {
  name: string;
  texts: string[];
}

export interface UnreadableVariable {
  name: string;
  /** What it is, such as "complex". */
  is: string;
}

export type Variable = NumericVariable | TextVariable | UnreadableVariable;

export interface Workspace {
  format: string;
  variables: Variable[];
  warnings: Warning[];
  /** Where something other than a variable states it. */
  sampleRate?: number;
}

/** Longer text is no list of labels, and is not read. */
export const MOST_TEXT_BYTES = 1 << 18;
/** Structures and cells are followed this deep. */
export const DEEPEST = 6;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);
export const lengthOf = ({ shape }: NumericVariable): number => Math.max(1, ...shape);
export const isNumeric = (variable: Variable): variable is NumericVariable => "shape" in variable;
export const isText = (variable: Variable): variable is TextVariable => "texts" in variable;
export const leafOf = ({ name }: Variable): string => name.slice(name.lastIndexOf(".") + 1).replace(/\{\d+\}/g, "");
export const parentOf = ({ name }: Variable): string => name.slice(0, name.lastIndexOf(".") + 1);

/** The lines along the longest axis. */
export const longLines = (variable: NumericVariable): Promise<Lines> =>
  variable.lines(Math.max(0, variable.shape.indexOf(lengthOf(variable))));

/** The rows of one of MATLAB's arrays of characters, which lie column after column. */
export function characterRows(characters: ArrayLike<string>, rows: number): string[] {
  const texts = new Array<string>(Math.min(rows, characters.length)).fill("");
  for (let i = 0; i < characters.length; i++) texts[i % rows] += characters[i];
  return texts.map((text) => text.replaceAll("\0", "").trim());
}

/** A cell array, or one field of an array of structures: a list of texts, or else the arrays in it. */
export function fromCells(name: string, cells: readonly Variable[][]): Variable[] {
  const isList = cells.length > 1 && cells.every((cell) => cell.length === 1 && isText(cell[0]));
  if (isList) return [{ name, texts: cells.map(([cell]) => (cell as TextVariable).texts.join("")) }];
  return cells.flat().filter((one) => cells.length === 1 || (isNumeric(one) && sizeOf(one.shape) > 1));
}

export function describeVariables(variables: readonly Variable[]): string {
  const most = 30;
  const shown = variables.slice(0, most).map((one) => {
    const what = isNumeric(one) ? one.shape.join("×") || "1" : isText(one) ? "text" : one.is;
    return `${one.name} (${what})`;
  });
  return shown.join(", ") + (variables.length > most ? ` and ${variables.length - most} more` : "");
}

export const cutWarning = (): Warning => ({
  code: "cut-file",
  message: "The file ends early. What comes before the cut is read, and the rest is lost.",
});
