// One patient's doses as the boluses and changes of rate that the model takes.
import { EegDepthError } from "../../errors/error.js";
import { groupRows } from "../statistics/samples.js";
import { MINUTE } from "../study/stamps.js";
import { type Dose, isRate } from "./doses.js";
import type { Change } from "./solve.js";

const ambiguous = (table: string, { row }: Dose, problem: string): EegDepthError =>
  new EegDepthError("ambiguous", `${table}, row ${row + 1}: ${problem}.`);

/** Charts often give a rate both in mL/h and in mg/kg/h. */
function checkChartedOnce(table: string, doses: readonly Dose[]): void {
  for (const places of groupRows(doses.map(({ row }) => row)).values()) {
    if (places.length === 1) continue;
    const columns = places.map((place) => doses[place].column).join(" and ");
    throw ambiguous(table, doses[places[0]], `${columns} may be one dose twice. Choose with --columns`);
  }
}

const lasting = (time: number, end: number, rate: number): Change[] => [
  { time, bolus: 0, rateChange: rate },
  { time: end, bolus: 0, rateChange: -rate },
];

/** `milligramsOf` gives the mg in one of a dose's units. There is one pump, so a new rate ends the one before. */
export function changesOf(table: string, doses: readonly Dose[], milligramsOf: (dose: Dose) => number): Change[] {
  const boluses = doses.filter((dose) => !isRate(dose) && dose.amount > 0);
  // Of a row's rates, a 0 in an unused column comes first, and so lasts no time.
  const rates = doses.filter(isRate).sort((a, b) => a.time - b.time || a.row - b.row || a.amount - b.amount);
  const running = rates.filter(({ amount }) => amount > 0);
  for (const alike of [boluses, running]) checkChartedOnce(table, alike);

  const infused = rates.flatMap((dose, i) => {
    const { time, end = Infinity, amount, unit } = dose;
    const next = rates[i + 1]?.time ?? Infinity;
    if (amount === 0) return [];
    if (end < Infinity && next < end) throw ambiguous(table, dose, "another rate starts before this one ends");
    return lasting(time, Math.min(end, next), (amount * milligramsOf(dose)) / (unit.minutes as number));
  });
  // In a row that has both, the end is the infusion's.
  const rowsWithRates = new Set(running.map(({ row }) => row));
  const injected = boluses.flatMap((dose) => {
    const { time, end, row } = dose;
    const bolus = dose.amount * milligramsOf(dose);
    if (end === undefined || rowsWithRates.has(row)) return { time, bolus, rateChange: 0 };
    return lasting(time, end, (MINUTE * bolus) / (end - time));
  });
  return [...infused, ...injected];
}
