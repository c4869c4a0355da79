import { SectionFilter, type Sections } from "../../../bindings/filter.js";
import { checkOptions, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { filterOutput, type OutputOption } from "../output.js";

export type { Sections };

function filterOf(sections: Sections): SectionFilter {
  const isRow = (row: readonly number[]): boolean => row?.length === 6 && row.every(Number.isFinite) && row[3] !== 0;
  if (!Array.isArray(sections) || sections.length === 0 || !sections.every(isRow)) {
    throw invalid("sections", "rows of six finite numbers, b0 b1 b2 a0 a1 a2", sections);
  }
  return new SectionFilter(sections, false);
}

/** Filters forwards from rest, as `scipy.signal.sosfilt`. */
export function sosFilter(x: Samples, sections: Sections, options: OutputOption<Float64Array> = {}): Float64Array {
  checkOptions(options, ["out"]);
  checkSamples("x", x);
  return filterOf(sections).run(x, filterOutput(options.out, x));
}

/** Filters forwards and backwards, for no delay, with the padding and starting state of `scipy.signal.sosfiltfilt`. */
export function sosFiltfilt(x: Samples, sections: Sections, options: OutputOption<Float64Array> = {}): Float64Array {
  checkOptions(options, ["out"]);
  const filter = filterOf(sections);
  const zerosIn = (column: number): number => sections.filter((row) => row[column] === 0).length;
  const pad = 3 * (2 * sections.length + 1 - Math.min(zerosIn(2), zerosIn(5)));
  checkSamples("x", x, pad + 1);
  const out = filterOutput(options.out, x);
  const last = x.length - 1;
  const before = Float64Array.from({ length: pad }, (_, i) => 2 * x[0] - x[pad - i]);
  const after = Float64Array.from({ length: pad }, (_, i) => 2 * x[last] - x[last - 1 - i]);
  filter.settle(before[0]);
  filter.run(before, before);
  filter.run(x, out);
  filter.run(after, after);
  filter.settle(after[pad - 1]);
  for (const part of [after, out]) filter.runBackwards(part);
  return out;
}
