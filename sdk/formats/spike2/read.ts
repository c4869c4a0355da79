// Spike2's text export: perhaps a summary, and then one channel after another, each at its own rate.
//
//   "CHANNEL"  "1"
//   "Waveform"
//   "a comment"
//   "EEG"
//   "uV"       256          the unit, and the rate that was asked for
//   "START"    0.00000  0.00391   the time and the interval of the values that follow; again after each gap
//   -5.65
import { linesOf, parseDecimal } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt, type StoredChannel, unsupported } from "../reader.js";
import { gapWarnings, lengthOfRuns, readingRuns, storedIn, withoutOverlaps } from "../runs.js";
import { type Kept, type Stash, withStash } from "../sources/stash.js";
import type { Annotation, ByteSource } from "../types.js";

const WAVES = /^(Waveform|RealWave)$/;
const MARKERS = /^(Marker|TextMark)$/;
const PIECE_VALUES = 1 << 16;
const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Values that follow on from each other, from the `skipped`-th after the time of their `START`. */
interface Piece {
  time: number;
  skipped: number;
  count: number;
  kept: Kept;
}

interface Section {
  number: string;
  /** Its kind, comment, title, and for a wave its unit and rate. */
  heading: string[][];
  interval?: string;
  pieces: Piece[];
}

/** Texts are quoted. A comma parts cells unless it lies within a number of a line that has tabs. */
function cellsOf(line: string): string[] {
  const cell = /[\t;]/.test(line) ? /"([^"]*)"|[^\s";]+/g : /"([^"]*)"|[^\s",]+/g;
  return Array.from(line.matchAll(cell), ([whole, quoted]) => quoted?.trim() ?? whole);
}

async function readSections(source: ByteSource, stash: Stash) {
  const summary = new Map<string, string[]>();
  const sections: Section[] = [];
  const marks: Annotation[] = [];
  const values = new Float64Array(PIECE_VALUES);
  let piece = { time: NaN, skipped: 0, count: 0 };

  function keepValues(): void {
    if (piece.count === 0) return;
    const kept = stash.keep(new Uint8Array(values.slice(0, piece.count).buffer));
    if (!kept) throw unsupported(source, "it is too large to hold, and there is no room in the temporary folder");
    checkLimit(source, "entries", sections[sections.length - 1].pieces.push({ ...piece, kept }));
    piece = { time: piece.time, skipped: piece.skipped + piece.count, count: 0 };
  }

  function addValues(line: string): void {
    for (const cell of line.trim().split(/[\s;]+/)) {
      values[piece.count++] = parseDecimal(cell);
      if (piece.count === PIECE_VALUES) keepValues();
    }
  }

  function addLine(cells: string[], section: Section | undefined): void {
    if (cells[0] === "CHANNEL") {
      keepValues();
      checkLimit(source, "channels", sections.push({ number: cells[1], heading: [], pieces: [] }));
    } else if (!section) {
      if (WAVES.test(cells[1])) checkLimit(source, "channels", summary.set(cells[0], cells).size);
    } else if (/^(START|GAP)$/.test(cells[0]) && cells.length === 3) {
      keepValues();
      piece = { time: parseDecimal(cells[1]), skipped: 0, count: 0 };
      section.interval ??= cells[2];
    } else if (section.heading.length < (WAVES.test(section.heading[0]?.[0]) ? 4 : 3)) section.heading.push(cells);
    else if (MARKERS.test(section.heading[0][0]) && parseDecimal(cells[0]) >= 0) {
      // A marker's four codes come as characters, with ? for none, and as numbers. A text mark's text comes last.
      const text =
        section.heading[0][0] === "TextMark" ? cells[cells.length - 1] : (cells[1] ?? "").replace(/\?+$/, "");
      checkLimit(source, "entries", marks.push({ onset: parseDecimal(cells[0]), duration: 0, text }));
    }
  }

  for await (const lines of linesOf(source)) {
    for (const line of lines) {
      const section = sections.at(-1);
      if (line.trim() === "") continue;
      if (section?.interval !== undefined && !line.includes('"')) addValues(line);
      else addLine(cellsOf(line), section);
    }
  }
  keepValues();
  return {
    summary,
    waves: sections.filter(({ heading, pieces }) => WAVES.test(heading[0]?.[0]) && pieces.length > 0),
    marks,
  };
}

/** The interval is rounded, so the summary's true rate is better, or else the one asked for if it rounds to the same. */
function rateOf({ interval = "", heading }: Section, summary: readonly string[] = []): number {
  const seconds = parseDecimal(interval);
  const decimals = /[.,](\d*)/.exec(interval)?.[1].length ?? 0;
  const rates = [summary[5], heading[3]?.[1]].map((cell) => parseDecimal(cell));
  return rates.find((rate) => Math.abs(1 / rate - seconds) <= Number(`0.51e-${decimals}`)) ?? 1 / seconds;
}

export function readSpike2(source: ByteSource): Promise<Contents> {
  return withStash<Contents>(async (stash) => {
    const { summary, waves, marks } = await readSections(source, stash);
    if (waves.length === 0) throw corrupt(source, "this Spike2 export holds no waveform");
    const origin = Math.min(...waves.map(({ pieces }) => pieces[0].time));
    const warnings: Contents["warnings"] = [];
    const channels = waves.map((wave): StoredChannel => {
      const sampleRate = rateOf(wave, summary.get(wave.number));
      const label = wave.heading[2]?.[0] || `Channel ${wave.number}`;
      const runs = withoutOverlaps(
        wave.pieces.map((one) => ({
          ...one,
          at: Math.round((one.time - origin) * sampleRate) + one.skipped,
          stored: 0,
        })),
      );
      if (!Number.isFinite(lengthOfRuns(runs))) throw corrupt(source, `the times of ${label} cannot be read`);
      warnings.push(...gapWarnings(source, runs, sampleRate, label));
      const read = readingRuns(
        runs,
        async (first, count, { kept }) =>
          new Float64Array(kept(first * VALUE_BYTES, (first + count) * VALUE_BYTES).slice().buffer),
      );
      return {
        label,
        unit: wave.heading[3]?.[0] ?? "",
        sampleRate,
        sampleCount: lengthOfRuns(runs),
        storedCount: storedIn(runs),
        read,
      };
    });
    return {
      format: "Spike2",
      channels,
      warnings,
      annotations: async () => marks.map((mark) => ({ ...mark, onset: mark.onset - origin })),
    };
  });
}
