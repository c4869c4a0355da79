// VitalDB `.vital`. It has no index, so opening reads it through. EEG is kept then; other waves when first asked for.
import type { Warning } from "../../errors/error.js";
import { judgeKind, namesEeg } from "../channel-kind.js";
import { type Scale, scaledRange, viewOf } from "../encodings.js";
import { heldTrend } from "../held-trend.js";
import { LIMITS } from "../limits.js";
import { type Contents, corrupt, type StoredChannel } from "../reader.js";
import { gapWarnings, lengthOfRuns, readingRuns, withoutOverlaps } from "../runs.js";
import { piecesOf } from "../sources/bytes.js";
import type { Annotation, ByteSource, ChannelKind } from "../types.js";
import { microvoltsPer } from "../units.js";
import type { Pieces } from "./packets.js";
import { type Declaration, scanTracks, TRACK, type Track } from "./tracks.js";

/** The recorder writes 2³² - 1 into a float where it has no value. */
const NO_VALUE_ABOVE = 4e9;
const finiteOrMissing = (value: number): number => (Math.abs(value) < NO_VALUE_ABOVE ? value : NaN);

/** An operating room has many voltages, so EEG must be named so or be in µV. */
function kindOfWave({ name, unit, sampleRate }: Track): ChannelKind {
  const kind = judgeKind({ label: name, unit, sampleRate }, true);
  return kind === "eeg" && !namesEeg(name) && microvoltsPer(unit) !== 1 ? "other" : kind;
}

/** The period that holds most of the data. A device with an unset clock puts its records years away from it. */
function mainPeriod(tracks: readonly Track[]): { start: number; end: number } {
  const spans: { start: number; end: number; weight: number }[] = [];
  function note(start: number, end: number, weight: number): void {
    const last = spans.at(-1);
    if (last && start >= last.start && start - last.end <= LIMITS.gap.most) {
      last.end = Math.max(last.end, end);
      last.weight += weight;
    } else {
      spans.push({ start, end, weight });
    }
  }
  for (const { stretches, sampleRate, times } of tracks) {
    for (const { time, count } of stretches) note(time, time + count / sampleRate, count);
    for (const time of times) note(time, time, 1);
  }
  let best = { start: 0, end: -Infinity, weight: 0 };
  let period = best;
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    if (span.start - period.end > LIMITS.gap.most) period = { ...span, weight: 0 };
    period.end = Math.max(period.end, span.end);
    period.weight += span.weight;
    if (period.weight > best.weight) best = period;
  }
  return best;
}

/** Drops the records outside a period, and counts them as unusable. */
function keepWithin(track: Track, start: number, end: number): void {
  const before = track.stretches.length + track.times.length;
  const inside = (time: number): boolean => time >= start && time <= end;
  if (track.times.every(inside) && track.stretches.every(({ time }) => inside(time))) return;
  track.stretches = track.stretches.filter(({ time }) => inside(time));
  track.values = track.values.filter((_, i) => inside(track.times[i]));
  track.texts = track.texts.filter((_, i) => inside(track.times[i]));
  track.times = track.times.filter(inside);
  track.unusableRecords += before - track.stretches.length - track.times.length;
}

/** Gain and offset apply to integers only. */
function scaleOf({ format, gain, offset }: Declaration): Scale {
  return format?.integers ? { gain, offset, missing: format.integers.filler } : { gain: 1, offset: 0 };
}

function storedLimits({ stretches }: Track): Pick<StoredChannel, "range" | "step"> {
  const { format, gain, offset } = stretches[0].declaration;
  const constant = stretches.every(
    ({ declaration }) => declaration.format === format && declaration.gain === gain && declaration.offset === offset,
  );
  if (!constant || !format?.integers) return {};
  return {
    range: scaledRange(format.integers.least, format.integers.greatest, { gain, offset }),
    step: Math.abs(gain),
  };
}

