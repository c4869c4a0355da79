// Turns columns of numbers, from text or from arrays, into channels.
import type { Warning } from "../../errors/error.js";
import { judgeKind, namesEeg } from "../channel-kind.js";
import { mentionedBy } from "../montage.js";
import type { Contents, ReadSamples, StoredChannel } from "../reader.js";
import { firstWhere, lengthOfRuns, readingRuns } from "../runs.js";
import type { ChannelKind, OpenOptions } from "../types.js";
import { isUnstated, MICROVOLTS, microvoltsPer } from "../units.js";
import { type Named, nameKey } from "./names.js";
import { EARLIEST_DATE, type Timeline } from "./timeline.js";

export interface Series extends Named {
  /** Its first values. */
  sample: ArrayLike<number>;
  kind?: ChannelKind;
  /** By row, gaps closed up. */
  read: ReadSamples;
}

const BOOKKEEPING =
  /^((subject|patient|case|session|record(ing)?|trial|epoch|segment|sample|row)?(id|index|no|nr|number)?|labels?|class|target|condition|group|state|phase|age|sex|weight|height|flags?|valid|artifact|artefact|quality|notused|other\d*)$/;
const NUMBERED = /^((ch(an(nel)?)?|col(umn)?|var|exg(channel)?|electrode|[aemlr])\d+|left|right|ref)$/;

/** Whether a name is that of one channel among several, as `ch2` and `A1` are. */
export const isNumbered = (label: string): boolean => NUMBERED.test(nameKey(label));

function kindsOf(all: readonly Series[], sampleRate: number): ChannelKind[] {
  // R calls unnamed columns V1, V2..., which are also leads of the ECG.
  const isFromR = all.every(({ label }) => /^V\d+$/.test(label));
  const judge = ({ label, unit }: Series, amongEeg: boolean): ChannelKind =>
    judgeKind({ label: isFromR ? "" : label, unit, sampleRate }, amongEeg);
  const hasEeg = all.some(
    (one) => (namesEeg(one.label) || microvoltsPer(one.unit) !== undefined) && judge(one, true) === "eeg",
  );
  return all.map((one) => {
    const isBookkeeping =
      all.length > 1 && one.unit === "" && nameKey(one.label) !== "" && BOOKKEEPING.test(nameKey(one.label));
    return one.kind ?? (isBookkeeping ? "other" : judge(one, hasEeg && !isNumbered(one.label)));
  });
}

function unitWarning(assumed: readonly Series[]): Warning {
  const values = Array.from(assumed[0].sample).filter(Number.isFinite);
  const swing = Math.max(...values) - Math.min(...values);
  const doubt =
    swing > 0 && swing < 1
      ? ` Values that span only ${Number(swing.toPrecision(2))} look more like ${swing < 0.002 ? "V" : "mV"}.`
      : "";
  const labels = assumed.length > 8 ? `${assumed.length} channels` : assumed.map(({ label }) => label).join(", ");
  return {
    code: "unit-assumed",
    message: `No unit is stated for ${labels}, so µV is taken.${doubt} Give the unit with --unit.`,
  };
}

/** The time in seconds of a row. */
export function timeOfRow({ runs, sampleRate }: Timeline, row: number): number {
  const run = runs[firstWhere(runs.length, (r) => runs[r].stored + runs[r].count > row)] ?? runs[runs.length - 1];
  return (run.at + row - run.stored) / sampleRate;
}

export function contentsOf(
  file: string,
  format: string,
  all: readonly Series[],
  timeline: Timeline,
  options: OpenOptions,
): Contents {
  const { sampleRate, runs, origin = 0 } = timeline;
  const kinds = kindsOf(all, sampleRate);
  // A channel that the user picks is meant as a voltage, whatever its name.
  const picked = mentionedBy(
    file,
    all.map(({ label }) => ({ label, name: label })),
    options.channels,
  );
  const lacksUnit = (index: number): boolean =>
    isUnstated(all[index].unit) && (kinds[index] === "eeg" || (kinds[index] !== "trend" && picked.includes(index)));
  const channels = all.map(
    ({ label, unit, read }, index): StoredChannel => ({
      label,
      unit: lacksUnit(index) ? (options.unit ?? MICROVOLTS) : unit,
      kind: kinds[index],
      sampleRate,
      sampleCount: lengthOfRuns(runs),
      read: readingRuns(runs, read),
    }),
  );
  const assumed = options.unit === undefined ? all.filter((_, index) => lacksUnit(index)) : [];
  const warnings = [...timeline.warnings, ...(assumed.length > 0 ? [unitWarning(assumed)] : [])];
  return { format, channels, warnings, startTime: origin > EARLIEST_DATE ? origin : undefined };
}

/** Says where a time column that does not start at 0 lies in our time, since labels may be timed by it. */
export function originWarnings({ origin = 0 }: Timeline): Warning[] {
  if (Math.abs(origin) < 1 || origin > EARLIEST_DATE) return [];
  const message = `The file's own time starts at ${Number(origin.toFixed(3))} s. Times here count from its first sample.`;
  return [{ code: "time-origin", message }];
}
