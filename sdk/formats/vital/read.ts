// VitalDB `.vital`. It has no index, so opening reads it through. EEG is kept then; other waves when first asked for.
import type { Warning } from "../../errors/error.js";
import { judgeKind, namesEeg } from "../channel-kind.js";
import { scaledRange, viewOf } from "../encodings.js";
import { heldTrend } from "../held-trend.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import { gapWarnings, lengthOfRuns, readingRuns, storedIn } from "../runs.js";
import { piecesOf } from "../sources/bytes.js";
import type { Annotation, ByteSource, ChannelKind } from "../types.js";
import { microvoltsPer } from "../units.js";
import { latestOnTop } from "./overlaps.js";
import type { Pieces } from "./packets.js";
import { followClockSettings, keepWithin, periodOfCase } from "./period.js";
import { type Scaling, scanTracks, TRACK, type Track } from "./tracks.js";

/** The recorder writes 2³² - 1 into a float where it has no value. */
const NO_VALUE_ABOVE = 4e9;
/** A track that is otherwise never below this has not passed through 0 to reach -1. */
const CLEAR_OF_ZERO = 5;
/** Setting a clock right makes records overlap by less than this, in seconds. */
const LONGEST_RESYNC = 0.05;
/** Tracks of one name that share more seconds than this come from two devices, and not from one that was reconnected. */
const LONGEST_HANDOVER = 10;

const finiteOrMissing = (value: number): number => (Math.abs(value) < NO_VALUE_ABOVE ? value : NaN);

/** An operating room has many voltages, so EEG must be named so or be in µV. */
function kindOfWave({ name, unit, sampleRate }: Track): ChannelKind {
  const kind = judgeKind({ label: name, unit, sampleRate }, true);
  return kind === "eeg" && !namesEeg(name) && microvoltsPer(unit) !== 1 ? "other" : kind;
}

function spanOf({ stretches, times, sampleRate }: Track): { start: number; end: number } {
  const last = stretches.at(-1);
  return last
    ? { start: stretches[0].time, end: last.time + last.count / sampleRate }
    : { start: times[0], end: times[times.length - 1] };
}

/** The tracks of each channel. A device that is reconnected declares its tracks anew. */
function byChannel(tracks: readonly Track[]): Track[][] {
  const channels: Track[][] = [];
  for (const track of tracks) {
    const { start, end } = spanOf(track);
    const goesOnFrom = (other: Track): boolean =>
      other.label === track.label &&
      other.unit === track.unit &&
      (other.sampleRate === track.sampleRate || track.type === TRACK.number) &&
      Math.min(end, spanOf(other).end) - Math.max(start, spanOf(other).start) <=
        Math.min(LONGEST_HANDOVER, (end - start) / 2);
    const channel = channels.find((others) => others.every(goesOnFrom));
    if (channel) channel.push(track);
    else channels.push([track]);
  }
  return channels;
}

function storedLimits(scalings: readonly Scaling[]): Pick<StoredChannel, "range" | "step"> {
  const [{ range, scale }] = scalings;
  const isSame = (other: Scaling): boolean =>
    other.range === range && other.scale.gain === scale.gain && other.scale.offset === scale.offset;
  return range && scalings.every(isSame) ? { range: scaledRange(...range, scale), step: Math.abs(scale.gain) } : {};
}

function numberChannel(tracks: readonly Track[], origin: number): StoredChannel {
  const times = tracks.flatMap((track) => track.times.map((time) => time - origin));
  const values = tracks.flatMap((track) => track.values.map(finiteOrMissing));
  const marksNone =
    values.every((value) => value === -1 || !(value < CLEAR_OF_ZERO)) && values.some((value) => value > 0);
  return heldTrend(
    tracks[0].label,
    tracks[0].unit,
    times,
    values.map((value) => (marksNone && value === -1 ? NaN : value)),
  );
}

