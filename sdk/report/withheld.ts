// Why a value is missing, worked out from what the scores carry: artefacts, windows and warnings.
import { isArtefact, isTrend, type Series, type Stretch, type Timeline, valueAt } from "./timeline.js";

interface Gap {
  series: Series;
  timeline: Timeline;
  /** Of the row that has no value. */
  time: number;
}

/** Särkelä's flags, which are withheld in more than artefacts. */
const FLAGS = ["spike", "monophasic"];
/** In seconds. No measure looks further back than this, or than the window that it states. */
const LONGEST_MEMORY = 60;
/** With less of that time set aside, artefacts are unlikely to be the cause. */
const TELLING_SHARE = 0.1;

/** The seconds up to the row in which an artefact could be the cause: those since the last value, at most. */
function reachOf({ series, timeline, time }: Gap): number {
  const { name, values, window = 0 } = series;
  if (FLAGS.includes(name) && window > 0) return window;
  let reach = 0;
  while (reach < Math.max(window, LONGEST_MEMORY) && Number.isNaN(valueAt(values, timeline, time - reach))) reach++;
  // A spectrum spans two seconds, and so may outlast the first bad one.
  return reach + 1;
}

/** Names the chief artefact of the `reach` seconds up to the row, if it fills more than `share` of them. */
function artefacts(gap: Gap, reach: number, share: number): string | false {
  const from = gap.time - reach;
  const overlap = ({ onset, duration }: Stretch): number =>
    Math.max(0, Math.min(onset + duration, gap.time) - Math.max(onset, from));
  const [most] = gap.timeline.lanes
    .filter(({ kind }) => isArtefact(kind))
    .map(({ kind, stretches }) => ({ kind, seconds: stretches.reduce((sum, stretch) => sum + overlap(stretch), 0) }))
    .sort((a, b) => b.seconds - a.seconds);
  return most?.seconds > share * reach && `too much artefact (${most.kind})`;
}

/** The event of a kind that covers the row, or that ended less than `after` seconds before it. */
function stretchAt({ timeline, time }: Gap, kind: string, after = 0): Stretch | undefined {
  const stretches = timeline.lanes.find((lane) => lane.kind === kind)?.stretches ?? [];
  return stretches.find(({ onset, duration }) => onset < time && time <= onset + duration + after);
}

/** A measure that needs the band has no value anywhere in a stretch that lacks it. */
function lacksBand(gap: Gap): boolean {
  const { series, timeline } = gap;
  if (!timeline.warningCodes.includes("band-unavailable")) return false;
  const stretch = stretchAt(gap, "narrow band", series.window ?? LONGEST_MEMORY);
  if (!stretch) return !series.values.some(Number.isFinite);
  for (let time = stretch.onset + timeline.step; time <= stretch.onset + stretch.duration; time += timeline.step) {
    if (Number.isFinite(valueAt(series.values, timeline, time))) return false;
  }
  return true;
}

/** The first that gives a text is the reason. */
const REASONS: ((gap: Gap) => string | false)[] = [
  ({ timeline: { start }, time }) => start > 0 && time <= start && "the scores begin after this",
  ({ series }) => isTrend(series) && "the file has no reading here",
  (gap) => lacksBand(gap) && "the signal does not reach the band that it needs",
  (gap) => gap.series.name === "depth" && !!stretchAt(gap, "depth in doubt") && "it could be waking or anaesthesia",
  ({ series: { window = 1 }, time }) => time < window && `its window of ${window} s is not yet full`,
  (gap) => artefacts(gap, reachOf(gap), 0),
  ({ series }) => FLAGS.includes(series.name) && "waking EEG or burst suppression",
  ({ timeline }) => timeline.warningCodes.includes("low-voltage") && "EEG too small to tell from suppression",
  ({ series, time }) => series.window === undefined && time < LONGEST_MEMORY && "too little signal so far",
  // State entropy lengthens its window in suppression, and may then meet older artefacts.
  (gap) => artefacts(gap, LONGEST_MEMORY, TELLING_SHARE),
];

/** Undefined where the series has a value. */
export function whyWithheld(series: Series, timeline: Timeline, cursor: number): string | undefined {
  if (!Number.isNaN(valueAt(series.values, timeline, cursor))) return undefined;
  const gap = { series, timeline, time: Math.floor(cursor / timeline.step) * timeline.step };
  for (const reason of REASONS) {
    const text = reason(gap);
    if (text) return text;
  }
  return "the measure is not defined for this signal";
}

function firstAmong({ series }: Timeline, columns: readonly string[]): Series | undefined {
  return columns.flatMap((wanted) => series.filter(({ name }) => name === wanted))[0];
}

/** An empty lane must not pass for an EEG without discharges. Gives "" where they were looked for. */
export function whyUnjudged(timeline: Timeline, cursor: number): string {
  const flag = firstAmong(timeline, ["epileptiform"]);
  const reason = flag && whyWithheld(flag, timeline, cursor);
  return reason ? `Discharges not judged: ${reason}` : "";
}

/** Enough to find the commonest of a few reasons. */
const PROBES = 25;

/** The commonest reason over the whole timeline, for the first of these columns that it has. */
export function whyMostlyWithheld(timeline: Timeline, columns: readonly string[]): string | undefined {
  const { start, end } = timeline;
  const series = firstAmong(timeline, columns);
  const times = Array.from({ length: PROBES }, (_, probe) => start + ((probe + 1) * (end - start)) / PROBES);
  const reasons = times.flatMap((time) => (series && whyWithheld(series, timeline, time)) ?? []);
  const count = (reason: string): number => reasons.filter((other) => other === reason).length;
  return reasons.toSorted((a, b) => count(b) - count(a))[0];
}
