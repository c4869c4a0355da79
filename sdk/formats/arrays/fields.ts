// The variables of one structure, or of a file's top level, by name.
import { checkLimit } from "../limits.js";
import type { Contents } from "../reader.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { isNumeric, isText, type NumericVariable, sizeOf, type Variable } from "./variables.js";

type Item = string | number | undefined;

/** What is absent, or of another type, is empty. */
export interface Fields {
  array(name: string): NumericVariable | undefined;
  /** Column after column, as MATLAB has them. */
  numbers(name: string): Promise<number[]>;
  texts(name: string): string[];
  /** The text or number in each cell, or in one field of each of an array of structures. */
  items(name: string): Promise<Item[]>;
}

/** A program whose MATLAB files are known by their variables. */
export interface MatlabVendor {
  has: readonly string[];
  read(source: ByteSource, fields: Fields, options: OpenOptions): Promise<Contents>;
}

async function numbersOf(file: { name: string }, variable: NumericVariable): Promise<number[]> {
  checkLimit(file, "entries", sizeOf(variable.shape));
  const [rows = 1, columns = 1] = variable.shape;
  const axis = rows === 1 && columns > 1 ? 1 : 0;
  const { length, reader } = await variable.lines(axis);
  const lines: number[][] = [];
  for (let line = 0; line < (axis === 1 ? 1 : columns); line++) lines.push(Array.from(await reader(line)(0, length)));
  return lines.flat();
}

/** `prefix` is the structure's path with its dot, or "". */
export function fieldsOf(file: { name: string }, variables: readonly Variable[], prefix: string): Fields {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const find = (name: string): Variable | undefined => byName.get(prefix + name);

  async function itemOf(variable: Variable | undefined): Promise<Item> {
    if (variable && isNumeric(variable)) return (await numbersOf(file, variable))[0];
    return variable && isText(variable) ? variable.texts.join("") : undefined;
  }

  const fields: Fields = {
    array(name) {
      const variable = find(name);
      return variable && isNumeric(variable) ? variable : undefined;
    },
    async numbers(name) {
      const variable = fields.array(name);
      return variable ? numbersOf(file, variable) : [];
    },
    texts(name) {
      const variable = find(name);
      return variable && isText(variable) ? variable.texts : [];
    },
    async items(name) {
      const variable = find(name);
      if (!variable || isText(variable)) return variable?.texts ?? [];
      const items: Item[] = [];
      for (const cell of isNumeric(variable) ? [variable] : (variable.cells ?? [])) items.push(await itemOf(cell));
      return items;
    },
  };
  return fields;
}
