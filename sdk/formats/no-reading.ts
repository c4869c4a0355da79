// A depth monitor that has no reading sends -1, or 0 with a signal quality of 0. Neither may pass for a deep anaesthetic.
import { isApartFromEeg, isMonitorIndex, trackOf } from "./channel-kind.js";
import type { ReadableChannel } from "./montage.js";
import type { ReadSamples } from "./reader.js";

/** Allows for a value that was rounded to a file's steps. */
const ROUNDING = 0.05;
/** Those of what is computed from the EEG. */
const MONITOR_UNITS = /^(|[-%]|db|hz)$/i;

const deviceOf = (label: string): string => label.slice(0, label.lastIndexOf("/") + 1);
const sideOf = (label: string): string | undefined => /[ _(-](l|r)(eft|ight)?\)?$/i.exec(label)?.[1].toLowerCase();
const isQuality = ({ label }: ReadableChannel): boolean => /sqi|signal.?quality/i.test(trackOf(label));

function qualityFor(
  { label, unit }: ReadableChannel,
  qualities: readonly ReadableChannel[],
): ReadableChannel | undefined {
  if (!isMonitorIndex(label) && (isApartFromEeg(label) || !MONITOR_UNITS.test(unit))) return undefined;
  const ofDevice = qualities.filter((quality) => deviceOf(quality.label) === deviceOf(label));
  return ofDevice.find((quality) => sideOf(quality.label) === sideOf(label)) ?? ofDevice[0];
}

function readingTrue(trend: ReadableChannel, quality: ReadableChannel | undefined): ReadSamples {
  const isIndex = isMonitorIndex(trend.label);
  const isFalse = (value: number): boolean =>
    isIndex ? value <= -0.5 || value >= 100.5 : Math.abs(value + 1) < ROUNDING;
  return async (first, count) => {
    const values = (await trend.read(first, count)).map((value) => (isFalse(value) ? NaN : value));
    if (!quality || quality === trend || !values.some((value) => Math.abs(value) < ROUNDING)) return values;
    const placeOf = (i: number): number => Math.floor(((first + i) * quality.sampleRate) / trend.sampleRate + 1e-6);
    const from = placeOf(0);
    const wanted = Math.min(quality.sampleCount, placeOf(count - 1) + 1) - from;
    const qualities = wanted > 0 ? await quality.read(from, wanted) : [];
    return values.map((value, i) =>
      Math.abs(value) < ROUNDING && !(qualities[placeOf(i) - from] >= ROUNDING) ? NaN : value,
    );
  };
}

/** An index is known by its name. Under any other name, a monitor's number is known by the signal quality beside it. */
export function withoutFalseReadings(channels: readonly ReadableChannel[]): ReadableChannel[] {
  const qualities = channels.filter((channel) => channel.kind === "trend" && isQuality(channel));
  return channels.map((channel) => {
    if (channel.kind !== "trend") return channel;
    const quality = qualityFor(channel, qualities);
    return quality || isMonitorIndex(channel.label) ? { ...channel, read: readingTrue(channel, quality) } : channel;
  });
}
