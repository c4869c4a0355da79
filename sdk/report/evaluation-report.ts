// The report of `evaluate`: how well each index tells the state.
import type { Detection, Evaluation, IndexEvaluation, Judged } from "../analysis/evaluation/types.js";
import { note } from "./document.js";
import { indexPlots, MOST_CURVES, nameOf, rocPlot } from "./evaluation-plots.js";
import { type Content, html, keyFigures, table } from "./html.js";
import { fold, plotGrid, reportPage, section } from "./report-page.js";
import { between, figure, percent, pValue } from "./text.js";

const threePlaces = (value: number): string => figure(value, 3);

function pkSection(ranked: IndexEvaluation[]): Content {
  const header = [
    "Index",
    "Pk",
    "95%, over patients",
    "SE, over rows",
    "Patients' mean ± SD",
    "As the state rises, it",
    "Rows",
    "Without a value",
  ];
  const rows = ranked.map((judged) => [
    nameOf(judged),
    html`<b>${threePlaces(judged.pk)}</b>`,
    between(judged.overPatients.interval, threePlaces),
    figure(judged.jackknife.standardError, 4),
    `${threePlaces(judged.patientMean)} ± ${threePlaces(judged.patientSd)}`,
    judged.direction,
    judged.n,
    percent(judged.dropped / (judged.n + judged.dropped)),
  ]);
  const caution =
    "Successive seconds are not independent, so the error over rows is too small: judge by the interval over patients.";
  return section(
    "Prediction probability",
    table(header, rows),
    note(`${caution} For an index that falls, Pk is 1 − Smith's.`),
  );
}

function detectionSection(ranked: IndexEvaluation[], positive?: string): Content {
  const curves = ranked.filter((judged): judged is IndexEvaluation & { detection: Detection } => !!judged.detection);
  if (curves.length === 0) return false;
  const share = ({ value, overPatients, overRows }: Judged): string =>
    `${percent(value)} (${between((Number.isNaN(overPatients.standardError) ? overRows : overPatients).interval, percent)})`;
  const rows = curves.map((judged) => {
    const { area, direction, cutoff, sensitivity, specificity, events } = judged.detection;
    const rule = `${direction === "rises" ? "≥" : "≤"} ${figure(cutoff)}`;
    return [
      nameOf(judged),
      threePlaces(area),
      rule,
      share(sensitivity),
      share(specificity),
      `${events.detected} of ${events.count}`,
    ];
  });
  const plots = Array.from({ length: Math.ceil(curves.length / MOST_CURVES) }, (_, place) =>
    rocPlot(curves.slice(place * MOST_CURVES, (place + 1) * MOST_CURVES), positive),
  );
  return section(
    "Detection",
    table(["Index", "ROC area", "Cutoff", "Sensitivity", "Specificity", "Events found"], rows),
    note("In brackets, the 95% interval over patients, or over rows where there is only one patient."),
    plotGrid(plots),
  );
}

function agreementSection(ranked: IndexEvaluation[]): Content {
  const rows = ranked.flatMap((judged) => {
    if (!judged.agreement) return [];
    const { bias, limits, meanAbsoluteError, pearson, concordance } = judged.agreement;
    return [
      [
        nameOf(judged),
        figure(bias.value),
        between(limits),
        figure(meanAbsoluteError),
        threePlaces(pearson),
        threePlaces(concordance),
      ],
    ];
  });
  const header = ["Index", "Bias", "Limits of agreement", "Mean absolute error", "Pearson", "Concordance"];
  return rows.length > 0 && section("Agreement", table(header, rows));
}

function comparisonSection({ comparisons }: Evaluation): Content {
  const rows = comparisons.map(({ first, second, channel, kind, overPatients, overRows }) => [
    `${first} − ${second}${channel ? ` (${channel})` : ""}`,
    kind,
    threePlaces(overRows.estimate),
    between(overPatients.interval, threePlaces),
    pValue(overPatients.p),
    pValue(overRows.p),
  ]);
  const header = ["Comparison", "Kind", "Difference in Pk", "95%, over patients", "p, over patients", "p, over rows"];
  return rows.length > 0 && section("Comparisons", table(header, rows));
}

function classTable({ classes }: IndexEvaluation): Content {
  const rows = classes?.map(({ name, median, quartiles, n, missing, againstPrevious }) => {
    return [name, figure(median), between(quartiles), n, percent(missing), pValue(againstPrevious?.p)];
  });
  return (
    rows && table(["Class", "Median", "Quartiles", "Rows", "Without a value", "p, against the class before"], rows)
  );
}

/** Scatter plots appear where the evaluation was asked for its `points`. */
export function evaluationReport(evaluation: Evaluation): string {
  const { state, lag, order, rows, patients, indices, warnings } = evaluation;
  const ranked = indices.toSorted((a, b) => (b.pk || 0) - (a.pk || 0));
  return reportPage(`Indices against ${state}`, order ? `From lowest to highest: ${order.join(", ")}` : "", warnings, [
    keyFigures([
      ["Patients", patients],
      ["Lag", `${lag ?? 0} s`],
      ["Rows used", rows.used],
      ["Without a state", rows.withoutState],
      ["Excluded", rows.excluded],
    ]),
    pkSection(ranked),
    detectionSection(ranked, evaluation.positive),
    agreementSection(ranked),
    comparisonSection(evaluation),
    ranked.map((judged, place) =>
      fold(nameOf(judged), place, plotGrid(indexPlots(judged, evaluation, place)), classTable(judged)),
    ),
  ]);
}
