// Times as people type them, and the time of day.
import { clock } from "./text.js";

const DAY = 86_400;
const SECONDS_PER: Record<string, number> = { h: 3600, m: 60, s: 1 };

const withinDay = (seconds: number): number => ((seconds % DAY) + DAY) % DAY;

/** 08:30:05, from seconds since any midnight. */
export const timeOfDay = (seconds: number): string => clock(withinDay(Math.round(seconds))).padStart(8, "0");

/** Seconds from 1:05:09, 65:09, 3909, 65 min or 1 h 5 min 9 s. NaN from anything else. */
export function parseElapsed(typed: string): number {
  const text = typed.trim().toLowerCase().replaceAll(",", ".");
  if (/^\d+(:[0-5]?\d){0,2}(\.\d+)?$/.test(text)) return text.split(":").reduce((sum, part) => 60 * sum + +part, 0);
  const withUnit = /(\d*\.?\d+)\s*(h|min|m|s)\s*/g;
  if (text === "" || text.replace(withUnit, "") !== "") return Number.NaN;
  return [...text.matchAll(withUnit)].reduce((sum, [, count, unit]) => sum + +count * SECONDS_PER[unit[0]], 0);
}

/**
 * Seconds of the recording at which the clock showed 08:30 or 08:30:05. In a recording of several days, on the day
 * that is nearest to `near`. NaN where the text is no time of day, or the recording does not hold it.
 */
export function parseTimeOfDay(typed: string, startTime: number, duration: number, near: number): number {
  const match = /^([01]?\d|2[0-3])[:.]([0-5]\d)(?:[:.]([0-5]\d))?$/.exec(typed.trim());
  if (!match) return Number.NaN;
  const [, hours, minutes, seconds = 0] = match;
  const first = withinDay(3600 * +hours + 60 * +minutes + +seconds - Math.round(startTime));
  if (first > duration) return Number.NaN;
  const days = Math.min(Math.round((near - first) / DAY), Math.floor((duration - first) / DAY));
  return first + DAY * Math.max(0, days);
}