function eventsOf({ name, label, times, texts }: Track, origin: number): Annotation[] {
  const prefix = name === "EVENT" ? "" : `${label}: `;
  return texts.map((text, i) => ({ onset: times[i] - origin, duration: 0, text: prefix + text }));
}

function lossesOf({ label: channel, unusableRecords }: Track, outside: string | undefined): Warning[] {
  const messages = [
    outside && `Left out, being timed far from the rest of the case: ${outside}.`,
    unusableRecords > 0 && `Left out, being damaged or of an unknown type: ${unusableRecords} of its records.`,
  ];
  return messages.flatMap((message) => (message ? [{ code: "unusable-records", channel, message }] : []));
}

export async function readVital(source: ByteSource, pieces: Pieces): Promise<Contents> {
  const { tracks, header, warnings } = await scanTracks(source, pieces, (track) => kindOfWave(track) === "eeg");
  warnings.push(...followClockSettings(tracks));
  const period = periodOfCase(tracks, header.start);
  if (!period) throw corrupt(source, "the file is cut or empty: it holds no usable record");
  const { start: origin, end } = period;
  const losses = tracks.flatMap((track) => lossesOf(track, keepWithin(track, period)));

  async function load(track: Track): Promise<Uint8Array> {
    const index = tracks.indexOf(track);
    const loaded = track.bytes ? track : (await scanTracks(source, pieces, (_, i) => i === index)).tracks[index];
    if (loaded?.bytes && loaded.byteCount >= track.byteCount) return loaded.bytes;
    throw corrupt(source, "the file has changed since it was opened");
  }

  function waveChannel(parts: readonly Track[]): StoredChannel {
    const [{ label, unit, sampleRate }] = parts;
    const kind = kindOfWave(parts[0]);
    const placed = parts.flatMap((track) => {
      let loading: Promise<Uint8Array> | undefined;
      const bytes = () => (loading ??= load(track));
      return track.stretches.map((one) => ({
        ...one,
        at: Math.round((one.time - origin) * sampleRate),
        stored: 0,
        bytes,
      }));
    });
    const runs = latestOnTop(placed);
    const read = readingRuns(runs, async (first, count, { start, scaling: { encoding, scale, range }, bytes }) => {
      const values = new Float64Array(count);
      encoding.decode(viewOf(await bytes()), start + first * encoding.bytes, encoding.bytes, values, 0, count, scale);
      return range ? values : values.map(finiteOrMissing);
    });
    const hidden = (storedIn(placed) - storedIn(runs)) / sampleRate;
    if (kind === "eeg") warnings.push(...gapWarnings(source, runs, sampleRate, label));
    if (kind === "eeg" && hidden > LONGEST_RESYNC) {
      const message = `Records overlap for ${Number(hidden.toFixed(3))} s in all. Those that were written later are kept.`;
      warnings.push({ code: "overlap", channel: label, message });
    }
    const sampleCount = Math.max(lengthOfRuns(runs), Math.round((end - origin) * sampleRate));
    return {
      label,
      unit,
      kind,
      sampleRate,
      read,
      storedCount: storedIn(runs),
      sampleCount,
      ...storedLimits(placed.map(({ scaling }) => scaling)),
    };
  }

  const waves = byChannel(tracks.filter(({ stretches }) => stretches.length > 0)).map(waveChannel);
  const numbers = byChannel(tracks.filter(({ values }) => values.length > 0)).map((parts) =>
    numberChannel(parts, origin),
  );
  return {
    format: "VitalDB",
    channels: [...waves, ...numbers],
    warnings: [...warnings, ...losses],
    startTime: origin + header.zoneSeconds,
    annotations: async () => tracks.flatMap((track) => eventsOf(track, origin)),
  };
}

/** For a file that has been inflated already, as some download tools leave it. */
export function readPlainVital(source: ByteSource): Promise<Contents> {
  return readVital(source, () => piecesOf(source));
}
