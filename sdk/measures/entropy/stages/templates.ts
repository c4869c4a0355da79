import { standardDeviation } from "../../../../bindings/arrays.js";
import { MATCH_SUMS, TemplateMatcher } from "../../../../bindings/entropy.js";
import type { Rows } from "../../../../bindings/rows.js";
import { integer, number, seconds, type Values } from "../../../engine/parameters.js";
import { eachRow } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { eachWindow } from "../../../engine/windows.js";
import { JUST_BELOW } from "../../../signal/entropy/ratio-entropy.js";
import { LONGEST_TEMPLATE, type sampleEntropyFrom } from "../../../signal/entropy/template-entropy.js";

export const TEMPLATE_PARAMETERS = {
  window: seconds(8),
  m: integer(2, "samples a template", 1, LONGEST_TEMPLATE),
  rFactor: number(0.2, "the distance that matches, in standard deviations", 0, 100),
  r: number(0, "if above 0, that distance in µV"),
};

/** A row is the match sums, the same for samples that are nearer than r, and the length of the window. */
const STRICT = MATCH_SUMS;
const LENGTH = 2 * MATCH_SUMS;

/** The stages whose strict sums some measure reads. */
const readStrictly = /* @__PURE__ */ new WeakSet<Rows>();

/** An entropy of each window's matching templates, in the `strict` sense if asked. All formulas share the counting. */
export function templateStage(
  signal: Signal,
  key: string,
  { window, m, rFactor, r, strict }: Values<typeof TEMPLATE_PARAMETERS> & { strict?: boolean },
  formula: typeof sampleEntropyFrom,
): Series {
  const sums = eachWindow(signal, `matches ${m} ${rFactor} ${r}`, { window, width: LENGTH + 1 }, () => {
    const matcher = new TemplateMatcher(m);
    return (samples, out, row) => {
      const distance = r || rFactor * standardDeviation(samples);
      const found = matcher.match(samples, distance, out.row(row).columns(0, MATCH_SUMS));
      out.set(row, LENGTH, samples.width);
      if (!readStrictly.has(out)) return;
      // The two senses differ only where two samples lie exactly r apart.
      const nearer = found.columns(STRICT, MATCH_SUMS);
      if (distance === 0) nearer.fill(Number.NaN);
      else if (matcher.holdsAt(distance * JUST_BELOW)) nearer.copy(found);
      else matcher.match(samples, distance * JUST_BELOW, nearer);
    };
  });
  if (strict) readStrictly.add(sums);
  return eachRow(signal, key, (row) => formula(sums.row(row).columns(strict ? STRICT : 0), sums.get(row, LENGTH), m));
}
