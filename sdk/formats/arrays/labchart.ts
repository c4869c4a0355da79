// LabChart's MATLAB export. One vector holds each channel of each block in turn, and tables of channels by blocks say where.
import { checkLimit } from "../limits.js";
import { corrupt, type ReadSamples, type StoredChannel, unsupported } from "../reader.js";
import { gapWarnings, lengthOfRuns, readingRuns, storedIn } from "../runs.js";
import type { Annotation, ByteSource } from "../types.js";
import { microvoltsPer } from "../units.js";
import type { Fields, MatlabVendor } from "./fields.js";
import { longLines } from "./variables.js";

const DAY = 86_400;
/** MATLAB counts days from the year 0. */
const DAYS_TO_1970 = 719_529;
/** Channel, block, tick, type, and the number of the text. */
const COMMENT_COLUMNS = 5;

/** One channel in one block. Positions count from 0. */
interface Piece {
  block: number;
  first: number;
  count: number;
  sampleRate: number;
  unit: string;
  /** Of a 16-bit export: the value is (stored + offset) × gain. */
  gain: number;
  offset: number;
}

/** By channel. A channel that is empty in a block has no piece there. */
async function piecesOf(source: ByteSource, fields: Fields): Promise<Piece[][]> {
  const starts = await fields.numbers("datastart");
  const ends = await fields.numbers("dataend");
  const rates = await fields.numbers("samplerate");
  const units = await fields.numbers("unittextmap");
  const gains = await fields.numbers("scaleunits");
  const offsets = await fields.numbers("scaleoffset");
  if (ends.length !== starts.length || rates.length !== starts.length) {
    throw corrupt(source, "LabChart's datastart, dataend and samplerate differ in size");
  }
  const count = fields.array("datastart")?.shape[0] ?? 0;
  checkLimit(source, "channels", count);
  const channels = Array.from({ length: count }, (): Piece[] => []);
  for (const [i, start] of starts.entries()) {
    if (!(start >= 1 && ends[i] >= start && rates[i] > 0)) continue;
    channels[i % count].push({
      block: Math.floor(i / count),
      first: Math.floor(start) - 1,
      count: Math.floor(ends[i] - start) + 1,
      sampleRate: rates[i],
      unit: fields.texts("unittext")[units[i] - 1] ?? "",
      gain: gains[i] ?? 1,
      offset: offsets[i] ?? 0,
    });
  }
  return channels;
}

/** In seconds from the first. A block without a usable time follows the one before. */
function blockStarts(days: readonly number[], pieces: readonly Piece[]): number[] {
  const lengths: number[] = [];
  for (const { block, count, sampleRate } of pieces) lengths[block] = Math.max(lengths[block] ?? 0, count / sampleRate);
  let end = 0;
  return Array.from(lengths, (length = 0, block) => {
    const start = Math.max(end, (days[block] - days[0]) * DAY || 0);
    end = start + length;
    return start;
  });
}

function channelOf(
  source: ByteSource,
  label: string,
  pieces: readonly Piece[],
  starts: readonly number[],
  read: ReadSamples,
) {
  const [{ sampleRate, unit }] = pieces;
  const factorOf = (piece: Piece): number =>
    piece.unit === unit ? 1 : (microvoltsPer(piece.unit) ?? NaN) / (microvoltsPer(unit) ?? NaN);
  if (pieces.some((piece) => piece.sampleRate !== sampleRate || Number.isNaN(factorOf(piece)))) {
    throw unsupported(source, `the LabChart blocks of ${label} differ in rate or unit. Export them apart`);
  }
  let end = 0;
  const runs = pieces.map((piece) => {
    const at = Math.max(end, Math.round(starts[piece.block] * sampleRate));
    end = at + piece.count;
    return { at, stored: piece.first, count: piece.count, gain: piece.gain * factorOf(piece), offset: piece.offset };
  });
  const channel: StoredChannel = {
    label,
    unit,
    sampleRate,
    sampleCount: lengthOfRuns(runs),
    storedCount: storedIn(runs),
    read: readingRuns(runs, async (first, count, { gain, offset }) =>
      (await read(first, count)).map((value) => (value + offset) * gain),
    ),
  };
  return { channel, runs };
}

async function commentsOf(fields: Fields, starts: readonly number[]): Promise<Annotation[]> {
  const table = await fields.numbers("com");
  const tickRates = await fields.numbers("tickrate");
  const count = Math.floor(table.length / COMMENT_COLUMNS);
  const comments = Array.from({ length: count }, (_, c) => {
    const [block, tick, text] = [1, 2, 4].map((column) => table[column * count + c]);
    return {
      onset: starts[block - 1] + tick / tickRates[block - 1],
      duration: 0,
      text: fields.texts("comtext")[text - 1] ?? "",
    };
  });
  return comments.filter(({ onset }) => Number.isFinite(onset));
}

export const LABCHART_EXPORT: MatlabVendor = {
  has: ["data", "datastart", "dataend", "samplerate"],
  async read(source, fields) {
    const data = fields.array("data");
    const lines = data && (await longLines(data));
    const pieces = await piecesOf(source, fields);
    const all = pieces.flat();
    if (!lines || all.length === 0 || all.some(({ first, count }) => first + count > lines.length)) {
      throw corrupt(source, "LabChart's datastart and dataend do not lie within its data");
    }
    const days = await fields.numbers("blocktimes");
    const starts = blockStarts(days, all);
    const made = pieces.flatMap((own, c) =>
      own.length > 0
        ? [channelOf(source, fields.texts("titles")[c] || `Channel ${c + 1}`, own, starts, lines.reader(0))]
        : [],
    );
    return {
      format: "LabChart",
      channels: made.map(({ channel }) => channel),
      warnings: gapWarnings(source, made[0].runs, made[0].channel.sampleRate),
      startTime: days[0] > DAYS_TO_1970 ? (days[0] - DAYS_TO_1970) * DAY : undefined,
      annotations: () => commentsOf(fields, starts),
    };
  },
};
