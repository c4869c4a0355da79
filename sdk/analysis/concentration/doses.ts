// A table of doses as what was given to each patient, and when.
import { EegDepthError } from "../../errors/error.js";
import { nameKey } from "../../formats/text/names.js";
import { insufficient } from "../statistics/samples.js";
import type { Times } from "../study/clock-readings.js";
import { demandColumn } from "../study/columns.js";
import { listed } from "../study/names.js";
import { type Names, namesOf } from "../study/options.js";
import type { Sheet } from "../study/sheet.js";
import type { Rows } from "../tables/labels.js";
import { type DoseColumn, doseCells, doseColumnOf, drugOf, unitColumnOf } from "./dose-columns.js";
import { checkDoseUnit, type DoseUnit, splitDoseUnit } from "./units.js";

export interface DoseOptions {
  /** The columns that hold the drug's doses, where their names do not show it. */
  columns?: Names;
  /** For boluses and rates whose unit the table does not give. */
  bolusUnit?: string;
  rateUnit?: string;
}

export interface Dose {
  row: number;
  column: string;
  /** "" where the table does not say. */
  drug: string;
  time: number;
  /** Of an infusion, or of a slow bolus. A rate without one holds until the next. */
  end?: number;
  amount: number;
  unit: DoseUnit;
}

const DRUG_COLUMN = /^(drug|medication|medicine|agent|substance|medikament)(name)?$/;

function columnsOf(sheet: Sheet, options: DoseOptions) {
  const named = namesOf("columns", options.columns).map((name) => demandColumn([sheet], name, "--columns").column);
  const found = (named.length > 0 ? named : sheet.columns).flatMap((column) => {
    const kind: DoseColumn | undefined = doseColumnOf(column);
    if (named.length > 0) return { column, ...kind, unit: splitDoseUnit(column.name).unit ?? kind?.unit, drug: "" };
    return kind ? { column, ...kind } : [];
  });
  if (found.length > 0) return found;
  const has =
    listed(
      sheet.columns.map(({ name }) => name),
      30,
    ) || "only times";
  throw insufficient(
    `${sheet.name} has no column of doses, such as bolus_mg or rate_mg_h. It has ${has}. Name them with --columns.`,
  );
}

/**
 * Gives the doses in some rows. With `drug`, only those of that drug, or of none that is named. The `faulty` columns
 * hold a spreadsheet's errors.
 */
export function doseReader(sheet: Sheet, times: Times, options: DoseOptions, drug?: string) {
  const given = {
    bolus: checkDoseUnit("bolusUnit (--bolus-unit)", options.bolusUnit, false),
    rate: checkDoseUnit("rateUnit (--rate-unit)", options.rateUnit, true),
  };
  const drugs = sheet.columns.find(({ name }) => DRUG_COLUMN.test(nameKey(name)))?.texts();
  const all = columnsOf(sheet, options);
  const isWanted = (name: string): boolean => drug === undefined || name === "" || name === drug;
  const columns = all
    .filter((found) => isWanted(found.drug))
    .map((found) => ({
      ...found,
      cells: doseCells(sheet.name, found.column),
      units: unitColumnOf(sheet.columns, found.column)?.texts(),
    }));
  const others = new Set(all.filter((found) => !isWanted(found.drug)).map(({ column }) => column.name));

  const faulty = columns.filter(({ column }) => column.labels().names.some((text) => /^#|inf|∞/i.test(text)));

  function unitAt(found: (typeof columns)[number], row: number): DoseUnit {
    const { column, kind, cells, units } = found;
    const beside = found.unit ? undefined : units?.[row];
    const fallback = kind ? given[kind] : given.bolus && given.rate ? undefined : (given.bolus ?? given.rate);
    const unit = cells[row].unit ?? found.unit ?? (beside ? splitDoseUnit(beside).unit : fallback);
    const isRate = unit?.minutes !== undefined;
    if (unit && (kind === undefined || isRate === (kind === "rate"))) return unit;
    // A rate of 0 is the same in any unit.
    if (cells[row].amount === 0 && !beside) return splitDoseUnit(kind === "bolus" ? "mg" : "mg/h").unit as DoseUnit;
    const problem = beside || unit ? `cannot be in ${unit?.name ?? JSON.stringify(beside)}` : "has no unit";
    const advice = "Put it in the name, as in bolus_mg or rate_mg_kg_h, or give --bolus-unit or --rate-unit.";
    throw new EegDepthError("needs-unit", `${sheet.name}: ${column.name} ${problem}. ${advice}`);
  }

  function dosesIn(rows: Rows): Dose[] {
    let above = "";
    return Array.from(rows).flatMap((row) => {
      // Charts name a drug in its first row only.
      above = drugs?.[row] || above;
      return columns.flatMap((found): Dose[] => {
        const { amount } = found.cells[row];
        const own = found.drug || drugOf(above);
        if (!isWanted(own)) others.add(own);
        if (Number.isNaN(amount) || !isWanted(own)) return [];
        const time = times.time[row];
        const problem = amount < 0 ? "is negative" : Number.isNaN(time) ? "has no time" : undefined;
        if (problem)
          throw new EegDepthError(
            "corrupt",
            `${sheet.name}, row ${row + 1}: ${found.column.name} ${amount} ${problem}.`,
          );
        const end = times.end?.[row] ?? NaN;
        return [
          {
            row,
            column: found.column.name,
            drug: own,
            time,
            end: end > time && end < Infinity ? end : undefined,
            amount,
            unit: unitAt(found, row),
          },
        ];
      });
    });
  }
  return { dosesIn, others, faulty: faulty.map(({ column }) => column.name) };
}

export const isRate = ({ unit }: Dose): boolean => unit.minutes !== undefined;
