// Where the records of an EDF+ file lie in time. Files marked continuous can have gaps and the reverse, so onsets decide.
import type { Warning } from "../../errors/error.js";
import { corrupt } from "../reader.js";
import { gapWarnings, type Run } from "../runs.js";
import type { ByteSource } from "../types.js";
import { recordOnset } from "./annotations.js";
import type { EdfHeader } from "./header.js";

export interface Timeline {
  /** Counted in records, so `at` need not be whole. */
  runs: Run[];
  /** The first record's onset. */
  origin: number;
  warnings: Warning[];
}

interface Stamp {
  record: number;
  onset: number;
}

/** Writers round onsets, often to a millisecond. */
const ROUNDING_SECONDS = 0.002;

/** The records that do not follow on from the one before. Halving finds them without reading every record. */
async function findJumps(first: Stamp, last: Stamp, stampOf: (record: number) => Promise<Stamp>, header: EdfHeader) {
  const fastest = Math.max(...header.signals.map((signal) => (signal.holdsAnnotations ? 0 : signal.perRecord)));
  const tolerance = Math.max(ROUNDING_SECONDS, header.recordSeconds / fastest / 2);
  const jumps: Stamp[] = [];
  async function search(from: Stamp, to: Stamp): Promise<void> {
    const excess = to.onset - from.onset - (to.record - from.record) * header.recordSeconds;
    // A continuous file is believed unless its onsets show a gap: some writers leave them all 0.
    if (header.discontinuous ? Math.abs(excess) <= tolerance : !(excess > tolerance)) return;
    if (to.record - from.record === 1) return void jumps.push(to);
    const middle = await stampOf(Math.floor((from.record + to.record) / 2));
    await search(from, middle);
    await search(middle, to);
  }
  if (last.record > first.record) await search(first, last);
  return jumps;
}

export async function readTimeline(source: ByteSource, header: EdfHeader, records: number): Promise<Timeline> {
  const runs: Run[] = [{ at: 0, stored: 0, count: records }];
  const clock = header.signals.find((signal) => signal.holdsAnnotations);
  if (!clock) {
    const message = "The file is marked discontinuous but holds no record times, so any gaps are closed up.";
    return { runs, origin: 0, warnings: header.discontinuous ? [{ code: "no-record-times", message }] : [] };
  }
  const stampOf = async (record: number) => ({ record, onset: await recordOnset(source, header, clock, record) });
  const first = await stampOf(0);
  if (header.signals.every((signal) => signal.holdsAnnotations)) return { runs, origin: 0, warnings: [] };
  const origin = first.onset || 0;
  if (header.discontinuous && Number.isNaN(first.onset)) {
    throw corrupt(source, "the file is marked discontinuous, but the time of its first record cannot be read");
  }
  let misplaced = 0;
  for (const { record, onset } of await findJumps(first, await stampOf(records - 1), stampOf, header)) {
    const previous = runs[runs.length - 1];
    const at = (onset - origin) / header.recordSeconds;
    const lead = (at - previous.at - (record - previous.stored)) * header.recordSeconds;
    if (lead > ROUNDING_SECONDS) {
      previous.count = record - previous.stored;
      runs.push({ at, stored: record, count: records - record });
    } else if (!(lead >= -ROUNDING_SECONDS)) {
      misplaced++;
    }
  }
  const warnings = gapWarnings(source, runs, 1 / header.recordSeconds);
  if (misplaced > 0) {
    const message = `${misplaced} record times run backwards or cannot be read. Those records follow the one before.`;
    warnings.push({ code: "bad-record-times", message });
  }
  return { runs, origin, warnings };
}
