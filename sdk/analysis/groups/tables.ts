// The figures of groups as long tables, which plotting libraries take as they are.
import type { OutputColumns } from "../summary/details.js";
import type { GroupCurve, GroupFigures } from "./types.js";

export const GROUP_TABLES = ["course", "spectrum", "spectrogram"].flatMap((name) => [name, `${name}-difference`]);

type Axes = Record<string, (cell: number) => number>;

function tableOf(curves: readonly GroupCurve[], about: string | undefined, axes: Axes): OutputColumns {
  const cells = curves[0].median.length;
  const texts = (textOf: (curve: GroupCurve) => string): string[] =>
    curves.flatMap((curve) => new Array(cells).fill(textOf(curve)));
  const numbers = (numberOf: (curve: GroupCurve, cell: number) => number): Float64Array =>
    new Float64Array(curves.length * cells).map((_, row) => numberOf(curves[Math.floor(row / cells)], row % cells));
  const figures = ["median", "low", "high", "patients"] as const;
  return {
    channel: texts(({ channel }) => channel),
    ...(about && { [about]: texts(({ of }) => of) }),
    group: texts(({ group }) => group),
    ...(curves[0].reference !== undefined && { reference: texts(({ reference = "" }) => reference) }),
    ...Object.fromEntries(Object.entries(axes).map(([name, valueAt]) => [name, numbers((_, cell) => valueAt(cell))])),
    ...Object.fromEntries(figures.map((name) => [name, numbers((curve, cell) => curve[name][cell])])),
  };
}

/** By name: `course`, `spectrum`, `spectrogram`, and each with `-difference`, as far as there are any. */
export function groupTables({
  edges,
  frequencies,
  courses,
  spectra,
  spectrograms,
}: GroupFigures): Record<string, OutputColumns> {
  const steps = (cellsAStep: number): Axes => ({
    start_s: (cell) => edges[Math.floor(cell / cellsAStep)],
    end_s: (cell) => edges[Math.floor(cell / cellsAStep) + 1],
  });
  const hertz: Axes = { frequency_hz: (cell) => frequencies[cell % frequencies.length] };
  const kinds = [
    ["course", courses, "column", steps(1)],
    ["spectrum", spectra, "phase", hertz],
    ["spectrogram", spectrograms, undefined, { ...steps(frequencies.length), ...hertz }],
  ] as const;
  return Object.fromEntries(
    kinds.flatMap(([name, all, about, axes]) =>
      [false, true].flatMap((isDifference) => {
        const curves = all.filter(({ reference }) => (reference !== undefined) === isDifference);
        return curves.length > 0 ? [[isDifference ? `${name}-difference` : name, tableOf(curves, about, axes)]] : [];
      }),
    ),
  );
}
