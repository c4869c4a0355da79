import { type Command, Option } from "commander";
import { discover } from "../../archive/inputs/discover.js";
import { shapeInputs } from "../../archive/shape-inputs.js";
import { invalid } from "../../errors/checks.js";
import { pathsOf } from "../../results/records.js";
import { checkShapeEpochSettings } from "../../shape/epochs.js";
import { REFERENCES } from "../../shape/half-waves.js";
import { absolutePath } from "../../store/paths.js";
import { addThreadOptions, threadOptionsFrom } from "../archive-options.js";
import { parseNumber } from "../arguments.js";
import { addInputOptions, openOptionsFrom } from "../input-options.js";
import { untilInterrupted } from "../interrupt.js";
import { Narrator } from "../narrator.js";
import { checkNotInput } from "../not-input.js";
import { addTableOptions, tableFormatFrom, writeTable } from "../table-output.js";
import { checkWritable, writeWhole } from "../write-whole.js";

const DETAILS = `
A row is one whole 40 s epoch of one channel, and time_s is its end. triangularity is 0
for a sinusoid, above 0 towards a sawtooth and below it towards a square wave (Pullon 2019).
Plain noise scores about 0.7, so compare with --surrogates and not with 0.
An epoch with an artefact or burst suppression has empty values and a reason.

Examples:
  eeg-depth shape case.edf
  eeg-depth shape case.edf --reconstruct --surrogates 10 --report shape.html
  eeg-depth shape archive --out shapes.parquet

Exit status: 0, all measured; 1, some input failed and the rest were measured; 2, a wrong call.`;

export function register(program: Command): void {
  const command = program
    .command("shape")
    .description("measure the shape of alpha waves: one row for each 40 s epoch and channel")
    .argument("<inputs...>", "files, folders (searched to any depth) and quoted patterns")
    .option("--raw", "keep epochs with artefacts or suppression, and leave mains hum in")
    .option("--reconstruct", "also redraw alpha as a sawtooth and a square wave, and give the ratios of each")
    .option(
      "--surrogates <n>",
      "also give the triangularity of noise with the same spectrum, over n copies",
      parseNumber,
    )
    .option("--seed <n>", "for the surrogates (default: 1)", parseNumber)
    .addOption(
      new Option("--reference <sampling>", "of the reference sinusoid (default: midpoints)").choices(REFERENCES),
    )
    .option("--report <file>", "also write an HTML report");
  addThreadOptions(addInputOptions(addTableOptions(command)))
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], given) => {
      const { out, report, force, raw, reconstruct, surrogates, seed, reference } = given;
      const run = {
        open: openOptionsFrom(given),
        settings: checkShapeEpochSettings({ raw, reconstruct, surrogates, seed, reference }),
        pool: threadOptionsFrom(given),
        format: tableFormatFrom(given),
      };
      if (out && report && absolutePath(out) === absolutePath(report))
        throw invalid("--report", "another file than --out", report);
      const found = await discover(inputs, run.open.join);
      for (const path of [out, report].filter(Boolean)) {
        await checkNotInput(path, found.inputs.flatMap(pathsOf));
        await checkWritable(path, force);
      }
      const narrator = new Narrator(given.quiet, out !== undefined || !process.stdout.isTTY);
      for (const warning of found.warnings) narrator.warn(warning);
      const page = report ? new (await import("../../report/shape-report.js")).ShapeReport() : undefined;
      await untilInterrupted("Stopped.", async (signal) => {
        const pieces = shapeInputs(found, { ...run, signal, onProgress: narrator.hear, page });
        await writeTable(pieces, given).finally(() => narrator.pause());
        if (page && !page.isEmpty) await writeWhole(report, [page.html(run.settings.raw)], { force });
      });
    });
}
