// What the lines above a table say of the recording.
import { parseDecimal } from "../header-text.js";
import { microvoltsPer } from "../units.js";
import { secondsPer, unitOf } from "./names.js";

const NUMBER = String.raw`[\s"':=,;]*(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[\s",;]*`;
const RATE = new RegExp(
  String.raw`(?:sampl(?:e|ing)[ _]?(?:rate|freq[a-z]*)|\b(?:fs|srate|sfreq)|^\W*rate|abtast(?:rate|frequenz))[ _]*[([]?(k?hz)?[)\]]?(?: of| is)?${NUMBER}(k?hz)?`,
  "i",
);
const INTERVAL = new RegExp(String.raw`(?:^\W*|sampl(?:e|ing)[ _]?)(?:interval|period)${NUMBER}([a-zµ]+)`, "i");
const LONGEST_NOTE = 300;

export function rateIn(note: string): number | undefined {
  const [, before = "", digits, after = ""] = RATE.exec(note) ?? [];
  // A comma between thousands would make 1,000 Hz into 1.
  if (digits)
    return parseDecimal(digits.replace(/,(?=\d{3}$)/, "")) * (/k/i.test(before + after) ? 1000 : 1) || undefined;
  const [, step, unit = ""] = INTERVAL.exec(note) ?? [];
  const rate = Number((1 / (parseDecimal(step) * (secondsPer(unit) ?? NaN))).toPrecision(12));
  return Number.isFinite(rate) ? rate : undefined;
}

function unitIn(note: string): string | undefined {
  const word = /(?:\bunits?|\beinheit|\bin)[\s"':=,;([]+([^\s"',;)\]]+)/i.exec(note)?.[1] ?? "";
  return microvoltsPer(unitOf(word)) === undefined ? undefined : unitOf(word);
}

/** `unit` is that of the channels whose own name has none. */
export function readNotes(lines: readonly string[]): { sampleRate?: number; unit?: string } {
  const notes = lines.map((line) => line.slice(0, LONGEST_NOTE));
  return { sampleRate: notes.map(rateIn).find(Boolean), unit: notes.map(unitIn).find(Boolean) };
}
