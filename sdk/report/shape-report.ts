// The report of `shape`: a line for each channel, then its charts.
import type { Warning } from "../errors/error.js";
import type { ShapeEpoch } from "../shape/epochs.js";
import type { ShapeOverview } from "../shape/overview.js";
import { quartiles } from "../shape/quartiles.js";
import { note } from "./document.js";
import { table } from "./html.js";
import type { Plot } from "./plot.js";
import { fold, plotGrid, reportPage, section } from "./report-page.js";
import { shapePlots } from "./shape-plots.js";
import { counted, figure } from "./text.js";

/** One channel's part of the report, as plain data. */
export interface ShapeSection {
  title: string;
  cells: string[];
  setAside: string;
  plots: Plot[];
}

const betaRatioRise = (form: "sawtooth" | "square") => (epoch: ShapeEpoch) =>
  epoch.reconstruction ? epoch.reconstruction[form].betaRatio - epoch.reconstruction.original.betaRatio : NaN;

const MEDIANS: [title: string, decimals: number, read: (epoch: ShapeEpoch) => number][] = [
  ["Triangularity, dB", 2, (epoch) => epoch.triangularity],
  ["Baseline, dB", 2, (epoch) => epoch.baseline],
  ["Alpha, Hz", 1, (epoch) => epoch.alphaFrequency],
  ["Rise-decay", 3, (epoch) => epoch.riseDecay],
  ["Peak-trough", 3, (epoch) => epoch.peakTrough],
  ["Δ BetaRatio, sawtooth", 2, betaRatioRise("sawtooth")],
  ["Δ BetaRatio, square", 2, betaRatioRise("square")],
];

/** So that the report of a whole archive still opens. */
const MOST_CHARTED = 64;

export function shapeSection(title: string, overview: ShapeOverview): ShapeSection {
  const { epochs } = overview;
  const reasons = epochs.map(({ reason }) => reason).filter(Boolean);
  const tallies = [...new Set(reasons)].map((kind) => `${kind}, ${reasons.filter((one) => one === kind).length}`);
  const medians = MEDIANS.map(([, decimals, read]) => figure(quartiles(epochs.map(read)).median, decimals));
  return {
    title,
    cells: [`${epochs.length - reasons.length} of ${epochs.length}`, ...medians],
    setAside: tallies.length > 0 ? `Epochs set aside: ${tallies.join("; ")}.` : "",
    plots: shapePlots(overview),
  };
}

/** Gathers the sections of any number of recordings. */
export class ShapeReport {
  private readonly warnings: Warning[] = [];
  private readonly rows: string[][] = [];
  private readonly charted: ShapeSection[] = [];

  add(sections: readonly ShapeSection[]): void {
    for (const one of sections) {
      this.rows.push([one.title, ...one.cells]);
      if (one.plots.length > 0 && this.charted.length < MOST_CHARTED) this.charted.push(one);
    }
  }

  warn(input: string, problems: readonly Warning[]): void {
    for (const { code, message, channel } of problems) {
      this.warnings.push({ code, message, channel: channel ? `${input}, ${channel}` : input });
    }
  }

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  html(raw: boolean): string {
    const screening = raw ? "artefacts and suppression kept" : "artefacts and suppression set aside";
    const subtitle = `${counted(this.rows.length, "channel")}, in epochs of 40 s, with ${screening}`;
    return reportPage("Alpha wave shape", subtitle, this.warnings, [
      section(
        "Medians over epochs",
        table(["Channel", "Epochs", ...MEDIANS.map(([title]) => title)], this.rows),
        note(
          "Triangularity (Pullon 2019) is 0 for a sinusoid, above 0 towards a sawtooth and below it towards a square wave. The baseline is that of noise with the same spectrum. Δ BetaRatio is the change when the alpha rhythm is redrawn in that shape.",
        ),
        this.charted.length === MOST_CHARTED && note(`Charts are drawn for the first ${MOST_CHARTED} channels only.`),
      ),
      this.charted.map(({ title, setAside, plots }, place) =>
        fold(title, place, setAside !== "" && note(setAside), plotGrid(plots)),
      ),
    ]);
  }
}
