// A column of times as it is written. What 08:30 means is settled later, beside the recording that it is about.
import { clockReader } from "../../formats/text/clock.js";
import type { TableColumn } from "../tables/table.js";

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;
/** 1989 in seconds since 1970. No recording lasts that long. */
export const EARLIEST_DATE = 6e8;

export const Form = {
  /** Seconds from the recording's start, beyond doubt. */
  elapsed: 0,
  /** 08:30, read as hours and minutes. */
  pair: 1,
  /** 08:30:00, which is also what a spreadsheet makes of 8 min 30 s typed as 08:30. */
  wholeMinutes: 2,
  /** 08:30:15. */
  hours: 3,
  /** 59:59.5, which starts again after an hour. */
  minutes: 4,
  /** 8:30 pm. */
  timeOfDay: 5,
  dated: 6,
} as const;

export interface Stamps {
  seconds: Float64Array;
  /** Absent where all are elapsed. */
  forms?: Uint8Array;
  /** They are numbers that nobody said were seconds. */
  isUnitless?: boolean;
}

/** What a header or the user may say of times with colons. */
export const CLOCK_UNITS = ["mm:ss", "hh:mm", "elapsed", "clock"] as const;
export type ClockUnit = (typeof CLOCK_UNITS)[number];

const UNDATED = /^['[]*(\d+):\d\d?(:\d\d?)?([.,:]\d+)?\s*([ap]\.?m\.?)?\s*(z|utc|gmt)?([+-][\d:]+)?['\]]*$/i;

function stampOf(text: string, unit: ClockUnit | undefined, isMangled: boolean): [form: number, seconds: number] {
  const [written, , third, fraction, half] = UNDATED.exec(text) ?? [];
  const seconds = Number(clockReader()(text));
  if (!written) return [/days?\b/i.test(text) ? Form.elapsed : Form.dated, seconds];
  const isPair = !third && !fraction;
  if (half || unit === "clock") return [Form.timeOfDay, seconds];
  if (unit === "mm:ss") return [Form.elapsed, isPair || isMangled ? seconds / MINUTE : seconds];
  if (unit === "elapsed") return [Form.elapsed, seconds];
  if (!third && fraction) return [Form.minutes, seconds];
  if (unit === "hh:mm" || seconds % MINUTE !== 0) return [Form.hours, seconds];
  return [isPair ? Form.pair : Form.wholeMinutes, seconds];
}

/** Of a column with colons or dates. */
export function clockStamps(column: TableColumn, unit?: ClockUnit): Stamps {
  const asRead = column.numbers();
  const { names, codes } = column.labels();
  const written = names.filter((text) => UNDATED.test(text));
  const isMangled = written.every((text) => /^\d+:\d\d:00$/.test(text)) && written.some((text) => !/^0+:/.test(text));
  const stamps = names.map((text) => stampOf(text, unit, isMangled));
  const forms = Uint8Array.from(codes, (code, row) => (Number.isNaN(asRead[row]) ? Form.elapsed : stamps[code][0]));
  // Only the whole column shows whether its dates have the day or the month first.
  return { forms, seconds: asRead.map((value, row) => (forms[row] === Form.dated ? value : stamps[codes[row]][1])) };
}

/** Of a column of numbers, each `scale` seconds. */
export function numberStamps(column: TableColumn, scale: number): Stamps {
  const values = column.numbers();
  const isExact = scale === 1 && values.every(Number.isInteger);
  // To the microsecond, so that 1/12 min and 5 s are the same moment.
  const seconds = isExact ? values : values.map((value) => Math.round(value * scale * 1e6) / 1e6);
  const isDated = (seconds.find((value) => !Number.isNaN(value)) ?? 0) > EARLIEST_DATE;
  return { seconds, forms: isDated ? new Uint8Array(seconds.length).fill(Form.dated) : undefined };
}
