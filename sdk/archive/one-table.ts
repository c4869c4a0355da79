// Any number of recordings as one table, in the order given: what the command prints.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import type { Warning } from "../errors/error.js";
import { tableEncoder } from "../formats/tables/encoders.js";
import { emptyScoreFields, scoreFields, type TableColumn } from "../formats/tables/score-fields.js";
import { forEachLimited, mapInOrder } from "../pool/in-flight.js";
import { asEegDepthError, type OnProgress } from "../pool/jobs.js";
import { type Opened, withOpened } from "../pool/opening.js";
import { endsTheRun } from "../pool/pool.js";
import { sharesOf, wantedShares } from "../pool/shares.js";
import type { RecordingOptions } from "../pool/types.js";
import { attempt, readPieces, writing } from "./files.js";
import { discover, type Input } from "./inputs/discover.js";
import { assignNames } from "./inputs/names.js";
import { openSource } from "./inputs/source.js";
import { type ArchiveResult, checkCall, type RunOptions } from "./options.js";
import { type ArchiveScheduler, archiveScheduler, produce } from "./run/produce.js";
import { Tally } from "./run/tally.js";
import type { Outcome } from "./run/update-recording.js";
import { type Destination, partPath } from "./tasks/write-outputs.js";

type NamedInput = Input & { name: string };

interface Printing {
  settings: RecordingOptions;
  format: "csv" | "jsonl";
  scheduler: ArchiveScheduler;
  signal: AbortSignal | undefined;
  temporaryPath(name: string): string;
  write(bytes: Uint8Array): Promise<void>;
}

const RECORDINGS_AHEAD_PER_THREAD = 4;

function failure(cause: unknown): Outcome {
  const error = asEegDepthError(cause);
  if (endsTheRun(error)) throw error;
  return { status: "failed", error, warnings: [] };
}

async function printFile(path: string, { write }: Printing): Promise<void> {
  // The reader may hold on to a piece after it has been handed over.
  for (const piece of readPieces(path)) await write(new Uint8Array(piece));
  rmSync(path);
}

function destinationFor(printing: Printing, name: string, key: number, sharedColumns: TableColumn[]): Destination {
  const tablePath = printing.temporaryPath(String(key));
  return { name, format: printing.format, tablePath, shownAs: tablePath, sharedColumns };
}

/** This thread prints the first share as it scores it, so rows come at once. Workers score any other shares. */
function printOne(printing: Printing, source: NamedInput, report: OnProgress): Promise<Warning[]> {
  const { settings: options, scheduler, signal, write } = printing;
  async function print(opened: Opened): Promise<Warning[]> {
    const { columns } = opened;
    const [mine, ...others] = sharesOf(opened.shareCount(scheduler.threads));
    const parts = others.map((share) => {
      const destination = destinationFor(printing, source.name, 0, columns);
      const written = scheduler.run("writeShare", { source, options, destination, share }, signal);
      written.catch(() => {});
      return { path: partPath(destination, share.index), written };
    });
    const encoder = await tableEncoder(printing.format, emptyScoreFields(columns));
    const warnings = [...opened.recording.warnings];
    await write(encoder.start());
    for (const channel of opened.channels(mine, report)) {
      for await (const scores of channel.blocks()) {
        await write(encoder.rows(scoreFields(source.name, channel.name, columns, scores)));
        warnings.push(...scores.warnings);
        // Starting the workers, and hearing of Ctrl-C, both need the event loop.
        await nextTurn();
        throwIfAborted(signal);
      }
    }
    for (const { path, written } of parts) {
      warnings.push(...(await written).warnings);
      await printFile(path, printing);
    }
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
  if (columns.length > 0) await write((await tableEncoder(format, emptyScoreFields(columns))).start());
  const parts = mapInOrder(inputs, RECORDINGS_AHEAD_PER_THREAD * scheduler.threads, async (input, index) => {
    const destination = destinationFor(printing, input.name, index, columns);
    const shares = wantedShares(input.size / tally.bytes, scheduler.threads);
    const outcome = await produce(
      scheduler,
      { source: input, options, destination },
      shares,
      signal,
      tally.reporter(input),
    ).then(({ warnings }): Outcome => ({ status: "scored", warnings }), failure);
    return { input, tablePath: destination.tablePath, outcome };
  });
  for await (const { input, tablePath, outcome } of parts) {
    if (outcome.status === "scored") await printFile(tablePath, printing);
    tally.add(input.path, outcome, input.size);
  }
}

/** A folder that is made only if it is needed, and goes even if the process exits early, as it does behind `head`. */
function temporaryFolder(): { pathOf(name: string): string; remove(): void } {
  let folder: string | undefined;
  const remove = (): void => {
    process.off("exit", remove);
    attempt(() => folder && rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  };
  process.on("exit", remove);
  const pathOf = (name: string): string => {
    folder ??= writing(tmpdir(), () => mkdtempSync(join(tmpdir(), "eeg-depth-")));
    return join(folder, name);
  };
  return { pathOf, remove };
}

export async function scoreAsOneTable(
  given: readonly string[],
  options: RunOptions,
  write: Printing["write"],
): Promise<ArchiveResult> {
  const scheduler = archiveScheduler(options);
  const { settings, format } = await checkCall(given, options);
  if (format === "parquet") throw invalid("format", "csv or jsonl unless there is a results folder (--out)", format);
  const found = await discover(given, settings.join);
  const inputs = assignNames(found.inputs);
  const tally = new Tally(found, inputs, options.onProgress);
  const temporary = temporaryFolder();
  const printing = { settings, format, scheduler, signal: options.signal, temporaryPath: temporary.pathOf, write };
  // Limits can only be enforced on a worker.
  const isLimited = options.timeLimit !== undefined || options.memoryLimit !== undefined;
  try {
    if (inputs.length === 1 && !isLimited) {
      const scored = (warnings: Warning[]): Outcome => ({ status: "scored", warnings });
      tally.add(
        inputs[0].path,
        await printOne(printing, inputs[0], tally.reporter(inputs[0])).then(scored, failure),
        inputs[0].size,
      );
    } else {
      await printMany(printing, inputs, tally);
    }
    return tally.result;
  } finally {
    await scheduler.close();
    temporary.remove();
  }
}
