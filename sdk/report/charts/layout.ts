// Which columns go into which panel, and what an anaesthetist calls them.
import type { Series, Timeline } from "../timeline.js";
import { type Colour, PALETTE } from "./theme.js";

export interface Trace {
  series: Series;
  label: string;
  colour: Colour;
  decimals?: number;
  /** The panel's chief value: a thicker line and a large reading. */
  chief?: boolean;
}

export interface TraceGroup {
  title: string;
  height: number;
  traces: Trace[];
  /** Without it, the axis spans the whole recording's values. */
  range?: [number, number];
  /** The share of the lowest values that may fall off the axis, so that a few deep dips do not flatten the rest. */
  lowestCut?: number;
  ticks?: number[];
  shaded?: [number, number];
  showsTime?: boolean;
}

type Known = Omit<TraceGroup, "traces"> & {
  traces: Record<string, Omit<Trace, "series">>;
  /** A monitor's own trends that share this scale. */
  trends?: RegExp;
};

const TREND = "trend_";

const KNOWN: Known[] = [
  {
    title: "Depth",
    height: 176,
    range: [0, 100],
    ticks: [0, 20, 40, 60, 80, 100],
    shaded: [40, 60],
    traces: {
      depth: { label: "Depth", colour: "blue", decimals: 0, chief: true },
      state_entropy: { label: "State entropy", colour: "green", decimals: 0 },
      response_entropy: { label: "Response entropy", colour: "gold", decimals: 0 },
    },
    trends: /(^trend_|\/)(bis|psi|se|re|qcon|csi|ioc|ni|wavcns)([ _-]?(index|[lr]))?$/i,
  },
  {
    title: "Suppression",
    height: 70,
    range: [0, 100],
    ticks: [0, 50, 100],
    traces: { bsr: { label: "Ratio, %", colour: "pink", decimals: 0, chief: true } },
    trends: /(^trend_|\/)(b?sr|sedline_sr)([ _-]?[lr])?$/i,
  },
  {
    title: "Subband entropy",
    height: 116,
    lowestCut: 0.03,
    traces: {
      cwse_4_16: { label: "4–16 Hz", colour: "sky", decimals: 2 },
      wse_16_32: { label: "16–32 Hz", colour: "orange", decimals: 2 },
    },
  },
];

const TREND_COLOURS: Colour[] = ["ink", "orange", "pink", "sky"];
/** Columns that the spectral array and the lanes show. */
const SHOWN_ELSEWHERE = ["monophasic", "spike", "quality"];
const MOST_UNASKED = 3;

export const isTrend = ({ name }: Series): boolean => name.startsWith(TREND);
export const labelOf = (series: Series): string => (isTrend(series) ? series.name.slice(TREND.length) : series.name);

export function groupOf(series: Series, place: number): TraceGroup {
  const trace = { series, label: series.unit || "Value", colour: PALETTE[place % PALETTE.length] };
  return { title: labelOf(series), height: 96, traces: [trace], showsTime: true };
}

function knownGroup({ traces, trends, ...group }: Known, all: Series[]): TraceGroup {
  const own = all.filter(({ name }) => Object.hasOwn(traces, name));
  const monitors = all.filter((series) => isTrend(series) && trends?.test(series.name)).slice(0, TREND_COLOURS.length);
  const monitorTrace = (series: Series, place: number): Trace => ({
    series,
    label: `Monitor's ${labelOf(series).split("/").at(-1)}`,
    colour: TREND_COLOURS[place],
    decimals: 0,
  });
  const ownTraces = Object.keys(traces).flatMap((name) =>
    own.filter((series) => series.name === name).map((series) => ({ series, ...traces[name] })),
  );
  return { ...group, traces: [...ownTraces, ...monitors.map(monitorTrace)] };
}

/** The standard panels; the other series; and those of them that are few enough to draw unasked. */
export function layOut({ series }: Timeline): { groups: TraceGroup[]; others: Series[]; unasked: Series[] } {
  const groups = KNOWN.map((known) => knownGroup(known, series)).filter(({ traces }) => traces.length > 0);
  const placed = new Set(groups.flatMap(({ traces }) => traces.map((trace) => trace.series)));
  const others = series.filter((one) => !placed.has(one));
  const worthDrawing = others.filter(
    ({ name, values }) => !SHOWN_ELSEWHERE.includes(name) && values.some(Number.isFinite),
  );
  const [measures, trends] = [worthDrawing.filter((one) => !isTrend(one)), worthDrawing.filter(isTrend)];
  const hasOwnPanel = [...placed].some((one) => !isTrend(one));
  const unasked = [
    ...(measures.length <= MOST_UNASKED || !hasOwnPanel ? measures.slice(0, 2 * MOST_UNASKED) : []),
    ...(trends.length <= MOST_UNASKED ? trends : []),
  ];
  return { groups, others, unasked };
}
