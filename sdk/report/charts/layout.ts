// Which columns go into which panel, and what an anaesthetist calls them.
import { isTrend, type Series, type Timeline, TREND_PREFIX } from "../timeline.js";
import { type Colour, PALETTE } from "./theme.js";

export interface Line {
  series: Series;
  label: string;
  colour: Colour;
  decimals?: number;
  /** The panel's chief value: a thicker line and a large reading. */
  chief?: boolean;
}

export interface LineGroup {
  title: string;
  /** The style sheet sets the height by this. */
  look: "depth" | "lines";
  lines: Line[];
  /** Without it, the axis spans the whole recording's values. */
  range?: [number, number];
  /** The share of the lowest values that may fall off the axis, so that a few deep dips do not flatten the rest. */
  lowestCut?: number;
  ticks?: number[];
  /** A range of values to shade. */
  band?: [number, number];
  showsTime?: boolean;
}

type Known = Omit<LineGroup, "lines"> & {
  lines: Record<string, Omit<Line, "series">>;
  /** A monitor's own trends that share this scale. */
  trends?: RegExp;
};

const PERCENT = { range: [0, 100], ticks: [0, 50, 100], look: "lines" } satisfies Partial<Known>;

/** The band is the scale of the index that `depth` was fitted to. No other line may be read against it. */
const DEPTH: Known = {
  ...PERCENT,
  title: "Depth",
  look: "depth",
  ticks: [0, 20, 40, 60, 80, 100],
  band: [40, 60],
  lines: { depth: { label: "Depth", colour: "blue", decimals: 0, chief: true } },
  trends: /(^trend_|\/)bis([ _-]?(index|[lr]))?$/i,
};

const FOLLOWING: Known[] = [
  {
    ...PERCENT,
    title: "Suppression",
    lines: { bsr: { label: "Ratio, %", colour: "pink", decimals: 0, chief: true } },
    trends: /(^trend_|\/)(b?sr|sedline_sr)([ _-]?[lr])?$/i,
  },
  {
    ...PERCENT,
    title: "Entropy",
    lines: {
      state_entropy: { label: "State entropy", colour: "green", decimals: 0 },
      response_entropy: { label: "Response entropy", colour: "gold", decimals: 0 },
    },
    trends: /(^trend_|\/)[sr]e([ _-]?(index|[lr]))?$/i,
  },
  {
    ...PERCENT,
    title: "Other indices",
    lines: {},
    trends: /(^trend_|\/)(psi|qcon|csi|ioc|ni|wavcns)([ _-]?(index|[lr]))?$/i,
  },
  {
    title: "Subband entropy",
    look: "lines",
    showsTime: true,
    lowestCut: 0.03,
    lines: {
      cwse_4_16: { label: "4–16 Hz", colour: "sky", decimals: 2 },
      wse_16_32: { label: "16–32 Hz", colour: "orange", decimals: 2 },
    },
  },
];

const TREND_COLOURS: Colour[] = ["ink", "orange", "pink", "sky"];
/** Columns that the spectral array and the lanes show. */
const SHOWN_ELSEWHERE = ["monophasic", "spike", "epileptiform", "quality"];
const MOST_UNASKED = 3;

export const labelOf = (series: Series): string =>
  isTrend(series) ? series.name.slice(TREND_PREFIX.length) : series.name;

export function groupOf(series: Series, place: number): LineGroup {
  const line = { series, label: series.unit || "Value", colour: PALETTE[place % PALETTE.length] };
  return { title: labelOf(series), look: "lines", lines: [line], showsTime: true };
}

function knownGroup({ lines, trends, ...group }: Known, all: Series[]): LineGroup {
  const own = all.filter(({ name }) => Object.hasOwn(lines, name));
  const monitors = all.filter((series) => isTrend(series) && trends?.test(series.name)).slice(0, TREND_COLOURS.length);
  const monitorLine = (series: Series, place: number): Line => ({
    series,
    label: `Monitor's ${labelOf(series).split("/").at(-1)}`,
    colour: TREND_COLOURS[place],
    decimals: 0,
  });
  const ownLines = Object.keys(lines).flatMap((name) =>
    own.filter((series) => series.name === name).map((series) => ({ series, ...lines[name] })),
  );
  const band = own.length > 0 ? group.band : undefined;
  return { ...group, band, lines: [...ownLines, ...monitors.map(monitorLine)] };
}

export interface Layout {
  /** The standard panels above the events, and below them. */
  leading: LineGroup[];
  following: LineGroup[];
  /** The series that have no standard panel, and those of them that are few enough to draw unasked. */
  others: Series[];
  unasked: Series[];
}

export function layOut({ series }: Timeline): Layout {
  const groupsOf = (known: Known[]): LineGroup[] =>
    known.map((each) => knownGroup(each, series)).filter(({ lines }) => lines.length > 0);
  const leading = groupsOf([DEPTH]);
  const following = groupsOf(FOLLOWING);
  const placed = new Set([...leading, ...following].flatMap(({ lines }) => lines.map((line) => line.series)));
  const others = series.filter((one) => !placed.has(one));
  const worthDrawing = others.filter(
    ({ name, values }) => !SHOWN_ELSEWHERE.includes(name) && values.some(Number.isFinite),
  );
  const measures = worthDrawing.filter((one) => !isTrend(one));
  const trends = worthDrawing.filter(isTrend);
  const added = (all: Series[]): Series[] => all.filter(({ isAdded }) => isAdded);
  const recorded = trends.filter(({ isAdded }) => !isAdded);
  const hasOwnPanel = [...placed].some((one) => !isTrend(one));
  const unasked = [
    // The columns of models come last.
    ...(measures.length <= MOST_UNASKED || !hasOwnPanel
      ? measures.slice(0, 2 * MOST_UNASKED)
      : added(measures).slice(-MOST_UNASKED)),
    ...(recorded.length <= MOST_UNASKED ? recorded : []),
    ...added(trends).slice(0, 2 * MOST_UNASKED),
  ];
  return { leading, following, others, unasked };
}
