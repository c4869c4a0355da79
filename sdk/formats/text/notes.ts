// What the lines above a table, and the names of its columns, say of the recording.
import { parseDecimal } from "../header-text.js";
import type { ChannelKind } from "../types.js";
import { MICROVOLTS, microvoltsPer } from "../units.js";
import type { ColumnLayout, Layout } from "./layout.js";
import { secondsPer, unitOf } from "./names.js";

export interface Notes {
  format: string;
  sampleRate?: number;
  /** The unit of the channels whose own name has none. */
  unit?: string;
  /** Where the device is known: what a column is, by its position. */
  kindOf?(position: number): ChannelKind;
  /** What the device calls a column that has no name in the file. */
  labelOf?(position: number): string | undefined;
  /** The position of a column whose events come in rows of their own. */
  eventColumn?: number;
}

const NUMBER = String.raw`[\s"':=,;]*(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[\s",;]*`;
const RATE = new RegExp(
  String.raw`(?:sampl(?:e|ing)[ _]?(?:rate|freq[a-z]*)|\b(?:fs|srate|sfreq)|^\W*rate|abtast(?:rate|frequenz))[ _]*[([]?(k?hz)?[)\]]?(?: of| is)?${NUMBER}(k?hz)?`,
  "i",
);
const INTERVAL = new RegExp(String.raw`(?:^\W*|sampl(?:e|ing)[ _]?)(?:interval|period)${NUMBER}([a-zµ]+)`, "i");
const LONGEST_NOTE = 300;

function rateIn(note: string): number | undefined {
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

function openBci(
  notes: readonly string[],
  columns: readonly ColumnLayout[],
  hasHeader: boolean,
): (position: number) => ChannelKind {
  if (hasHeader) return (position) => (/^E[XE]G Channel/i.test(columns[position].label) ? "eeg" : "other");
  // The oldest files do not count their channels: an index comes first, and three of acceleration last.
  const stated = /number of channels\D*(\d+)/i.exec(notes.join("\n"))?.[1];
  const count = stated ? Number(stated) : ([16, 8, 4].find((size) => size < columns.length) ?? columns.length);
  return (position) => (position >= 1 && position <= count ? "eeg" : "other");
}

const MUSE = ["TP9", "AF7", "AF8", "TP10"];

export function readNotes({ notes: lines, columns, hasHeader }: Layout): Notes {
  const notes = lines.map((line) => line.slice(0, LONGEST_NOTE));
  const sampleRate = notes.map(rateIn).find(Boolean);
  if (notes.some((note) => /^\W*OpenBCI/i.test(note))) {
    const kindOf = openBci(notes, columns, hasHeader);
    const labelOf = (position: number) => (kindOf(position) === "eeg" ? `EXG Channel ${position - 1}` : undefined);
    return { format: "OpenBCI", sampleRate, unit: MICROVOLTS, kindOf, labelOf };
  }
  const electrodes = columns.map(({ label }) => label.toUpperCase().replace(/^RAW_/, ""));
  const others = electrodes.filter((label) => !MUSE.includes(label));
  const isMuse =
    MUSE.every((label) => electrodes.includes(label)) &&
    others.some((label) => /^TIMESTAMPS?$/.test(label)) &&
    !electrodes.includes("CZ");
  if (isMuse) {
    return {
      format: "Muse",
      eventColumn: electrodes.includes("ELEMENTS") ? electrodes.indexOf("ELEMENTS") : undefined,
      sampleRate,
      unit: MICROVOLTS,
      kindOf: (position) => (MUSE.includes(electrodes[position]) ? "eeg" : "other"),
    };
  }
  return { format: "text", sampleRate, unit: notes.map(unitIn).find(Boolean) };
}
