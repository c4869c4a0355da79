// The report of `groups`: time courses, spectra and spectrograms, each with the difference between the groups.
import type { GroupCurve, GroupFigures } from "../analysis/groups/types.js";
import { RESAMPLES } from "../analysis/statistics/bootstrap.js";
import { groupRows } from "../analysis/statistics/samples.js";
import { note } from "./document.js";
import { coursePlots, spectrogramPlots, spectrumPlots } from "./group-plots.js";
import { type Content, table } from "./html.js";
import type { Plot } from "./plot.js";
import { plotGrid, reportPage, section } from "./report-page.js";
import { span } from "./text.js";

type PlotsOf = (curves: GroupCurve[], figures: GroupFigures) => Plot[];

/** A row of plots for each channel, and each column or phase. */
function figureSection(title: string, curves: GroupCurve[], plotsOf: PlotsOf, figures: GroupFigures): Content {
  const sets = [...groupRows(curves.map(({ channel, of }) => JSON.stringify([channel, of]))).values()];
  const rows = sets.map((places) =>
    plotsOf(
      places.map((place) => curves[place]),
      figures,
    ),
  );
  return rows.length > 0 && section(title, (figures.groups.length > 1 ? rows : [rows.flat()]).map(plotGrid));
}

export function groupReport(figures: GroupFigures): string {
  const { by, align, groups, edges, warnings } = figures;
  const method =
    `Each patient counts once, with the median of each step of ${span(edges[1] - edges[0])}. Lines are medians over patients, and bands ` +
    `their 95% intervals from ${RESAMPLES} bootstrap resamples of the patients. Each interval holds for its own point, ` +
    "and is not corrected for the many points.";
  return reportPage(by ? `Groups by ${by}` : "All cases", `Time 0 is ${align ?? "each recording's start"}`, warnings, [
    table(
      ["Group", "Patients", "Recordings"],
      groups.map(({ name, patients, recordings }) => [name, patients, recordings]),
    ),
    note(method),
    figureSection("Time course", figures.courses, coursePlots, figures),
    figureSection("Spectrum", figures.spectra, spectrumPlots, figures),
    figureSection("Spectrogram", figures.spectrograms, spectrogramPlots, figures),
  ]);
}
