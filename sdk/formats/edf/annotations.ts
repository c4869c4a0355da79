// EDF+ annotation lists: a signed onset, perhaps 0x15 and a duration, 0x14, texts each ended by 0x14, then 0x00.
import type { Frames } from "../frames.js";
import { decodeText, parseDecimal } from "../header-text.js";
import { checkLimit } from "../limits.js";
import type { Annotation, ByteSource } from "../types.js";
import type { EdfHeader, EdfSignal } from "./header.js";

export const END_OF_TEXT = "\x14";
export const BEFORE_DURATION = "\x15";

function parseTiming(field: string): { onset: number; duration: number } | undefined {
  const [onsetText, durationText] = field.split(BEFORE_DURATION);
  const onset = /^[+-]/.test(onsetText) ? parseDecimal(onsetText) : NaN;
  return Number.isNaN(onset) ? undefined : { onset, duration: Math.max(0, parseDecimal(durationText) || 0) };
}

function* parseList(list: string): Generator<Annotation> {
  const fields = list.split(END_OF_TEXT);
  // Some writers leave out every 0x00, which shows in an onset straight after the record's own. Elsewhere "+2" is a text.
  const runsOn = fields[1] === "" && fields.length > 4 && parseTiming(fields[2]) !== undefined;
  let timing = parseTiming(fields[0]);
  for (let i = 1, firstText = 1; timing && i < fields.length; i++) {
    // An entry has at least one text, so neither its first field nor the list's last is an onset.
    const next = runsOn && i > firstText && i < fields.length - 2 ? parseTiming(fields[i]) : undefined;
    if (next) {
      timing = next;
      firstText = i + 1;
    } else if (fields[i] !== "") yield { ...timing, text: fields[i] };
  }
}

/** Most records hold only their own time, and need not be decoded. */
function holdsText(bytes: Uint8Array, from: number, to: number): boolean {
  const endOfText = END_OF_TEXT.charCodeAt(0);
  let at = from;
  while (at < to && bytes[at] !== endOfText) at++;
  while (at < to && (bytes[at] === endOfText || bytes[at] === 0)) at++;
  return at < to;
}

/** When a record starts, by the first entry of its annotations. NaN where that cannot be read. */
export async function recordOnset(
  source: ByteSource,
  header: EdfHeader,
  clock: EdfSignal,
  record: number,
): Promise<number> {
  const length = Math.min(64, clock.perRecord * header.sampleBytes);
  const bytes = await source.read(header.headerBytes + clock.within + record * header.recordBytes, length);
  return parseTiming(String.fromCharCode(...bytes).split(END_OF_TEXT)[0])?.onset ?? NaN;
}

/** Every annotation, timed from `origin`, the onset of the first record. */
export async function readAnnotations(
  source: ByteSource,
  header: EdfHeader,
  frames: Frames,
  records: number,
  origin: number,
): Promise<Annotation[]> {
  const found: Annotation[] = [];
  for (const signal of header.signals.filter(({ holdsAnnotations, perRecord }) => holdsAnnotations && perRecord > 0)) {
    const length = signal.perRecord * header.sampleBytes;
    for await (const { bytes, at, step, count } of frames.pieces(signal.within, length)(0, records)) {
      for (let from = at; from < at + count * step; from += step) {
        if (!holdsText(bytes, from, from + length)) continue;
        for (const list of decodeText(bytes.subarray(from, from + length)).split(/\0+/)) {
          for (const entry of parseList(list)) found.push({ ...entry, onset: entry.onset - origin });
        }
      }
      checkLimit(source, "entries", found.length);
    }
  }
  return found;
}
