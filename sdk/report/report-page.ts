// The page around every report that has charts.
import type { Warning } from "../errors/error.js";
import { REPORT_ASSETS } from "../generated/report-assets.js";
import { chart, documentOf, heading } from "./document.js";
import { type Content, type Html, html, warningList } from "./html.js";
import type { Plot } from "./plot.js";
import { warningLines } from "./text.js";

export function reportPage(title: string, subtitle: string, warnings: readonly Warning[], content: Content): string {
  const body = html`${heading(title, subtitle)}
<main>
${warningList(warningLines(warnings))}
${content}</main>`;
  return documentOf({ title: `${title} · eeg-depth`, body, assets: REPORT_ASSETS });
}

export function plotGrid(plots: readonly Plot[]): Html {
  return html`<div class="plots">${plots.map((plot) => chart("plot", plot))}</div>\n`;
}

export function section(title: string, ...content: Content[]): Html {
  return html`<h2>${title}</h2>\n${content}`;
}

const OPEN_FOLDS = 3;

/** One of a run of sections that open on a click. The first few are open already. */
export function fold(title: string, place: number, ...content: Content[]): Html {
  return html`<details${place < OPEN_FOLDS && html` open`}><summary>${title}</summary>\n${content}</details>\n`;
}
