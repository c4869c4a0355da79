// Which column a user's name or pattern means, among several tables.
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { insufficient } from "../statistics/samples.js";
import { findColumn, type Listing } from "../tables/table.js";
import { listed, matches } from "./names.js";

/** The column that a name means, in the first of the tables that has it. `BIS` also finds `trend_BIS`. */
export function searchColumn<Held extends Listing>(tables: readonly Held[], name: string) {
  type Found = { sheet: Held; column: Held["columns"][number] };
  const among = (list: "columns" | "keys", spelling: string): Found | undefined => {
    for (const sheet of tables) {
      const column = findColumn({ name: sheet.name, columns: sheet[list] ?? [] }, spelling);
      if (column) return { sheet, column };
    }
  };
  return among("columns", name) ?? among("columns", `trend_${name}`) ?? among("keys", name);
}

/** As `searchColumn`, but a missing column is an error. */
export function demandColumn<Held extends Listing>(tables: readonly Held[], name: string, option: string) {
  if (typeof name !== "string") throw invalid(`${option.slice(2)} (${option})`, "the name of a column", name);
  const found = searchColumn(tables, name);
  if (found) return found;
  const holds = ({ name, columns, unread = [] }: Held): string => {
    const names = [...columns, ...unread].map((each) => each.name);
    return `${name} has ${listed(names, 60) || "no others than its keys"}.`;
  };
  const held = tables.slice(0, 4).map(holds).join(" ");
  throw new EegDepthError("invalid-argument", `There is no column ${JSON.stringify(name)} (${option}). ${held}`);
}

/** The names that patterns stand for. Without any: every column of numbers in the first table that `usual` accepts. */
export function expandColumns(
  tables: readonly Listing[],
  patterns: readonly string[],
  option: string,
  usual: (name: string) => boolean,
): string[] {
  const numeric = ({ columns }: Listing): string[] =>
    columns.filter(({ numeric, isClock }) => numeric && !isClock).map(({ name }) => name);
  const all = tables.flatMap(numeric);
  const named = patterns.flatMap((pattern) => {
    const fitting = /[*?]/.test(pattern) ? all.filter((name) => matches(pattern, name)) : [];
    return fitting.length > 0 ? fitting : demandColumn(tables, pattern, option).column.name;
  });
  const names = patterns.length > 0 ? named : numeric(tables[0]).filter(usual);
  if (names.length === 0) throw insufficient(`${tables[0].name} has no column of numbers to use. See ${option}.`);
  return [...new Set(names)];
}
