// Turns columns of numbers, from text or from arrays, into channels.
import type { Warning } from "../../errors/error.js";
import { judgeKind, namesEeg, SLOWEST_WAVE } from "../channel-kind.js";
import { mentionedBy } from "../montage.js";
import type { Contents, ReadSamples, StoredChannel } from "../reader.js";
import type { Timeline } from "../time/timeline.js";
import type { ChannelKind, OpenOptions } from "../types.js";
import { isUnstated, MICROVOLTS, microvoltsPer } from "../units.js";
import { type Named, nameKey } from "./names.js";
import { countsUp } from "./roles.js";

export interface Series extends Named {
  /** Its first values. */
  sample: ArrayLike<number>;
  kind?: ChannelKind;
  /** By row, gaps closed up. */
  read: ReadSamples;
}

/** An origin in seconds above this is a date. */
const EARLIEST_DATE = 1e8;
/** EEG spans more µV than this within a second or so. A span below the second figure is too small even for mV. */
const LEAST_SPAN = { microvolts: 1, millivolts: 0.002 };
const MOST_LISTED = 8;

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
    const kind = one.kind ?? (isBookkeeping ? "other" : judge(one, hasEeg && !isNumbered(one.label)));
    if (kind === "eeg" && sampleRate < SLOWEST_WAVE) return "trend";
    return kind === "eeg" && all.length > 1 && !one.kind && !namesEeg(one.label) && countsUp(one.sample)
      ? "other"
      : kind;
  });
}

function unitWarning(assumed: readonly Series[]): Warning {
  const values = Array.from(assumed[0].sample).filter(Number.isFinite);
  const swing = Math.max(...values) - Math.min(...values);
  const doubt =
    swing > 0 && swing < LEAST_SPAN.microvolts
      ? ` Values that span only ${Number(swing.toPrecision(2))} look more like ${swing < LEAST_SPAN.millivolts ? "V" : "mV"}.`
      : "";
  const labels =
    assumed.length > MOST_LISTED ? `${assumed.length} channels` : assumed.map(({ label }) => label).join(", ");
  return {
    code: "unit-assumed",
    message: `No unit is stated for ${labels}, so µV is taken.${doubt} Give the unit with --unit.`,
  };
}

export function contentsOf(
  file: string,
  format: string,
  all: readonly Series[],
  timeline: Timeline,
  options: OpenOptions,
): Contents {
  const { sampleRate, origin = 0 } = timeline;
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
      ...timeline.place(read),
    }),
  );
  const assumed = options.unit === undefined ? all.filter((_, index) => lacksUnit(index)) : [];
  const warnings = [...timeline.warnings, ...(assumed.length > 0 ? [unitWarning(assumed)] : [])];
  if (sampleRate < SLOWEST_WAVE && all.some(({ kind }) => kind === "eeg")) {
    const message = `Its rows are ${Number((1 / sampleRate).toPrecision(3))} s apart, which is too slow for EEG. Set the recorder's interval to keep every sample.`;
    warnings.push({ code: "too-slow", message });
  }
  return { format, channels, warnings, startTime: origin > EARLIEST_DATE ? origin : undefined };
}

/** Says where a time column that does not start at 0 lies in our time, since labels may be timed by it. */
export function originWarnings({ origin = 0 }: Timeline): Warning[] {
  if (Math.abs(origin) < 1 || origin > EARLIEST_DATE) return [];
  const message = `The file's own time starts at ${Number(origin.toFixed(3))} s. Times here count from its first sample.`;
  return [{ code: "time-origin", message }];
}
