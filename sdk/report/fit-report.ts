// The report of `fit`: each recording's hysteresis loop, and how it collapses onto one curve at the effect site.
import { isUndetermined, QUANTITY_TITLES, type Quantity } from "../analysis/dose-response/summary.js";
import type { FitSeries, FitStudy, RecordingFit } from "../analysis/dose-response/types.js";
import { note } from "./document.js";
import { type Content, table, warningList } from "./html.js";
import { type Mark, mark, type Plot } from "./plot.js";
import { fold, plotGrid, reportPage, section } from "./report-page.js";
import { counted, figure, MISSING, pValue, warningLines } from "./text.js";

/** Shared by all fits, so that a study of many recordings still gives a small file. */
const ALL_POINTS = 60_000;
const LEAST_POINTS = 100;
/** Few enough that the line shows the order of the rows, and not their noise. */
const LOOP_POINTS = 100;

const effectOf = ({ effect, channel }: Pick<RecordingFit, "effect" | "channel">): string =>
  channel ? `${effect} (${channel})` : effect;
const nameOf = (fit: RecordingFit): string => [fit.recording, effectOf(fit)].filter(Boolean).join(": ");

/** Rows at which the effect site is filling, emptying, and rows that were left out, each in its own colour. */
function limbs(series: FitSeries, x: number[], most: number): Mark[] {
  const limbOf = (row: number): number =>
    series.suppressed[row] ? 2 : +(series.concentration[row] < series.effectSite[row]);
  const looks = [
    { label: "Washing in", colour: 0 },
    { label: "Washing out", colour: 1 },
    { label: "Suppressed, not fitted", colour: "grey" },
  ] as const;
  return looks.flatMap((look, limb) => {
    const rows = [...x.keys()].filter((row) => limbOf(row) === limb);
    const picked = (values: number[]): number[] => rows.map((row) => values[row]);
    const share = Math.ceil((most * rows.length) / x.length);
    return rows.length > 0 ? mark({ ...look, style: "dots" }, picked(x), picked(series.effect), share) : [];
  });
}

function fitPlots({ series, effect, ke0, r2 }: RecordingFit, concentration: string, most: number): Plot[] {
  if (!series) return [];
  const minutes = series.time.map((seconds) => seconds / 60);
  const model = { label: "Model", style: "line", colour: 2 } as const;
  const time = { label: "Minutes" };
  const y = { label: effect };
  return [
    {
      title: "Concentration",
      x: time,
      y: { label: concentration },
      marks: [
        mark({ label: "Measured", style: "thin", colour: "grey" }, minutes, series.concentration, most),
        mark({ ...model, label: "At the effect site" }, minutes, series.effectSite, most),
      ],
    },
    {
      title: "Effect",
      x: time,
      y,
      marks: [...limbs(series, minutes, most), mark(model, minutes, series.fitted, most)],
    },
    {
      title: "The hysteresis loop",
      caption: "The effect lags the measured concentration, so washing in and washing out take different paths.",
      x: { label: `${concentration}, measured` },
      y,
      marks: [
        mark({ style: "thin", colour: "grey" }, series.concentration, series.effect, LOOP_POINTS),
        ...limbs(series, series.concentration, most),
      ],
    },
    {
      title: "The loop collapsed",
      caption: `With ke0 = ${figure(ke0)} /min both paths should lie on one curve. R² is ${figure(r2, 3)}.`,
      x: { label: `${concentration}, at the effect site` },
      y,
      marks: [
        ...limbs(series, series.effectSite, most),
        mark(model, series.curve.effectSite, series.curve.effect, most),
      ],
    },
  ];
}

function fitTable(fits: RecordingFit[], quantities: Quantity[]): Content {
  const rows = fits.map((fit) => [
    nameOf(fit),
    ...quantities.map((quantity) =>
      isUndetermined(fit, quantity) ? `(${figure(fit[quantity])})` : figure(fit[quantity]),
    ),
    fit.rows.fitted,
    fit.error ? "no fit" : fit.converged ? "yes" : "no",
  ]);
  const hasOpen = fits.some(({ undetermined }) => undetermined.length > 0);
  return [
    table(["Recording", ...quantities.map((quantity) => QUANTITY_TITLES[quantity]), "Rows", "Converged"], rows),
    hasOpen && note("The data cannot determine a value in brackets: others would fit about as well."),
  ];
}

function summarySection({ summary, comparisons }: FitStudy, quantities: Quantity[]): Content {
  if (!summary.some(({ recordings }) => recordings > 1)) return false;
  const rows = summary.map((effect) => [
    effectOf(effect),
    ...quantities.map((quantity) => {
      const spread = effect.quantities[quantity];
      return spread?.n ? `${figure(spread.mean)} ± ${figure(spread.sd)} (${spread.n})` : MISSING;
    }),
  ]);
  const compared = comparisons.map(({ first, second, channel, quantity, n, difference, studentT, wilcoxon }) => {
    const name = effectOf({ effect: `${first} − ${second}`, channel });
    return [name, QUANTITY_TITLES[quantity], figure(difference, 3), n, pValue(studentT.p), pValue(wilcoxon?.p)];
  });
  return section(
    "Over all recordings",
    table(["Effect", ...quantities.map((quantity) => QUANTITY_TITLES[quantity])], rows),
    note("Mean ± SD, and the number of recordings in which the fit converged and determined the value."),
    compared.length > 0 &&
      table(["Comparison", "Of", "Difference", "Recordings", "p, Student", "p, Wilcoxon"], compared),
  );
}

/** Plots appear where the study was asked for its `series`. */
export function fitReport(study: FitStudy): string {
  const { concentration, fits, warnings } = study;
  const quantities = (Object.keys(QUANTITY_TITLES) as Quantity[]).filter((name) =>
    fits.some((fit) => Number.isFinite(fit[name])),
  );
  const most = Math.max(LEAST_POINTS, Math.floor(ALL_POINTS / fits.length / 6));
  const details = fits.map((fit, place) => {
    const problems = [...(fit.error ? [fit.error] : []), ...warningLines(fit.warnings)];
    return fold(nameOf(fit), place, warningList(problems), plotGrid(fitPlots(fit, concentration, most)));
  });
  return reportPage(`Dose and response: ${concentration}`, counted(fits.length, "sigmoid Emax fit"), warnings, [
    summarySection(study, quantities),
    section("Fitted parameters", fitTable(fits, quantities)),
    details,
  ]);
}
