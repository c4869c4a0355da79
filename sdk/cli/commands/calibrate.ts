import type { Command } from "commander";
import type { Agreement } from "../../analysis/calibration/agreement.js";
import { type Calibration, calibrateDepth } from "../../analysis/calibration/calibrate.js";
import { discover, type Input } from "../../archive/inputs/discover.js";
import { openSource } from "../../archive/inputs/source.js";
import { EegDepthError } from "../../errors/error.js";
import type { OpenOptions, Recording } from "../../formats/types.js";
import { figure, percent } from "../../report/text.js";
import { pathsOf } from "../../results/records.js";
import { parseNumber } from "../arguments.js";
import { addInputOptions, openOptionsFrom } from "../input-options.js";
import { Narrator } from "../narrator.js";
import { checkNotInput } from "../not-input.js";
import { alignedTable, print } from "../output.js";
import { checkWritable, writeWhole } from "../write-whole.js";

const DETAILS = `
Each recording is one patient, and holds EEG and a monitor's index from 0 to 100. The error is
measured on recordings that were left out of the fit; the saved model is then fitted on them all.

Examples:
  eeg-depth calibrate archive --out our-depth.json
  eeg-depth score case.edf --model our-depth.json

Exit status: 0, all were used; 1, some input failed, and the rest were used if two remained; 2, a wrong call.`;

type OnError = (error: EegDepthError, input: string) => void;

/** Each is open only while it is being read. */
async function* openEach(inputs: readonly Input[], options: OpenOptions, onError: OnError): AsyncGenerator<Recording> {
  for (const input of inputs) {
    let recording: Recording;
    try {
      recording = await openSource(input, options);
    } catch (error) {
      if (!(error instanceof EegDepthError)) throw error;
      onError(error, input.path);
      continue;
    }
    try {
      yield recording;
    } finally {
      await recording.close();
    }
  }
}

function summaryOf({ model, builtIn, recordings }: Calibration, nameOf: (path: string) => string): string {
  const row = (name: string, leftOut: Agreement, before: Agreement): string[] => [
    name,
    figure(leftOut.meanAbsoluteError, 2),
    figure(leftOut.bias, 2),
    figure(leftOut.correlation, 3),
    percent(leftOut.coverage),
    figure(before.meanAbsoluteError, 2),
  ];
  const table = alignedTable([
    ["recording", "left-out error", "bias", "correlation", "coverage", "built-in error"],
    ...recordings.map((one) => row(nameOf(one.name), one.leftOut, one.builtIn)),
    row("all", model.leftOut, builtIn),
  ]);
  return `${table}\nErrors are mean absolute differences from the monitor ${model.lead} s later, over ${model.folds} folds.\n`;
}

export function register(program: Command): void {
  const command = program
    .command("calibrate")
    .description("refit depth to your own recordings and monitor, and report its left-out error")
    .argument("<inputs...>", "files, folders (searched to any depth) and quoted patterns")
    .option("-o, --out <file>", "save the model here, for score --model")
    .option("--trend <label>", "the monitor's index (default: the first channel known as one)")
    .option("--lead <seconds>", "fit to the reading this much later (default: 15)", parseNumber)
    .option("--folds <n>", "groups of recordings to leave out in turn (default: 5)", parseNumber);
  addInputOptions(command)
    .option("--json", "print the result as JSON")
    .option("--force", "replace the file if it exists")
    .option("-q, --quiet", "print no warnings")
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], given) => {
      const { out, force, trend, lead, folds } = given;
      const open = openOptionsFrom(given);
      const found = await discover(inputs, open.join);
      if (out) {
        await checkNotInput(out, found.inputs.flatMap(pathsOf));
        await checkWritable(out, force);
      }
      const narrator = new Narrator(given.quiet, false);
      const onError: OnError = (error, input) => narrator.tell({ input, error, warnings: [] });
      for (const problem of found.problems) onError(new EegDepthError(problem.code, problem.message), problem.input);
      for (const warning of found.warnings) narrator.warn(warning);

      const options = { trend, lead, folds, channels: open.channels, onError };
      const calibration = await calibrateDepth(openEach(found.inputs, open, onError), options);
      for (const { name, warnings } of calibration.recordings) narrator.tell({ input: name, warnings });
      for (const warning of calibration.warnings) narrator.warn(warning);
      if (out) await writeWhole(out, [`${JSON.stringify(calibration.model)}\n`], { force });
      const names = new Map(found.inputs.map(({ path, relative }) => [path, relative]));
      await print(
        given.json ? `${JSON.stringify(calibration)}\n` : summaryOf(calibration, (path) => names.get(path) ?? path),
      );
      narrator.say(out ? `Saved the model as ${out}.` : "Add --out to save the model.");
    });
}
