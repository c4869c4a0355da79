import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { EegDepthError } from "../../errors/error.js";
import { failedOn } from "../../formats/sources/file.js";
import { checkSettings } from "../../scoring/settings.js";
import type { ScoreSettings } from "../../scoring/types.js";
import type { TableOptions } from "../../viewer/overlay.js";
import { serveViewer } from "../../viewer/server.js";
import { withSettingsFile } from "../../viewer/settings-file.js";
import { collect, parseNumber } from "../arguments.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { print } from "../output.js";
import { addScoreOptions, type ScoreFlags, scoreSettingsFrom } from "../score-options.js";
import { addPatientOptions } from "../study/patient-options.js";

interface Flags extends InputOptions, ScoreFlags, TableOptions {
  port?: number;
  settings?: string;
  events?: string[];
  doses?: string[];
  marks?: string[];
}

const EXAMPLES = `
Examples:
  eeg-depth view             then drop a recording on the page, or try the simulated case
  eeg-depth view case.edf    open this one
  eeg-depth view case.edf --events theatre.csv --model spiking.json --set bsr.threshold=10
  eeg-depth view case.edf --doses pump.csv --pk marsh --weight 82
  eeg-depth view case.edf --settings results/manifest.json --marks case.marks.csv

The page scores in the browser and uploads nothing. The server answers this machine alone, and serves only the page
and the files that you name.`;

/** Flags stand over the file. */
async function settingsFrom(flags: Flags): Promise<ScoreSettings> {
  if (flags.plugin)
    throw new EegDepthError("invalid-argument", "The page runs no code but its own, and so no --plugin.");
  const own = await scoreSettingsFrom(flags);
  const path = flags.settings;
  if (path === undefined) return own;
  const stored = await withSettingsFile(path, await readFile(path).catch(failedOn(path)), {});
  const models = [...(stored.models ?? []), ...(own.models ?? [])];
  const settings = { ...stored, ...own, set: { ...stored.set, ...own.set }, models };
  await checkSettings(settings);
  return settings;
}

export function register(program: Command): void {
  const command = program
    .command("view")
    .description("look at a recording and its scores in a browser, and check its events")
    .argument("[file]", "the recording to open")
    .option("--port <number>", "the port on 127.0.0.1 (default: any that is free)", parseNumber)
    .optionsGroup("Tables beside the recording:")
    .option("--events <table>", "events, phases or readings to show beside the scores; may be repeated", collect)
    .option("--doses <table>", "boluses and infusion rates to show", collect)
    .option("--marks <table>", "marks that the viewer saved, to go on with", collect)
    .option("--time-unit <unit>", "of numbers: ms, s (default), min, h; of 08:30: mm:ss, hh:mm, elapsed, clock")
    .option("--recording-start <time>", "the time of day at which the recording starts (default: from its header)");
  addPatientOptions(command)
    .optionsGroup("Scoring:")
    .option("--settings <file>", "settings as JSON, or the manifest.json of a results folder");
  addScoreOptions(command)
    .options.find(({ long }) => long === "--plugin")
    ?.hideHelp();
  addInputOptions(command.optionsGroup("Reading the recording:"))
    .addHelpText("after", EXAMPLES)
    .action(async (recording: string | undefined, flags: Flags) => {
      const { port, events = [], doses = [], marks = [] } = flags;
      const tables = [...events, ...doses, ...marks];
      if (tables.length > 0 && recording === undefined) {
        throw new EegDepthError("invalid-argument", "A table is shown beside a recording. Name that too.");
      }
      const { timeUnit, recordingStart, pk, age, weight, height, sex, opioids, strength } = flags;
      const tableOptions = { timeUnit, recordingStart, pk, age, weight, height, sex, opioids, strength };
      const page = fileURLToPath(new URL("viewer.html", import.meta.url));
      const options = openOptionsFrom(flags);
      await print(
        `${await serveViewer({ page, recording, options, settings: await settingsFrom(flags), tables, tableOptions, port })}\n`,
      );
      process.stderr.write("Open this address in a browser. Ctrl+C stops the server.\n");
    });
}