function waveRuns({ stretches, sampleRate }: Track, origin: number) {
  return withoutOverlaps(
    stretches.map((stretch) => ({ ...stretch, at: Math.round((stretch.time - origin) * sampleRate), stored: 0 })),
  );
}

function readingWave(runs: ReturnType<typeof waveRuns>, load: () => Promise<Uint8Array>): StoredChannel["read"] {
  let loading: Promise<Uint8Array> | undefined;
  return readingRuns(runs, async (first, count, { start, declaration }) => {
    loading ??= load();
    const { encoding, integers } = declaration.format as NonNullable<Declaration["format"]>;
    const [samples, scale] = [new Float64Array(count), scaleOf(declaration)];
    encoding.decode(viewOf(await loading), start + first * encoding.bytes, encoding.bytes, samples, 0, count, scale);
    return integers ? samples : samples.map(finiteOrMissing);
  });
}

function eventsOf({ name, times, texts }: Track, label: string, origin: number): Annotation[] {
  const prefix = name === "EVENT" ? "" : `${label}: `;
  return texts.map((text, i) => ({ onset: times[i] - origin, duration: 0, text: prefix + text }));
}

export async function readVital(source: ByteSource, pieces: Pieces): Promise<Contents> {
  const { tracks, devices, start, warnings } = await scanTracks(source, pieces, (track) => kindOfWave(track) === "eeg");
  const period = mainPeriod(tracks);
  if (period.end === -Infinity) throw corrupt(source, "the file is cut or empty: it holds no usable record");
  const origin = start < period.start && period.start - start < LIMITS.gap.most && start > 0 ? start : period.start;
  for (const track of tracks) keepWithin(track, period.start, period.end);
  const labelOf = ({ device, name }: Track): string => (devices.get(device) ? `${devices.get(device)}/${name}` : name);

  async function bytesOf(track: Track): Promise<Uint8Array> {
    const index = tracks.indexOf(track);
    const loaded = track.bytes ? track : (await scanTracks(source, pieces, (_, i) => i === index)).tracks[index];
    if (loaded?.bytes && loaded.byteCount >= track.byteCount) return loaded.bytes;
    throw corrupt(source, "the file has changed since it was opened");
  }

  function waveChannel(track: Track): StoredChannel {
    const { unit, sampleRate } = track;
    const [label, kind, runs] = [labelOf(track), kindOfWave(track), waveRuns(track, origin)];
    if (kind === "eeg") warnings.push(...gapWarnings(source, runs, sampleRate, label));
    const sampleCount = Math.max(lengthOfRuns(runs), Math.round((period.end - origin) * sampleRate));
    const read = readingWave(runs, () => bytesOf(track));
    return { label, unit, kind, sampleRate, sampleCount, ...storedLimits(track), read };
  }

  function numberChannel(track: Track): StoredChannel {
    const times = track.times.map((time) => time - origin);
    return heldTrend(labelOf(track), track.unit, times, track.values.map(finiteOrMissing));
  }

  const lossOf = (track: Track): Warning => ({
    code: "unusable-records",
    channel: labelOf(track),
    message: `${track.unusableRecords} records are damaged, of an unknown type or timed far from the rest, and are left out.`,
  });
  warnings.push(...tracks.filter((track) => track.unusableRecords > 0).map(lossOf));

  return {
    format: "VitalDB",
    channels: [
      ...tracks.filter(({ stretches }) => stretches.length > 0).map(waveChannel),
      ...tracks.filter(({ type, times }) => type === TRACK.number && times.length > 0).map(numberChannel),
    ],
    warnings,
    startTime: origin,
    annotations: async () => tracks.flatMap((track) => eventsOf(track, labelOf(track), origin)),
  };
}

/** For a file that has been inflated already, as some download tools leave it. */
export function readPlainVital(source: ByteSource): Promise<Contents> {
  return readVital(source, () => piecesOf(source));
}
