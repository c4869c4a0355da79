// How far up a recording holds EEG, second by second: by its rate, by its header's filters and by its spectrum.

import { eachRow, empty } from "../../../engine/rows.js";
import { emitRuns } from "../../../engine/runs.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import type { ChannelPart } from "../../../formats/types.js";
import { partAt, partsOf } from "../../../quality/parts.js";
import { periodogramWithBlinks } from "./periodogram.js";
import { LOOK_INTERVAL, levelsOf, RollOff } from "./roll-off.js";

/** A filter only begins to bite at its corner, so a band may end so many times higher. */
const BEYOND_CORNER = 1.1;
/** In Hz. A roll-off that is found no further below a stated top is that top. */
const ROLL_OFF_ERROR = 6;
/** In Hz. No roll-off is looked for below this. */
const ALWAYS_WHOLE = 20;

/** Raw scores are their formulas behind any filter. */
function statedTop({ raw, highest }: Signal, { sampleRate, filters }: ChannelPart): number {
  return Math.min(highest, sampleRate / 2, (!raw && BEYOND_CORNER * (filters?.lowpass ?? 0)) || Infinity);
}

const statedTops = (signal: Signal): number[] => partsOf(signal.channel).map((part) => statedTop(signal, part));

/** In Hz: the top of the band in the recording's best stretch. */
export const widestBand = (signal: Signal): number => Math.max(...statedTops(signal));

/** In Hz: the top of the band in each second. A stretch in which it is lower than elsewhere is an event, and is warned of. */
export function usableBand({ everySecond: signal }: Signal): Series {
  const widest = widestBand(signal);
  const tops = signal.derive("usable band", 1, () => {
    const parts = partsOf(signal.channel);
    const stated = statedTops(signal);
    const spectra = signal.raw ? undefined : periodogramWithBlinks(signal);
    const rollOff = new RollOff();
    let lastPart = 0;
    let warned = false;
    return (out, count) => {
      const firstLook = (LOOK_INTERVAL + 1 - (signal.elapsed % LOOK_INTERVAL)) % LOOK_INTERVAL;
      const levels = spectra && levelsOf(spectra.slice(firstLook, count, LOOK_INTERVAL));
      for (let row = 0, look = 0; row < count; row++) {
        const part = partAt(signal, parts, row);
        if (part !== lastPart) rollOff.forget();
        lastPart = part;
        if (levels && row === firstLook + look * LOOK_INTERVAL) rollOff.look(levels, look++);
        const isCut = rollOff.top < stated[part] - ROLL_OFF_ERROR;
        out.set(row, 0, isCut ? rollOff.top : stated[part]);
        if (warned || out.get(row) === widest) continue;
        warnOfLack(signal, out.get(row), row);
        warned = true;
      }
    };
  });
  const narrowed = eachRow(signal, "narrow band", (row) => +(tops.get(row) < widest));
  emitRuns(signal, "narrow band", narrowed, () => "narrow band");
  return tops;
}

/** The start of a warning: that the band ends at `top` in `row`, or throughout, and why. */
export function whyNarrow(signal: Signal, top: number, row?: number): string {
  const parts = partsOf(signal.channel);
  const part = parts[row === undefined ? statedTops(signal).indexOf(top) : partAt(signal, parts, row)];
  let cause = `it was low-passed at ${part.filters?.lowpass} Hz`;
  if (top < statedTop(signal, part)) cause = "its spectrum falls there as behind a low-pass";
  else if (top === part.sampleRate / 2) cause = "half its sample rate";
  else if (top === signal.highest) cause = "where the measures' own band ends";
  const when = row === undefined || top === widestBand(signal) ? "" : `, first at ${signal.timeOf(row)} s`;
  return `The signal holds no EEG above ${+top.toFixed(2)} Hz${when} (${cause})`;
}

export function warnOfLack(signal: Signal, top: number, row?: number): void {
  const message = `${whyNarrow(signal, top, row)}, so measures that need a higher band are empty.`;
  signal.warn("band-unavailable", message, row);
}

/** For how many seconds on end the band has reached `hertz`. */
function secondsReaching({ everySecond: signal }: Signal, hertz: number): Series {
  const tops = usableBand(signal);
  let seconds = Infinity;
  return eachRow(signal, `seconds reaching ${hertz}`, (row) => {
    seconds = tops.get(row) >= hertz ? seconds + 1 : 0;
    return seconds;
  });
}

export interface BandNeed {
  /** The highest frequency that the stage reads. */
  hertz: number;
  /** The seconds that a row covers. */
  window: number;
  /** Of the stage. Default 1. */
  width?: number;
}

/** What `create` gives, without a value in the rows whose window lacks the band. */
export function withinBand(signal: Signal, key: string, need: BandNeed, create: () => Series): Series {
  const { hertz, window, width } = need;
  if (hertz > widestBand(signal)) {
    warnOfLack(signal, widestBand(signal));
    return empty(signal, width);
  }
  const values = create();
  if (hertz <= Math.min(...statedTops(signal), signal.raw ? Infinity : ALWAYS_WHOLE)) return values;
  const seconds = secondsReaching(signal, hertz);
  return signal.derive(`${key}, within ${hertz} ${window}`, values.width, () => (out, count) => {
    out.copy(values);
    for (let row = signal.firstRow; row < count; row += signal.step) {
      if (seconds.get(row) < window) out.fillRow(row, Number.NaN);
    }
  });
}
