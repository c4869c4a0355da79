// The wave shape of any number of recordings as one table, in the order given.
import { basename } from "node:path";
import { type TableFormat, tableEncoder } from "../formats/tables/encoders.js";
import type { OpenOptions } from "../formats/types.js";
import { mapInOrder } from "../pool/in-flight.js";
import { asEegDepthError } from "../pool/jobs.js";
import type { NodePoolOptions } from "../pool/piscina.js";
import type { ShapeReport } from "../report/shape-report.js";
import type { ShapeEpochSettings } from "../shape/epochs.js";
import { shapeFields } from "../shape/table.js";
import type { Discovery } from "./inputs/discover.js";
import { assignNames } from "./inputs/names.js";
import type { RunOptions } from "./options.js";
import { archiveScheduler, stopsTheRun } from "./run/produce.js";
import { Tally } from "./run/tally.js";

export interface ShapeRun extends Pick<RunOptions, "signal" | "onProgress"> {
  open: OpenOptions;
  settings: ShapeEpochSettings;
  pool: NodePoolOptions;
  format: TableFormat;
  /** If given, it is filled in on the way. */
  page?: ShapeReport;
}

const RECORDINGS_AHEAD_PER_THREAD = 4;

/** The table's bytes. There are none, not even a header, if every input fails. */
export async function* shapeInputs(found: Discovery, run: ShapeRun): AsyncGenerator<Uint8Array> {
  const { open, settings, pool, signal, page } = run;
  const inputs = assignNames(found.inputs);
  const tally = new Tally(found, inputs, (progress) => {
    page?.warn(basename(progress.input), progress.error ? [progress.error] : progress.warnings);
    run.onProgress?.(progress);
  });
  const encoder = await tableEncoder(run.format, shapeFields("", "", [], settings));
  // One recording is done before a worker has started, but limits can only be enforced on a worker.
  const needsWorkers = inputs.length > 1 || pool.timeLimit !== undefined || pool.memoryLimit !== undefined;
  const scheduler = archiveScheduler(needsWorkers ? pool : { threads: 0 });
  try {
    const results = mapInOrder(inputs, RECORDINGS_AHEAD_PER_THREAD * scheduler.threads, async (source) => {
      const task = { source, open, settings, wantsSections: page !== undefined };
      return {
        source,
        result: await scheduler.run("shape", task, signal, tally.progressOf(source)).catch(asEegDepthError),
      };
    });
    for await (const { source, result } of results) {
      if (result instanceof Error) {
        if (stopsTheRun(result)) throw result;
        tally.add(source.path, { status: "failed", error: result, warnings: [] }, source.size);
        continue;
      }
      if (tally.result.scored === 0) yield encoder.start();
      for (const block of result.blocks) yield encoder.rows(block);
      page?.add(result.sections);
      tally.add(source.path, { status: "scored", warnings: result.warnings }, source.size);
    }
    if (tally.result.scored === 0) return;
    yield encoder.flush();
    yield encoder.end(encoder.groups());
  } finally {
    await scheduler.close();
  }
}
