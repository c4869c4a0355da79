// Pieces of the readable output that evaluate, select and fit share.
import type { Detection, Evaluation, Judged } from "../../analysis/evaluation/types.js";
import type { Estimate } from "../../analysis/statistics/pk.js";
import { between, figure } from "../../report/text.js";
import { alignedTable, printable } from "../output.js";

export const threePlaces = (value: number): string => figure(value, 3);
export const intervalOf = ({ interval }: Estimate): string => between(interval, threePlaces);
export const onChannel = (name: string, channel?: string): string => (channel ? `${name} (${channel})` : name);

/** Nothing, where there are no rows. */
export function titledTable(title: string, header: string[], rows: (string | number)[][], note = ""): string {
  if (rows.length === 0) return "";
  return `${title}\n${alignedTable([header, ...rows.map((row) => row.map(String))])}${note && `${note}\n`}`;
}

/** With the minus that other programs read, since these tables get pasted. */
export const paragraphs = (parts: string[]): string => printable(parts.filter(Boolean).join("\n")).replaceAll("−", "-");

export function rowCounts({ state, rows }: Pick<Evaluation, "state" | "rows">): string {
  return `Of ${rows.total} rows, ${rows.used} are used, ${rows.withoutState} have no ${state}, and ${rows.excluded} are excluded.`;
}

export const ruleOf = ({ direction, cutoff }: Pick<Detection, "direction" | "cutoff">): string =>
  `${direction === "rises" ? ">=" : "<="} ${Number(cutoff.toPrecision(5))}`;

export const DETECTION_HEADER = ["ROC area", "Sensitivity", "Specificity", "Events found"];
export const DETECTION_NOTE =
  "In brackets, the 95% interval over patients; marked *, over rows, where patients give none.";

export function detectionCells({ area, sensitivity, specificity, events }: Detection): string[] {
  const share = ({ value, overPatients, overRows }: Judged): string =>
    `${threePlaces(value)} (${Number.isNaN(overPatients.interval[0]) ? `${intervalOf(overRows)}*` : intervalOf(overPatients)})`;
  return [threePlaces(area), share(sensitivity), share(specificity), `${events.detected} of ${events.count}`];
}
