// Units of dose, as people chart them: mg, mg/kg, µg/kg/min, mL/h, and the same in a column's name.
import { invalid } from "../../errors/checks.js";
import { secondsPer } from "../../formats/text/names.js";
import { MINUTE } from "../study/stamps.js";
import type { Drug } from "./models.js";

export interface DoseUnit {
  /** In one spelling, for people. */
  name: string;
  /** Undefined for millilitres, which need a strength. */
  milligrams?: number;
  isPerKilogram: boolean;
  /** The minutes in a rate's unit of time. Undefined for an amount. */
  minutes?: number;
}

const MILLIGRAMS: Record<string, number> = { g: 1000, mg: 1, ug: 1e-3, ng: 1e-6 };
const PER = String.raw`[\s/_.·*]*(?:per[\s_.]*)?`;
const TIME = "(h|hrs?|hours?|mins?|minutes?|s|sec)";
const UNIT = new RegExp(`(?<![a-z])(mg|ug|ng|g|ml)(?:${PER}(kg))?(?:${PER}${TIME})?(?:${PER}(kg))?[\\s_.)\\]]*$`);
const STRENGTH = new RegExp(`(?<![a-z])(mg|ug)${PER}ml[\\s_.)\\]]*$|%\\)?$`);

const plain = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(â?μ|\uFFFD|mc|micro)(g(rams?)?)/g, "ug")
    .replace(/(?<=[a-z])\^?[-−]1\b/g, "");

/** The unit at the end of a text, and what stands before it. */
export function splitDoseUnit(text: string): { before: string; unit?: DoseUnit } {
  const spelling = plain(text);
  const match = STRENGTH.test(spelling) ? null : UNIT.exec(spelling);
  if (!match) return { before: spelling };
  const [, amount, kilogram, time, laterKilogram] = match;
  const isPerKilogram = Boolean(kilogram ?? laterKilogram);
  const name = [amount.replace("u", "µ").replace("ml", "mL"), isPerKilogram && "kg", time].filter(Boolean).join("/");
  const minutes = time ? (secondsPer(time) as number) / MINUTE : undefined;
  return {
    before: spelling.slice(0, match.index),
    unit: { name, milligrams: MILLIGRAMS[amount], isPerKilogram, minutes },
  };
}

export function checkDoseUnit(option: string, text: string | undefined, isRate: boolean): DoseUnit | undefined {
  if (text === undefined) return undefined;
  const { before, unit } = splitDoseUnit(String(text));
  if (unit && before.trim() === "" && isRate === (unit.minutes !== undefined)) return unit;
  throw invalid(option, `a unit such as ${isRate ? "mg/h, mg/kg/h, ug/kg/min or mL/h" : "mg, ug, mg/kg or mL"}`, text);
}

/** Each drug's syringes are labelled in this, so it goes for a bare number. */
const USUAL_STRENGTH: Record<Drug, number> = { propofol: MILLIGRAMS.mg, remifentanil: MILLIGRAMS.ug };
/** In mg/mL. Beyond these, the number is surely in another unit: 1 or 2 for propofol is a percentage. */
export const LIKELY_STRENGTHS: Record<Drug, [number, number]> = { propofol: [2.5, 60], remifentanil: [0.001, 0.5] };

/** In mg/mL, from `10`, `1%` or `50 ug/mL`. `heading` may hold the unit instead. NaN if it is none of these. */
export function strengthOf(written: string | number, drug: Drug, heading = ""): number {
  const [, digits, rest] = /^\s*(\d*[.,]?\d+)\s*(.*)$/s.exec(plain(String(written))) ?? [];
  const [unit, amount] = STRENGTH.exec(rest || plain(heading)) ?? [];
  const scale = amount ? MILLIGRAMS[amount] : unit ? 10 : rest ? NaN : USUAL_STRENGTH[drug];
  return Number(digits?.replace(",", ".")) * scale;
}

export const hasStrengthUnit = (text: string): boolean => STRENGTH.test(plain(text));
