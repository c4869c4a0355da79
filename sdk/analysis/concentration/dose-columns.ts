// Which columns of a table hold doses, of what, and in which unit.
import { EegDepthError } from "../../errors/error.js";
import { nameKey } from "../../formats/text/names.js";
import { isMissing, parseNumber } from "../../formats/text/numbers.js";
import { quoted } from "../../formats/text/values.js";
import type { Heading, Table, TableColumn } from "../tables/table.js";
import type { Drug } from "./models.js";
import { type DoseUnit, hasStrengthUnit, splitDoseUnit } from "./units.js";

const DRUG_NAMES: Record<Drug, RegExp> = {
  propofol: /^(propofol|propo?|ppf|diprivan|disoprivan)/,
  remifentanil: /^(remifent|remi|rftn|ultiva)/,
};
const BOLUS = /bolus/;
const RATE = /rate|infusion|pump|flow/;
const DOSE_WORDS = /bolus(es)?|rate|infusion|pump|flow|dosage|doses?|amount|amt|given|value|\biv\b|\bin\b|\bof\b/g;
const TOTALS = /total|cumul|sum|infused|\bvol|remaining/;

/** Our own name for a drug that has a model, and otherwise the text. */
export function drugOf(text: string): string {
  return Object.entries(DRUG_NAMES).find(([, name]) => name.test(nameKey(text)))?.[0] ?? text.trim();
}

export interface DoseColumn {
  /** "" where the name does not say. */
  drug: string;
  /** What the name says, if anything. */
  kind?: "bolus" | "rate";
  unit?: DoseUnit;
}

/** Undefined for a column that is not plainly of doses. */
export function doseColumnOf({ name, unit: below, isClock }: Heading): DoseColumn | undefined {
  const { before, unit = splitDoseUnit(below).unit } = splitDoseUnit(name);
  const words = before.replace(/[^\p{L}\p{N}]+/gu, " ");
  const rest = words.replace(DOSE_WORDS, "").replace(/\d+/g, "").trim();
  const drug = drugOf(rest);
  if (isClock || hasStrengthUnit(name) || hasStrengthUnit(below) || TOTALS.test(rest) || /unit/.test(rest))
    return undefined;
  const isNamedDrug = drug in DRUG_NAMES && !rest.includes(" ");
  const isPlain = isNamedDrug || (rest === "" && words.search(DOSE_WORDS) >= 0);
  if (!isPlain && !unit) return undefined;
  return {
    drug: isNamedDrug ? drug : rest,
    unit,
    kind: BOLUS.test(words) ? "bolus" : RATE.test(words) ? "rate" : undefined,
  };
}

/** Of any drug, totals included. */
export const isCalledDose = ({ name, unit }: Heading): boolean =>
  !hasStrengthUnit(name) &&
  (/bolus|dos(e|age)|infus|(?<![a-z])rate/i.test(name) || [name, unit].some((text) => splitDoseUnit(text).unit));

export const isDoseTable = (table: Pick<Table, "columns">): boolean =>
  table.columns.some((column) => {
    const found = doseColumnOf(column);
    return found && (found.drug === "" || (found.drug in DRUG_NAMES && (found.unit ?? found.kind)));
  });

export interface DoseCell {
  amount: number;
  unit?: DoseUnit;
}

/** Each row's amount, with the unit that was typed beside it, as in `2 mg/kg`. NaN where there is none. */
export function doseCells(table: string, column: TableColumn): DoseCell[] {
  const { names, codes } = column.labels();
  const isWorded = (text: string): boolean => /\p{L}{2}/u.test(text) && !isMissing(text);
  if (!names.some(isWorded)) return Array.from(column.numbers(), (amount) => ({ amount }));
  const cells = names.map((text): DoseCell => {
    if (/^(stop(ped)?|off)$/i.test(text)) return { amount: 0 };
    const { before, unit } = splitDoseUnit(text);
    const amount = parseNumber(before.trim(), "unknown");
    if (typeof amount === "number") return { amount, unit };
    throw new EegDepthError(
      "corrupt",
      `${table}: ${column.name} must be a number, perhaps with a unit, but is ${quoted(text)}.`,
    );
  });
  return Array.from(codes, (code) => cells[code]);
}

/** The column that names the unit of each of a dose column's rows: the one after it, or the table's only one. */
export function unitColumnOf(columns: readonly TableColumn[], doses: TableColumn): TableColumn | undefined {
  const units = columns.filter(({ name }) => /unit|einheit/i.test(name));
  return (
    units.find((unit) => columns.indexOf(unit) === columns.indexOf(doses) + 1) ??
    (units.length === 1 ? units[0] : undefined)
  );
}
