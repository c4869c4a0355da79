// Any number of recordings as one table, in the order given: what the command prints.

import { rmSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { throwIfAborted } from "../errors/abort.js";
import type { Warning } from "../errors/error.js";
import { type TableFormat, tableEncoder } from "../formats/tables/encoders.js";
import { emptyScoreFields, scoreFields, type TableColumn } from "../formats/tables/score-fields.js";
import { forEachLimited, mapInOrder } from "../pool/in-flight.js";
import { asEegDepthError, type OnProgress } from "../pool/jobs.js";
import { type Opened, withOpened } from "../pool/opening.js";
import { sharesOf, wantedShares } from "../pool/shares.js";
import type { RecordingOptions } from "../pool/types.js";
import { readPieces } from "../store/local-files.js";
import type { Discovery, Input } from "./inputs/discover.js";
import { assignNames } from "./inputs/names.js";
import { openSource } from "./inputs/source.js";
import { type ArchiveResult, checkCall, type RunOptions } from "./options.js";
import { type ArchiveScheduler, archiveScheduler, produce, stopsTheRun } from "./run/produce.js";
import { Tally } from "./run/tally.js";
import type { Outcome } from "./run/update-recording.js";
import { scratchFolder } from "./scratch.js";
import { type Destination, partPath } from "./tasks/write-outputs.js";

type NamedInput = Input & { name: string };

interface Printing {
  settings: RecordingOptions;
  format: TableFormat;
  scheduler: ArchiveScheduler;
  signal: AbortSignal | undefined;
  temporaryPath(): string;
  write(bytes: Uint8Array): Promise<void>;
}

const RECORDINGS_AHEAD_PER_THREAD = 4;

function failure(cause: unknown): Outcome {
  const error = asEegDepthError(cause);
  if (stopsTheRun(error)) throw error;
  return { status: "failed", error, warnings: [] };
}

async function printFile(path: string, { write }: Printing): Promise<void> {
  for (const piece of readPieces(path)) await write(piece);
  rmSync(path);
}

function destinationFor(printing: Printing, name: string, sharedColumns: TableColumn[]): Destination {
  const tablePath = printing.temporaryPath();
  return { name, format: printing.format, tablePath, shownAs: tablePath, sharedColumns };
}

/** This thread prints the first share as it scores it, so rows come at once. Workers score any other shares. */
function printOne(printing: Printing, source: NamedInput, onProgress: OnProgress): Promise<Warning[]> {
  const { settings: options, scheduler, signal, write } = printing;
  async function print(opened: Opened): Promise<Warning[]> {
    const { columns } = opened;
    const [mine, ...others] = sharesOf(opened.shareCount(scheduler.threads));
    const parts = others.map((share) => {
      const destination = destinationFor(printing, source.name, columns);
      const written = scheduler.run("writeShare", { source, options, destination, share }, signal);
      written.catch(() => {});
      return { path: partPath(destination, share.index), written };
    });
    const encoder = await tableEncoder(printing.format, emptyScoreFields(columns));
    const warnings = [...opened.recording.warnings];
    await write(encoder.start());
    for (const channel of opened.channels(mine, onProgress)) {
      for await (const scores of channel.blocks()) {
        await write(encoder.rows(scoreFields(source.name, channel.name, columns, scores)));
        warnings.push(...scores.warnings);
        // Starting the workers, and hearing of Ctrl-C, both need the event loop.
        await nextTurn();
        throwIfAborted(signal);
      }
      await write(encoder.flush());
    }
    const groups = [...encoder.groups()];
    for (const { path, written } of parts) {
      const part = await written;
      warnings.push(...part.warnings);
      groups.push(...part.groups);
      await printFile(path, printing);
    }
    await write(encoder.end(groups));
    return warnings;
  }
  return withOpened(() => openSource(source, options), options, print);
}

/** Files differ in their trends, and one header must serve them all. A file that fails is reported in its turn. */
async function allColumns(printing: Printing, inputs: readonly NamedInput[]): Promise<TableColumn[]> {
  const { scheduler, settings: options, signal } = printing;
  const columnsByInput: TableColumn[][] = [];
  await forEachLimited([...inputs.entries()], scheduler.threads + 1, async ([index, source]) => {
    columnsByInput[index] = await scheduler.run("columns", { source, options }, signal).catch(() => []);
  });
  return [...new Map(columnsByInput.flat().map((column) => [column.name, column])).values()];
}

async function printMany(printing: Printing, inputs: readonly NamedInput[], tally: Tally): Promise<void> {
  const { format, scheduler, settings: options, signal, write } = printing;
  const columns = await allColumns(printing, inputs);
  const encoder = await tableEncoder(format, emptyScoreFields(columns));
  const groups: unknown[] = [];
  if (columns.length > 0) await write(encoder.start());
  const parts = mapInOrder(inputs, RECORDINGS_AHEAD_PER_THREAD * scheduler.threads, async (input) => {
    const destination = destinationFor(printing, input.name, columns);
    const shares = wantedShares(input.size / tally.bytes, scheduler.threads);
    const task = { source: input, options, destination };
    const made = await produce(scheduler, task, shares, signal, tally.progressOf(input)).catch(failure);
    return { input, tablePath: destination.tablePath, made };
  });
  for await (const { input, tablePath, made } of parts) {
    if ("status" in made) {
      tally.add(input.path, made, input.size);
      continue;
    }
    await printFile(tablePath, printing);
    groups.push(...(made.groups ?? []));
    tally.add(input.path, { status: "scored", warnings: made.warnings }, input.size);
  }
  if (columns.length > 0) await write(encoder.end(groups));
}

export async function scoreAsOneTable(
  found: Discovery,
  options: RunOptions,
  write: Printing["write"],
): Promise<ArchiveResult> {
  const scheduler = archiveScheduler(options);
  const { settings, format } = await checkCall(options);
  const inputs = assignNames(found.inputs);
  const tally = new Tally(found, inputs, options.onProgress);
  const { temporaryPath, remove } = scratchFolder();
  const printing = { settings, format, scheduler, signal: options.signal, temporaryPath, write };
  // Limits can only be enforced on a worker.
  const isLimited = options.timeLimit !== undefined || options.memoryLimit !== undefined;
  try {
    if (inputs.length === 1 && !isLimited) {
      const scored = (warnings: Warning[]): Outcome => ({ status: "scored", warnings });
      tally.add(
        inputs[0].path,
        await printOne(printing, inputs[0], tally.progressOf(inputs[0])).then(scored, failure),
        inputs[0].size,
      );
    } else {
      await printMany(printing, inputs, tally);
    }
    return tally.result;
  } finally {
    await scheduler.close();
    remove();
  }
}
