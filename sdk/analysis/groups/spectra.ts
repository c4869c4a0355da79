// The columns hz_0, hz_0.5... of a table that `spectrogram` wrote.
import { gather, medianInPlace } from "../statistics/quantiles.js";
import type { Rows } from "../tables/labels.js";
import type { Heading, TableColumn } from "../tables/table.js";

export const hertzOf = ({ name }: Heading): number => Number(/^hz_(\d+(\.\d+)?)$/.exec(name)?.[1]);

export const isSpectral = (column: Heading): boolean => !Number.isNaN(hertzOf(column));

/** Gives the median spectrum of some rows in decibels, on the given frequencies; NaN beyond the table's own. */
export type MedianSpectrum = (rows: Rows) => Float32Array;

/** No density is negative, so a table that has such values is in decibels already. */
export function medianSpectra(
  all: readonly TableColumn[],
  frequencies: Float64Array,
  areDecibels = false,
): MedianSpectrum {
  const columns = all.toSorted((a, b) => hertzOf(a) - hertzOf(b));
  const own = columns.map(hertzOf);
  const values = columns.map((column) => column.numbers());
  const inDecibels = areDecibels || values.some((column) => column.some((value) => value < 0));
  const room = new Float64Array(values[0].length);
  const neighbours = Array.from(frequencies, (hertz) => own.findIndex((each) => each >= hertz));
  return (rows) => {
    const medians = values.map((column) => {
      const median = medianInPlace(gather(column, rows, room));
      return inDecibels ? median : median > 0 ? 10 * Math.log10(median) : NaN;
    });
    return Float32Array.from(neighbours, (above, k) => {
      if (own[above] === frequencies[k]) return medians[above];
      const share = (frequencies[k] - own[above - 1]) / (own[above] - own[above - 1]);
      return medians[above - 1] + share * (medians[above] - medians[above - 1]);
    });
  };
}
