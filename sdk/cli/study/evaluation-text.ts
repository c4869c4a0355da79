import type { Evaluation, IndexEvaluation } from "../../analysis/evaluation/types.js";
import { between, counted, figure, percent, pValue } from "../../report/text.js";
import {
  DETECTION_HEADER,
  DETECTION_NOTE,
  detectionCells,
  intervalOf,
  onChannel,
  paragraphs,
  rowCounts,
  ruleOf,
  threePlaces,
  titledTable,
} from "./wording.js";

/** With more indices than this, tables of classes and patients would bury the rest. */
const MOST_DETAILED = 4;

const nameOf = ({ index, channel }: IndexEvaluation): string => onChannel(index, channel);

function pkTable(ranked: IndexEvaluation[], { state, patients }: Evaluation): string {
  const overPatients = patients > 1;
  const header = [
    "Index",
    "Runs",
    "Pk",
    ...(overPatients ? ["95%, patients", "Mean ± SD"] : []),
    "Jackknife",
    "SE",
    "95%, rows",
    "Rows",
    "Dropped",
  ];
  const rows = ranked.map((judged) => [
    nameOf(judged),
    judged.direction,
    threePlaces(judged.pk),
    ...(overPatients
      ? [intervalOf(judged.overPatients), `${threePlaces(judged.patientMean)} ± ${threePlaces(judged.patientSd)}`]
      : []),
    threePlaces(judged.jackknife.estimate),
    figure(judged.jackknife.standardError, 4),
    intervalOf(judged.jackknife),
    judged.n,
    judged.dropped,
  ]);
  const notes = [
    `Runs: what the index does as ${state} rises. Where it falls, Pk is 1 - Smith's. Dropped: rows without a value.`,
    ...(overPatients ? ["Mean ± SD: of each patient's own Pk."] : []),
    "The jackknife takes rows to be independent, so for successive seconds its interval is too narrow.",
  ];
  return titledTable("Prediction probability", header, rows, notes.join("\n"));
}

function patientTable(indices: IndexEvaluation[]): string {
  const own = indices.map(({ patients }) => new Map(patients.map(({ patient, pk }) => [patient, pk])));
  const patients = [...new Set(own.flatMap((each) => [...each.keys()]))];
  const rows = patients.map((patient) => [patient, ...own.map((each) => threePlaces(each.get(patient) ?? NaN))]);
  return patients.length > 1 ? titledTable("Pk of each patient", ["Patient", ...indices.map(nameOf)], rows) : "";
}

function classTable(judged: IndexEvaluation): string {
  const header = ["Class", "Median", "Quartiles", "Mean ± SD", "Rows", "No value", "p, normal", "p, against previous"];
  const rows = (judged.classes ?? []).map((each) => [
    each.name,
    figure(each.median),
    between(each.quartiles),
    `${figure(each.mean)} ± ${figure(each.sd)}`,
    each.n,
    percent(each.missing),
    pValue(each.normality?.p),
    pValue(each.againstPrevious?.p),
  ]);
  const test = `Kruskal-Wallis H ${figure(judged.kruskalWallis?.statistic)}, p ${pValue(judged.kruskalWallis?.p)}.`;
  return titledTable(
    `${nameOf(judged)} in each class`,
    header,
    rows,
    `${test} Spearman ${threePlaces(judged.spearman)}.`,
  );
}

function agreementTable(ranked: IndexEvaluation[], state: string): string {
  const header = ["Index", "Bias", "95%, patients", "Limits", "MAE", "RMSE", "Pearson", "Spearman", "Concordance"];
  const rows = ranked.flatMap((judged) => {
    if (!judged.agreement) return [];
    const { bias, limits, meanAbsoluteError, rootMeanSquareError, pearson, spearman, concordance } = judged.agreement;
    const errors = [
      figure(bias.value),
      between(bias.overPatients.interval),
      between(limits),
      figure(meanAbsoluteError),
    ];
    return [
      [nameOf(judged), ...errors, figure(rootMeanSquareError), ...[pearson, spearman, concordance].map(threePlaces)],
    ];
  });
  return titledTable(`Agreement: the index less ${state}`, header, rows);
}

function comparisonTable({ comparisons }: Evaluation): string {
  const header = ["First", "Second", "Kind", "Difference", "95%, patients", "p, patients", "p, rows"];
  const rows = comparisons.map(({ first, second, channel, kind, pk, overPatients, overRows }) => [
    onChannel(first, channel),
    second,
    kind,
    threePlaces(pk[0] - pk[1]),
    intervalOf(overPatients),
    pValue(overPatients.p),
    pValue(overRows.p),
  ]);
  return titledTable("Differences in Pk", header, rows);
}

export function evaluationText(evaluation: Evaluation): string {
  const { state, lag, order, positive, patients, indices } = evaluation;
  const ranked = indices.toSorted((a, b) => b.pk - a.pk);
  const detections = ranked.flatMap(({ detection }, i) =>
    detection ? [[nameOf(ranked[i]), ruleOf(detection), ...detectionCells(detection)]] : [],
  );
  const details =
    indices.length <= MOST_DETAILED
      ? [...ranked.map(classTable), patientTable(ranked)]
      : [
          `For each ${order ? "class and " : ""}patient, name up to ${MOST_DETAILED} indices with --index, or see --json.\n`,
        ];
  return paragraphs([
    `Against ${state}${order ? ` (${order.join(" < ")})` : ""}${lag ? `, with a lag of ${lag} s` : ""}, in ${counted(patients, "patient")}.\n${rowCounts(evaluation)}\n`,
    pkTable(ranked, evaluation),
    titledTable(`Detecting ${positive}`, ["Index", "Cutoff", ...DETECTION_HEADER], detections, DETECTION_NOTE),
    agreementTable(ranked, state),
    comparisonTable(evaluation),
    ...details,
  ]);
}
