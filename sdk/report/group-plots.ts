import type { GroupCurve, GroupFigures } from "../analysis/groups/types.js";
import { extent } from "../analysis/statistics/samples.js";
import { quantile } from "../signal/order-statistics.js";
import { type Heat, type Mark, mark, type Plot, type PlotAxis } from "./plot.js";

const POWER = "Power (dB re 1 µV²/Hz)";
/** Times are shown in minutes once they cover this many seconds. */
const MINUTES_FROM = 300;
/** A colour bar leaves out this share at either end, so that a few cells do not flatten the rest. */
const OUTER_SHARE = 0.01;

const isDifference = ({ reference }: GroupCurve): boolean => reference !== undefined;
const onChannel = (title: string, { channel }: GroupCurve): string => (channel ? `${title} (${channel})` : title);

function nameOf({ group, reference }: GroupCurve): string {
  const bracketed = (name: string): string => (name.includes(" ") ? `(${name})` : name);
  return reference === undefined ? group : `${bracketed(group)} − ${bracketed(reference)}`;
}

function patientsOf({ patients }: GroupCurve): string {
  const [least, most] = extent(patients.filter((count) => count > 0));
  return most > least ? `n = ${least} to ${most}` : `n = ${Math.max(0, most)}`;
}

function timeAxis({ edges, align }: GroupFigures): {
  axis: PlotAxis;
  edges: Float32Array;
  guides: (y: number[]) => Mark[];
} {
  const inMinutes = edges[edges.length - 1] - edges[0] >= MINUTES_FROM;
  const scaled = Float32Array.from(edges, (edge) => (inMinutes ? edge / 60 : edge));
  return {
    axis: { label: `Time from ${align ?? "the start"} (${inMinutes ? "min" : "s"})`, range: extent(scaled) },
    edges: scaled,
    guides: (y) => (align && y[1] >= y[0] ? [mark({ style: "dashed", colour: "grey" }, [0, 0], y)] : []),
  };
}

function curvePlots(
  curves: GroupCurve[],
  { groups }: GroupFigures,
  at: ArrayLike<number>,
  base: Omit<Plot, "marks">,
  unit: string,
): Plot[] {
  const marksOf = (some: GroupCurve[]): Mark[] =>
    some.flatMap((curve) => {
      const colour = groups.findIndex(({ name }) => name === curve.group);
      const band = {
        ...mark({ style: "band", colour }, at, curve.low),
        top: mark({ style: "band", colour }, at, curve.high).y,
      };
      return [band, mark({ label: `${nameOf(curve)}, ${patientsOf(curve)}`, style: "line", colour }, at, curve.median)];
    });
  const differences = curves.filter(isDifference);
  const own = { ...base, marks: marksOf(curves.filter((curve) => !isDifference(curve))) };
  if (differences.length === 0) return [own];
  const difference: Plot = {
    title: `${base.title}: difference`,
    caption: differences[0].isPaired
      ? "The median of each patient's own difference."
      : "The difference of the groups' medians.",
    x: base.x,
    y: { label: `Difference in ${unit}` },
    marks: [mark({ style: "dashed", colour: "grey" }, base.x.range ?? [], [0, 0]), ...marksOf(differences)],
  };
  return [own, difference];
}

export function coursePlots(curves: GroupCurve[], figures: GroupFigures): Plot[] {
  const { axis, edges, guides } = timeAxis(figures);
  const centres = edges.subarray(1).map((end, step) => (edges[step] + end) / 2);
  const [{ of: column }] = curves;
  const base = { title: onChannel(column, curves[0]), x: axis, y: { label: column } };
  return curvePlots(curves, figures, centres, base, column).map((plot) => {
    const reach = extent(plot.marks.flatMap(({ y, top = y }) => [...y, ...top]));
    return { ...plot, marks: [...guides(reach), ...plot.marks] };
  });
}

export function spectrumPlots(curves: GroupCurve[], figures: GroupFigures): Plot[] {
  const { frequencies } = figures;
  const title = onChannel(curves[0].of === "all" ? "Spectrum" : `Spectrum: ${curves[0].of}`, curves[0]);
  const base = { title, x: { label: "Frequency (Hz)", range: extent(frequencies) }, y: { label: POWER } };
  return curvePlots(curves, figures, frequencies, base, "power (dB)");
}

/** The groups share one colour bar, and so do the differences. */
export function spectrogramPlots(curves: GroupCurve[], figures: GroupFigures): Plot[] {
  const { frequencies } = figures;
  const { axis, edges, guides } = timeAxis(figures);
  const bands = Float32Array.from(
    { length: frequencies.length + 1 },
    (_, k) => ((frequencies[k - 1] ?? frequencies[k]) + (frequencies[k] ?? frequencies[k - 1])) / 2,
  );
  const valuesOf = (areDifferences: boolean): number[] =>
    curves.flatMap((curve) => (isDifference(curve) === areDifferences ? [...curve.median] : []));
  const low = Math.floor(quantile(valuesOf(false), OUTER_SHARE));
  const high = Math.max(low + 1, Math.ceil(quantile(valuesOf(false), 1 - OUTER_SHARE)));
  const reach = Math.ceil(quantile(valuesOf(true).map(Math.abs), 1 - OUTER_SHARE)) || 1;
  return curves.map((curve) => {
    const cells = { x: edges, y: bands, values: Float32Array.from(curve.median) };
    const faint = Uint8Array.from(curve.low, (lower, cell) => Number(!(lower > 0 || curve.high[cell] < 0)));
    const heat: Heat = isDifference(curve)
      ? { ...cells, label: "Difference (dB)", range: [-reach, reach], isSigned: true, faint }
      : { ...cells, label: POWER, range: [low, high] };
    return {
      title: onChannel(`Spectrogram: ${nameOf(curve)}`, curve),
      caption: `${patientsOf(curve)}.${isDifference(curve) ? " Faint where the interval includes 0." : ""}`,
      x: axis,
      y: { label: "Frequency (Hz)", range: extent(bands) },
      marks: guides(extent(bands)),
      heat,
    };
  });
}
