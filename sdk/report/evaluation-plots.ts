import type { Detection, Evaluation, IndexEvaluation } from "../analysis/evaluation/types.js";
import { type Mark, mark, type Plot } from "./plot.js";
import { figure } from "./text.js";

/** As many as have a colour of their own. */
export const MOST_CURVES = 6;

export const nameOf = ({ index, channel }: IndexEvaluation): string => (channel ? `${index} (${channel})` : index);

const guide = (x: number[], y: number[], label?: string): Mark =>
  mark({ label, style: "dashed", colour: "grey" }, x, y);
const extent = (values: number[]): number[] => [Math.min(...values), Math.max(...values)];

export function rocPlot(curves: readonly (IndexEvaluation & { detection: Detection })[], positive = ""): Plot {
  const marks = curves.flatMap((judged, colour) => {
    const { curve, area, sensitivity, specificity } = judged.detection;
    const label = `${nameOf(judged)}, area ${figure(area, 3)}`;
    return [
      mark(
        { label, style: "line", colour },
        curve.map((point) => 1 - point.specificity),
        curve.map((point) => point.sensitivity),
      ),
      mark({ style: "rings", colour }, [1 - specificity.value], [sensitivity.value]),
    ];
  });
  return {
    title: `ROC curves for ${positive}`,
    caption: "A ring marks each cutoff. The diagonal is chance.",
    x: { label: "1 − specificity", range: [0, 1] },
    y: { label: "Sensitivity", range: [0, 1.01] },
    marks: [guide([0, 1], [0, 1]), ...marks],
  };
}

function classPlot({ index, classes = [], detection }: IndexEvaluation, { state }: Evaluation, colour: number): Plot {
  const boxes = classes.map(({ quartiles: [low, high], median }, place) =>
    mark({ style: "box", colour }, [low, median, high], [place, place, place]),
  );
  const cutoff =
    detection &&
    guide([detection.cutoff, detection.cutoff], [-0.5, classes.length], `Cutoff ${figure(detection.cutoff)}`);
  return {
    title: "Median and quartiles of each class",
    x: { label: index },
    y: { label: state, categories: classes.map(({ name }) => name) },
    marks: cutoff ? [cutoff, ...boxes] : boxes,
  };
}

function pointPlots({ index, points, agreement }: IndexEvaluation, { state }: Evaluation, colour: number): Plot[] {
  if (!points) return [];
  const dots = { style: "dots", colour } as const;
  const scatter: Plot = {
    title: `${index} against ${state}`,
    caption: "Rows picked evenly from all.",
    x: { label: state },
    y: { label: index },
    marks: [mark(dots, points.state, points.index)],
  };
  if (!agreement) return [scatter];
  scatter.marks.push(guide(extent(points.state), extent(points.state), "Identity"));
  const means = points.index.map((value, row) => (value + points.state[row]) / 2);
  const { bias, limits } = agreement;
  const blandAltman: Plot = {
    title: "Bland-Altman",
    x: { label: "Mean of the two" },
    y: { label: `${index} − ${state}` },
    marks: [
      mark(
        dots,
        means,
        points.index.map((value, row) => value - points.state[row]),
      ),
      mark({ label: `Bias ${figure(bias.value)}`, style: "thin", colour: "grey" }, extent(means), [
        bias.value,
        bias.value,
      ]),
      guide(extent(means), [limits[0], limits[0]], `Limits ${figure(limits[0])} and ${figure(limits[1])}`),
      guide(extent(means), [limits[1], limits[1]]),
    ],
  };
  return [scatter, blandAltman];
}

function patientPlot({ patients, pk }: IndexEvaluation, colour: number): Plot {
  const values = Float64Array.from(patients, (patient) => patient.pk)
    .filter(Number.isFinite)
    .sort();
  const ends = [0, values.length + 1];
  return {
    title: "Pk of each patient",
    caption: "1 is perfect, and 0.5 is chance.",
    x: { label: "Patients, in order of their Pk", range: [0, values.length + 1], whole: true },
    y: { label: "Pk", range: [Math.min(0.5, values[0] ?? 0) - 0.03, 1.03] },
    marks: [
      guide(ends, [pk, pk], `Pooled, ${figure(pk, 3)}`),
      mark(
        { style: "rings", colour },
        values.map((_, place) => place + 1),
        values,
      ),
    ],
  };
}

/** Whichever plots this kind of state allows. */
export function indexPlots(judged: IndexEvaluation, evaluation: Evaluation, colour: number): Plot[] {
  return [
    ...(judged.classes ? [classPlot(judged, evaluation, colour)] : pointPlots(judged, evaluation, colour)),
    ...(judged.patients.length > 1 ? [patientPlot(judged, colour)] : []),
  ];
}
