import type { Command, OptionValues } from "commander";
import { discover } from "../../archive/inputs/discover.js";
import { scoreAsOneTable } from "../../archive/one-table.js";
import { type ArchiveResult, checkCall, checkInputs, type RunOptions } from "../../archive/options.js";
import { scoreArchive } from "../../archive/score-archive.js";
import { scratchFolder } from "../../archive/scratch.js";
import { EegDepthError } from "../../errors/error.js";
import { pathsOf } from "../../results/records.js";
import { readPieces, writePieces } from "../../store/local-files.js";
import { addResultOptions, addThreadOptions, resultOptionsFrom, threadOptionsFrom } from "../archive-options.js";
import { untilInterrupted } from "../interrupt.js";
import { Narrator } from "../narrator.js";
import { checkNotInput } from "../not-input.js";
import { print } from "../output.js";
import { checkResultsFolder, tableFormatOf } from "../results-place.js";
import { checkWritable, writeWhole } from "../write-whole.js";

const MORE_HELP = `
A row is one second of one channel: recording, channel, time_s, then the measures.
A value that cannot be had is empty. Progress and warnings go to standard error.

With --out, each recording gets a table and its events, named after the input, and
the folder gets summary.tsv and manifest.json. Run the same command again to go on
after an interruption: finished recordings are skipped, changed ones scored anew.
Where --out ends in .csv, .jsonl or .parquet, it is one table of all the inputs.

Inputs and --out may be s3://bucket/prefix, with @aws-sdk/client-s3 installed.

Examples:
  eeg-depth score case.edf --out results --report
  eeg-depth score case.edf --out case.csv
  eeg-depth score case.edf --channels Fp1,Fp2-A2 --measures sef95,bsr
  eeg-depth score samples.csv --rate 250 --unit uV
  eeg-depth score archive --out results --format parquet
  eeg-depth score "archive/**/*.vital" --out results
  eeg-depth score s3://bucket/archive --out s3://bucket/results

Exit status: 0, all scored; 1, some input failed and the rest were scored; 2, a wrong call.`;

/** Prints the table, or writes it to `out` whole or not at all. */
async function scoreTable(inputs: string[], run: RunOptions, { out, force }: OptionValues): Promise<ArchiveResult> {
  await checkCall(run);
  const found = await discover(checkInputs(inputs), run.join, { signal: run.signal });
  if (out === undefined) return scoreAsOneTable(found, run, print);
  await checkNotInput(out, found.inputs.flatMap(pathsOf));
  await checkWritable(out, force);
  const scratch = scratchFolder();
  try {
    const path = scratch.temporaryPath();
    const result = await writePieces(path, path, (append) =>
      scoreAsOneTable(found, run, async (bytes) => append(bytes)),
    );
    if (result.scored > 0) await writeWhole(out, readPieces(path), { force });
    return result;
  } finally {
    scratch.remove();
  }
}

async function score(inputs: string[], given: OptionValues): Promise<void> {
  const { out, report, quiet } = given;
  if (out === undefined && (report || given.format === "parquet")) {
    const message = `${report ? "--report" : "--format parquet"} needs somewhere to write. Add --out results.`;
    throw new EegDepthError("invalid-argument", message);
  }
  const options = { ...(await resultOptionsFrom(given)), ...threadOptionsFrom(given) };
  if (report) await checkResultsFolder(out, "--report");
  const tableFormat = out === undefined ? undefined : await tableFormatOf(out, given.format);
  const isFolder = out !== undefined && tableFormat === undefined;
  const narrator = new Narrator(quiet, out !== undefined || !process.stdout.isTTY);
  await untilInterrupted(
    isFolder ? "Stopped. Run the same command to go on from here." : "Stopped.",
    async (signal) => {
      const run = { ...options, format: tableFormat ?? options.format, signal, onProgress: narrator.hear };
      const scoring = isFolder
        ? scoreArchive(inputs, { ...run, out, onWarning: narrator.warn })
        : scoreTable(inputs, run, given);
      const result = await scoring.finally(() => narrator.pause());
      narrator.conclude(result, out);
      if (isFolder) narrator.pointInto(out, result, report);
    },
  );
}

export function register(program: Command): void {
  const command = program
    .command("score")
    .summary("score recordings: one row for each second and channel")
    .description("Score recordings. Prints one table, or with --out writes one for each recording.")
    .argument("<inputs...>", "files, folders (searched to any depth) and quoted patterns")
    .option("-o, --out <folder>", "write the results here, mirroring the inputs' folders; or name one table")
    .option("--force", "replace the one table that --out names");
  addThreadOptions(addResultOptions(command)).addHelpText("after", MORE_HELP).action(score);
}
