// A channel's summary figures, as a report and an index show them.
import { type Content, type Html, html } from "./html.js";
import { figure, MISSING, percent, span } from "./text.js";

/** By column of an archive's summary table. A figure is absent where its measure was not asked for. */
export type Figures = Readonly<Record<string, number | null | undefined>>;

interface Shown {
  title: string;
  /** The figure that must be present, and by which an index sorts. */
  key: string;
  /** The columns that can say why it is missing. */
  columns?: readonly string[];
  show(value: number | null | undefined, figures: Figures): Content;
}

const DEPTH_RANGES = [
  { from: 0, to: 20, fill: "#3b1f6b" },
  { from: 20, to: 40, fill: "#3b6fb0" },
  { from: 40, to: 60, fill: "#35b779" },
  { from: 60, to: 80, fill: "#e8d531" },
  { from: 80, to: 100, fill: "#ef8a3c" },
];

function secondsAtDepth(figures: Figures): number[] {
  return DEPTH_RANGES.map(({ from, to }) => figures[`depth_${from}_${to}_s`] ?? 0);
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The shares of time in each range of depth, deepest first, as one bar. */
function depthBar(figures: Figures): Content {
  const seconds = secondsAtDepth(figures);
  if (sum(seconds) === 0) return MISSING;
  const parts = DEPTH_RANGES.map(({ from, to, fill }, place) => {
    const title = html`<title>Depth ${from}–${to}: ${span(seconds[place])}</title>`;
    return html`<rect x="${sum(seconds.slice(0, place))}" width="${seconds[place]}" height="1" fill="${fill}">${title}</rect>`;
  });
  return html`<svg class="shares" role="img" viewBox="0 0 ${sum(seconds)} 1" preserveAspectRatio="none">${parts}</svg>`;
}

export function depthKey(): Html {
  const keys = DEPTH_RANGES.map(({ from, to, fill }) => {
    return html`<li><svg width="10" height="10"><rect width="10" height="10" fill="${fill}"/></svg> ${from}–${to}</li>`;
  });
  return html`<ul class="legend"><li>Time by depth:</li>${keys}</ul>`;
}

/** Adds the shares that are shown but not stored. */
export function withShares(figures: Figures): Figures {
  if (!("depth_40_60_s" in figures)) return figures;
  const seconds = secondsAtDepth(figures);
  const shareOf = (part: number): number => part / sum(seconds);
  return { ...figures, middle_share: shareOf(seconds[2]), deep_share: shareOf(seconds[0] + seconds[1]) };
}

export const SHOWN_FIGURES: readonly Shown[] = [
  { title: "Length", key: "duration_s", show: span },
  { title: "Usable signal", key: "usable_share", show: percent },
  { title: "Median depth", key: "median_depth", columns: ["depth"], show: (value) => figure(value, 0) },
  { title: "Depth 40–60", key: "middle_share", show: percent },
  {
    title: "Median state entropy",
    key: "median_state_entropy",
    columns: ["state_entropy"],
    show: (value) => figure(value, 0),
  },
  {
    title: "Median SEF95",
    key: "median_sef95",
    columns: ["sef95"],
    show: (value) => (value ? `${figure(value, 1)} Hz` : MISSING),
  },
  { title: "Suppressed", key: "suppression_s", columns: ["bsr"], show: span },
  { title: "Epileptiform", key: "epileptiform_s", columns: ["epileptiform"], show: span },
  { title: "Time by depth", key: "deep_share", show: (_, figures) => depthBar(figures) },
];
