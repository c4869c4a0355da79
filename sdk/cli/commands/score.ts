import type { Command } from "commander";
import { scoreAsOneTable } from "../../archive/one-table.js";
import { scoreArchive } from "../../archive/score-archive.js";
import { invalid } from "../../errors/checks.js";
import { addResultOptions, addThreadOptions, resultOptionsFrom, threadOptionsFrom } from "../archive-options.js";
import { untilInterrupted } from "../interrupt.js";
import { Narrator } from "../narrator.js";
import { print } from "../output.js";

const MORE_HELP = `
A row is one second of one channel: recording, channel, time_s, then the measures.
A value that cannot be had is empty. Progress and warnings go to standard error.

With --out, each recording gets a table and its events, named after the input, and
the folder gets summary.tsv and manifest.json. Run the same command again to go on
after an interruption: finished recordings are skipped, changed ones scored anew.

Examples:
  eeg-depth score case.edf --out results --report
  eeg-depth score case.edf > case.csv
  eeg-depth score case.edf --channels Fp1,Fp2-A2 --measures sef95,bsr
  eeg-depth score samples.csv --rate 250 --unit uV
  eeg-depth score archive --out results --format parquet
  eeg-depth score "archive/**/*.vital" --out results

Exit status: 0, all scored; 1, some input failed and the rest were scored; 2, a wrong call.`;

export function register(program: Command): void {
  const command = program
    .command("score")
    .summary("score recordings: one row for each second and channel")
    .description("Score recordings. Prints one table, or with --out writes one for each recording.")
    .argument("<inputs...>", "files, folders (searched to any depth) and quoted patterns")
    .option("-o, --out <folder>", "write the results here, mirroring the inputs' folders");
  addThreadOptions(addResultOptions(command))
    .addHelpText("after", MORE_HELP)
    .action(async (inputs: string[], given) => {
      const { out } = given;
      if (given.report && out === undefined) throw invalid("--out", "given for --report to write into", out);
      const options = { ...(await resultOptionsFrom(given)), ...threadOptionsFrom(given) };
      const narrator = new Narrator(given.quiet, out !== undefined || !process.stdout.isTTY);
      const advice = out === undefined ? "Stopped." : "Stopped. Run the same command to go on from here.";
      await untilInterrupted(advice, async (signal) => {
        const run = { ...options, signal, onProgress: narrator.hear };
        const scoring = out === undefined ? scoreAsOneTable(inputs, run, print) : scoreArchive(inputs, { ...run, out });
        narrator.conclude(await scoring.finally(() => narrator.pause()), out, given.report);
      });
    });
}
