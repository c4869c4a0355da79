// What MATLAB and NumPy files hold, in one form.
import type { Warning } from "../../errors/error.js";
import { LIMITS } from "../limits.js";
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
  /** At most one other axis may be longer than 1, but for the third axis of a MATLAB array, of which `page` picks one. */
  lines(axis: number, page?: number): Promise<Lines>;
}

export interface TextVariable {
  name: string;
  texts: string[];
}

export interface UnreadableVariable {
  name: string;
  /** What it is, such as "complex". */
  is: string;
  /** Of a list of single numbers and texts, some perhaps empty. */
  cells?: readonly (Variable | undefined)[];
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

/** EEGLAB keeps dozens of fields for its set, and for each channel and event. A structure that `has` these is one of them. */
const NEEDED_FIELDS = [
  {
    has: ["nbchan", "pnts", "srate", "data"],
    reads: ["nbchan", "pnts", "srate", "data", "trials", "chanlocs", "event", "icaact"],
  },
  { has: ["labels", "theta"], reads: ["labels", "type"] },
  { has: ["type", "latency"], reads: ["type", "latency", "duration"] },
];

/** Of a structure's fields, those that are worth reading. */
export function neededFields(fields: readonly string[]): readonly string[] {
  const known = NEEDED_FIELDS.find(({ has }) => has.every((field) => fields.includes(field)));
  return known && (known.reads.includes("data") || !fields.includes("data"))
    ? fields.filter((field) => known.reads.includes(field))
    : fields;
}

/** The most cells or structures of an array that is looked into. Only events are worth having by the thousand. */
export const mostCells = (name: string): number =>
  (/(^|\.)event(\.|$)/.test(name) ? LIMITS.variables : LIMITS.channels).most;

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
  const arrays = cells.flat().filter((one) => cells.length === 1 || (isNumeric(one) && sizeOf(one.shape) > 1));
  const isFilled = cells.some((cell) => cell.length > 0);
  return arrays.length > 0 || !isFilled ? arrays : [{ name, is: "a list", cells: cells.map(([cell]) => cell) }];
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
