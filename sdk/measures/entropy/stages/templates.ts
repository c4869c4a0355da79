import { allocate, copyIn, heap } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import type { Values } from "../../../engine/measure.js";
import { integer, number, seconds } from "../../../engine/parameters.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { eachRow, eachWindow } from "../../../engine/windows.js";
import { LONGEST_TEMPLATE, MATCH_SUMS, type sampleEntropyFrom } from "../../../signal/entropy/template-entropy.js";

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
  const sums = eachWindow(signal, `matches ${m} ${rFactor}`, { window, width: MATCH_SUMS + 1 }, (samples, out, row) => {
    const n = samples.length;
    const input = copyIn(samples);
    const result = allocate(8 * MATCH_SUMS);
    const r = rFactor * kernels().standardDeviation(input, n);
    kernels().matchTemplates(input, n, m, r, allocate(kernels().templateWorkBytes(n, m)), result);
    for (let i = 0; i < MATCH_SUMS; i++) out.set(row, i, heap()[result / 8 + i]);
    out.set(row, MATCH_SUMS, n);
  });
  return eachRow(signal, key, (row) => formula(sums.data, sums.start + row * sums.width, sums.get(row, MATCH_SUMS), m));
}
