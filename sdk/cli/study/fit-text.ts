import { isUndetermined, QUANTITY_TITLES, type Quantity } from "../../analysis/dose-response/summary.js";
import type { EffectSummary, FitStudy, ParameterName, RecordingFit } from "../../analysis/dose-response/types.js";
import { figure, MISSING, pValue } from "../../report/text.js";
import { onChannel, paragraphs, threePlaces, titledTable } from "./wording.js";

function cellOf(fit: RecordingFit, quantity: Quantity): string {
  const error = fit.standardErrors[quantity as ParameterName];
  if (isUndetermined(fit, quantity)) return `(${figure(fit[quantity])})`;
  if (quantity === "r2" || quantity === "pk") return threePlaces(fit[quantity]);
  return (
    figure(fit[quantity]) + (error !== undefined && !fit.error ? ` ± ${figure(Number(error.toPrecision(2)))}` : "")
  );
}

function fitTable({ fits, concentration }: FitStudy, { effect, channel, quantities }: EffectSummary): string {
  const shown = Object.keys(quantities) as Quantity[];
  const header = [
    "Recording",
    ...shown.map((each) => QUANTITY_TITLES[each]),
    "Runs",
    "Fitted",
    "Suppressed",
    "Dropped",
    "Converged",
  ];
  const rows = fits
    .filter((fit) => fit.effect === effect && fit.channel === channel)
    .map((fit) => [
      fit.recording,
      ...shown.map((quantity) => cellOf(fit, quantity)),
      ...[fit.error ? MISSING : fit.direction, fit.rows.fitted, fit.rows.suppressed, fit.rows.dropped],
      fit.error ? "no fit" : fit.converged ? "yes" : "NO",
    ]);
  return titledTable(`${onChannel(effect, channel)} against ${concentration}`, header, rows);
}

function summaryTable(summary: EffectSummary[]): string {
  if (summary.every(({ recordings }) => recordings < 2)) return "";
  const shown = new Set(summary.flatMap(({ quantities }) => Object.keys(quantities) as Quantity[]));
  const rows = [...shown].map((quantity) => [
    QUANTITY_TITLES[quantity],
    ...summary.map(({ quantities: { [quantity]: spread } }) =>
      spread?.n ? `${figure(spread.mean)} ± ${figure(spread.sd)} (${spread.n})` : MISSING,
    ),
  ]);
  const header = ["", ...summary.map(({ effect, channel }) => onChannel(effect, channel))];
  return titledTable(
    "Over all recordings",
    header,
    rows,
    "Mean ± SD (recordings whose fit converged and determined the value).",
  );
}

export function fitText(study: FitStudy): string {
  const { summary, comparisons, suppression } = study;
  const notes = [
    "± is a standard error. The data cannot determine a value in brackets. Where the effect falls, Pk is 1 - Smith's.",
    suppression
      ? `Suppressed: rows that ${suppression} keeps out of the fit. They count for Pk.`
      : "No column told of suppression, so none is left out.",
  ];
  return paragraphs([
    ...summary.map((effect) => fitTable(study, effect)),
    `${notes.join("\n")}\n`,
    summaryTable(summary),
    titledTable(
      `During suppression, over all recordings: effect = a - ${suppression} / b`,
      ["Effect", "a", "b", "R²", "Rows"],
      summary.flatMap(({ effect, channel, suppressionLine: line }) =>
        line ? [[onChannel(effect, channel), figure(line.a), figure(line.b), threePlaces(line.r2), line.n]] : [],
      ),
    ),
    titledTable(
      "Differences between effects",
      ["First", "Second", "Of", "Difference", "Recordings", "p, Student", "p, Wilcoxon"],
      comparisons.map(({ first, second, channel, quantity, difference, n, studentT, wilcoxon }) => [
        ...[onChannel(first, channel), second, QUANTITY_TITLES[quantity], threePlaces(difference), n],
        ...[pValue(studentT.p), pValue(wilcoxon?.p)],
      ]),
    ),
  ]);
}
