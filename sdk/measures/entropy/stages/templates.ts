import { standardDeviation } from "../../../../bindings/arrays.js";
import { MATCH_SUMS, matchTemplates } from "../../../../bindings/entropy.js";
import { integer, number, seconds, type Values } from "../../../engine/parameters.js";
import { eachRow } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { eachWindow } from "../../../engine/windows.js";
import { LONGEST_TEMPLATE, type sampleEntropyFrom } from "../../../signal/entropy/template-entropy.js";

export const TEMPLATE_PARAMETERS = {
  window: seconds(8),
  m: integer(2, "samples a template", 1, LONGEST_TEMPLATE),
  rFactor: number(0.2, "the distance that matches, in standard deviations", 0, 100),
};

/** An entropy of each window's matching templates. The counting is shared by all formulas. */
export function templateStage(
  signal: Signal,
  key: string,
  { window, m, rFactor }: Values<typeof TEMPLATE_PARAMETERS>,
  formula: typeof sampleEntropyFrom,
): Series {
  const sums = eachWindow(
    signal,
    `matches ${m} ${rFactor}`,
    { window, width: MATCH_SUMS + 1 },
    () => (samples, out, row) => {
      matchTemplates(samples, m, rFactor * standardDeviation(samples), out.row(row));
      out.set(row, MATCH_SUMS, samples.width);
    },
  );
  return eachRow(signal, key, (row) => formula(sums.row(row), sums.get(row, MATCH_SUMS), m));
}
