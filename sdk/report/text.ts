// How numbers and times are written for people. Nothing here depends on the locale, so reports are reproducible.
import type { Warning } from "../errors/error.js";
import type { ScoreSettings } from "../scoring/types.js";

export const MISSING = "–";

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Time from the start of a recording: 1:05:09. */
export function clock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const text = `${Math.floor(whole / 3600)}:${twoDigits(Math.floor(whole / 60) % 60)}:${twoDigits(whole % 60)}`;
  return seconds < 0 && whole > 0 ? `−${text}` : text;
}

/** A length of time in its two largest units: 2 h 40 min, 3 min 5 s, 12 s. */
export function span(seconds: number | null | undefined): string {
  if (typeof seconds !== "number" || !Number.isFinite(seconds)) return MISSING;
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)} ${large}${count % 60 > 0 ? ` ${count % 60} ${small}` : ""}`;
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  return seconds < 3599.5 ? pair(Math.round(seconds), "min", "s") : pair(Math.round(seconds / 60), "h", "min");
}

/** With `decimals` places, or else three significant digits and every digit before the point. */
export function figure(value: number | null | undefined, decimals?: number): string {
  if (typeof value !== "number" || !Number.isFinite(value)) return MISSING;
  const places = decimals ?? (Math.abs(value) >= 100 ? 0 : undefined);
  const text = places === undefined ? String(Number(value.toPrecision(3))) : value.toFixed(places);
  return text.replace(/^-/, Number(text) === 0 ? "" : "−");
}

/** A round number on an axis, with as many digits as it has. */
export const tick = (value: number): string => String(Number(value.toPrecision(9))).replace("-", "−");

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

export function percent(share: number | null | undefined): string {
  if (typeof share !== "number" || !Number.isFinite(share)) return MISSING;
  const nearAnEnd = (share > 0 && share < 0.1) || (share > 0.99 && share < 1);
  return `${figure(100 * share, nearAnEnd ? 1 : 0)}%`;
}

export function pValue(p: number | undefined): string {
  return p !== undefined && p < 0.001 ? "< 0.001" : figure(p, 3);
}

/** Such as 0.81 to 0.86. */
export function between([low, high]: readonly number[], write: (value: number) => string = figure): string {
  return Number.isFinite(low + high) ? `${write(low)} to ${write(high)}` : MISSING;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const MOST_CHANNELS_NAMED = 4;

/** A line for each different message, after the channels that it is about. */
export function warningLines(warnings: readonly Pick<Warning, "channel" | "message">[]): string[] {
  const channelsOf = new Map<string, Set<string>>();
  for (const { channel, message } of warnings) {
    const channels = channelsOf.get(message) ?? new Set();
    channelsOf.set(message, channel ? channels.add(channel) : channels);
  }
  return Array.from(channelsOf, ([message, channels]) => {
    const about = channels.size > MOST_CHANNELS_NAMED ? counted(channels.size, "channel") : [...channels].join(", ");
    return about ? `${about}: ${message}` : message;
  });
}

export const FLAG_CAUTION =
  "Epileptiform, in its kinds monophasic and spike, marks tall sharp waves that keep coming. Electrical artefacts can " +
  "pass for them, and small discharges are missed: it says where to look, and is no diagnosis.";

/** What sets these scores apart from the usual ones. */
export function settingsInWords({ raw, preset, start, end, step = 1, set = {}, models = [] }: ScoreSettings): string[] {
  return [
    ...(start || end ? [`${clock(start ?? 0)} to ${end ? clock(end) : "the end"}`] : []),
    ...(raw ? ["raw: not filtered, and artefacts not set aside"] : []),
    ...(preset ? [`preset ${preset}`] : []),
    ...(step > 1 ? [`a row every ${span(step)}`] : []),
    ...Object.keys(set)
      .sort()
      .map((key) => `${key} = ${JSON.stringify(set[key])}`),
    ...(models.length > 0 ? [`with ${counted(models.length, "model")} of your own`] : []),
  ];
}

const MOST_LISTED = 30;

/** The start of a list that may be very long, and how much is left out. */
export function firstOf(lines: readonly string[]): readonly string[] {
  return lines.length > MOST_LISTED
    ? [...lines.slice(0, MOST_LISTED), `And ${lines.length - MOST_LISTED} more.`]
    : lines;
}
