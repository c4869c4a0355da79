// Which of a `.vital` file's times are the case. A device with an unset clock puts its records years away from it.
import type { Warning } from "../../errors/error.js";
import { LIMITS } from "../limits.js";
import { firstWhere } from "../runs.js";
import { TRACK, type Track } from "./tracks.js";

/** `weight` counts samples, readings and events. */
export interface Period {
  start: number;
  end: number;
  weight: number;
}

/** Fewer records than this, further than `STRAY_SECONDS` before or after all else, do not lengthen the recording. */
const FEWEST_RECORDS = 10;
const STRAY_SECONDS = 3600;
/** A wave that goes on for this many seconds on another clock is part of the case. */
const SHORTEST_PART_SECONDS = 1;
/** Stands for the unknown time that a clock took to be set, so that no window spans it. */
const SETTING_SECONDS = 1;

/** The times that hold records, in order, parted wherever there is none for `silence` seconds. */
function periodsOf(tracks: readonly Track[], silence: number): Period[] {
  function noteIn(periods: Period[], start: number, end: number, weight: number): void {
    const last = periods.at(-1);
    if (last && start >= last.start && start - last.end <= silence) {
      last.end = Math.max(last.end, end);
      last.weight += weight;
    } else periods.push({ start, end, weight });
  }
  const spans: Period[] = [];
  for (const { stretches, sampleRate, times } of tracks) {
    for (const { time, count } of stretches) noteIn(spans, time, time + count / sampleRate, count);
    for (const time of times) noteIn(spans, time, time, 1);
  }
  const periods: Period[] = [];
  for (const { start, end, weight } of spans.sort((a, b) => a.start - b.start)) noteIn(periods, start, end, weight);
  return periods;
}

const holding = (periods: readonly Period[], time: number): Period =>
  periods[firstWhere(periods.length, (p) => periods[p].end >= time)];

/** Where the longest wave goes from one clock to another and never back, the clock was set: what follows is moved. */
export function followClockSettings(tracks: readonly Track[]): Warning[] {
  const periods = periodsOf(tracks, LIMITS.gap.most);
  if (periods.length < 2) return [];
  const samplesOf = ({ stretches }: Track): number => stretches.reduce((sum, { count }) => sum + count, 0);
  const { stretches, sampleRate } = tracks.reduce((best, track) => (samplesOf(track) > samplesOf(best) ? track : best));
  const visited = stretches
    .map(({ time }) => holding(periods, time))
    .filter(({ start, end, weight }) => Math.min(end - start, weight / sampleRate) > SHORTEST_PART_SECONDS)
    .filter((period, p, all) => period !== all[p - 1]);
  if (visited.length < 2 || new Set(visited).size < visited.length) return [];
  // The last setting is the likeliest to be right.
  const shifts = new Map<Period, number>();
  let next = visited[visited.length - 1].end + SETTING_SECONDS;
  for (const period of visited.toReversed()) {
    const shift = next - SETTING_SECONDS - period.end;
    shifts.set(period, shift);
    next = period.start + shift;
  }
  const moved = (time: number): number => time + (shifts.get(holding(periods, time)) ?? 0);
  for (const track of tracks) {
    for (const stretch of track.stretches) stretch.time = moved(stretch.time);
    track.times = track.times.map(moved);
  }
  const at = Number((visited[0].end - visited[0].start).toFixed(3));
  const message = `The recorder's clock jumps by more than a week at ${at} s. What follows is taken to go on ${SETTING_SECONDS} s later.`;
  return [{ code: "bad-record-times", message }];
}

/** `headerStart` is the start that the file states, or 0. Undefined where there is no record. */
export function periodOfCase(tracks: readonly Track[], headerStart: number): Period | undefined {
  const main = periodsOf(tracks, LIMITS.gap.most).sort((a, b) => b.weight - a.weight)[0];
  if (!main) return undefined;
  const parts = periodsOf(tracks, STRAY_SECONDS).filter(({ start }) => start >= main.start && start <= main.end);
  const signals = periodsOf(
    tracks.filter(({ type }) => type !== TRACK.text),
    STRAY_SECONDS,
  );
  const weighty = signals.filter(
    ({ start, weight }) => weight >= FEWEST_RECORDS && start >= main.start && start <= main.end,
  );
  if (weighty.length === 0) return main;
  const { start } = holding(parts, weighty[0].start);
  const { end } = holding(parts, weighty[weighty.length - 1].start);
  return { ...main, start: headerStart < start && start - headerStart <= STRAY_SECONDS ? headerStart : start, end };
}

/** Drops a track's records outside the case, and says what is lost. Events stay while their clock may be the case's. */
export function keepWithin(track: Track, { start, end }: Period): string | undefined {
  const margin = track.type === TRACK.text ? LIMITS.gap.most : 0;
  const isInside = (time: number): boolean => time >= start - margin && time <= end + margin;
  const lostStretches = track.stretches.filter(({ time }) => !isInside(time));
  const lostTimes = track.times.filter((time) => !isInside(time)).length;
  if (lostStretches.length + lostTimes === 0) return undefined;
  track.stretches = track.stretches.filter(({ time }) => isInside(time));
  track.values = track.values.filter((_, i) => isInside(track.times[i]));
  track.texts = track.texts.filter((_, i) => isInside(track.times[i]));
  track.times = track.times.filter(isInside);
  const seconds = lostStretches.reduce((sum, { count }) => sum + count / track.sampleRate, 0);
  return lostTimes > 0 ? `${lostTimes} of its records` : `${Number(seconds.toFixed(3))} s of it`;
}
