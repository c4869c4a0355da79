import { SectionFilter, type Sections } from "../../../bindings/filter.js";
import { checkSamples, invalid, type Samples } from "../../errors/checks.js";

export type { Sections };

function filterOf(sections: Sections): SectionFilter {
  const isRow = (row: readonly number[]): boolean => row?.length === 6 && row.every(Number.isFinite) && row[3] !== 0;
  if (!Array.isArray(sections) || sections.length === 0 || !sections.every(isRow)) {
    throw invalid("sections", "rows of six finite numbers, b0 b1 b2 a0 a1 a2", sections);
  }
  return new SectionFilter(sections);
}

/** Filters forwards from rest, as `scipy.signal.sosfilt`. */
export function sosFilter(x: Samples, sections: Sections): Float64Array {
  checkSamples("x", x);
  return filterOf(sections).run(x);
}

/** Filters forwards and backwards, for no delay, with the padding and starting state of `scipy.signal.sosfiltfilt`. */
export function sosFiltfilt(x: Samples, sections: Sections): Float64Array {
  const filter = filterOf(sections);
  const zerosIn = (column: number): number => sections.filter((row) => row[column] === 0).length;
  const pad = 3 * (2 * sections.length + 1 - Math.min(zerosIn(2), zerosIn(5)));
  checkSamples("x", x, pad + 1);
  const last = x.length - 1;
  let padded: Float64Array = new Float64Array(x.length + 2 * pad);
  padded.set(x, pad);
  for (let i = 1; i <= pad; i++) {
    padded[pad - i] = 2 * x[0] - x[i];
    padded[pad + last + i] = 2 * x[last] - x[last - i];
  }
  for (let pass = 0; pass < 2; pass++) {
    filter.settle(padded[0]);
    padded = filter.run(padded).reverse();
  }
  return padded.slice(pad, pad + x.length);
}
