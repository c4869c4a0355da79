import { type Command, Option } from "commander";
import { checkChoice } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { samplesAsCsv } from "../../formats/export/csv.js";
import { samplesAsEdf } from "../../formats/export/edf.js";
import { type EventOptions, eventRows, eventsHeader } from "../../formats/export/events.js";
import { openRecording } from "../../formats/open-node.js";
import { extensionOf } from "../../formats/paths.js";
import { parseNumber } from "../arguments.js";
import { forEachRecording } from "../each-recording.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { print, printWarning } from "../output.js";
import { writeWhole } from "../write-whole.js";

interface Options extends InputOptions, EventOptions {
  out?: string;
  format?: string;
  events?: boolean;
  force?: boolean;
}

const FORMATS = ["csv", "edf", "bdf"] as const;

const wrongCall = (message: string): EegDepthError => new EegDepthError("invalid-argument", message);

function formatOf({ format, out, events }: Options): (typeof FORMATS)[number] {
  const named = format ?? ((out && extensionOf(out)) || "csv");
  const chosen = checkChoice("--format, or else the extension of --out,", named, events ? (["csv"] as const) : FORMATS);
  if (chosen !== "csv" && !out && process.stdout.isTTY)
    throw wrongCall("EDF and BDF are binary. Name a file with --out.");
  return chosen;
}

async function* samples(inputs: string[], format: string, options: Options): AsyncGenerator<Uint8Array> {
  if (inputs.length > 1 && !options.join)
    throw wrongCall("Samples are exported one recording at a time, or with --join.");
  const recording = await openRecording(inputs.length > 1 ? inputs : inputs[0], openOptionsFrom(options));
  const warn = (warning: Warning): void => printWarning(recording.name, warning);
  try {
    recording.warnings.forEach(warn);
    if (format === "csv") yield* samplesAsCsv(recording, options, warn);
    else yield* samplesAsEdf(recording, { ...options, bits: format === "bdf" ? 24 : 16 }, warn);
  } finally {
    await recording.close();
  }
}

async function events(inputs: string[], options: Options): Promise<Uint8Array[]> {
  const rows: Uint8Array[] = [];
  await forEachRecording(inputs, openOptionsFrom(options), async (recording, name) => {
    for (const warning of recording.warnings) printWarning(recording.name, warning);
    rows.push(await eventRows(recording, name, options));
  });
  return rows.length > 0 ? [eventsHeader(), ...rows] : [];
}

const DETAILS = `
Voltages are written in µV, unfiltered and at their own rate. No name or date of the header is written.

Examples:
  eeg-depth export case.vital --out case.edf
  eeg-depth export case.edf --channels Fp2-A2 --start 600 --end 660
  eeg-depth export archive --events --until-next --out labels.csv`;

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("write the samples as they are read, as CSV or EDF, or the annotations as labels")
    .argument("<input...>", "one recording; with --events, files, folders or globs")
    .option("-o, --out <file>", "the file to write (default: standard output)")
    .addOption(new Option("--format <format>", "(default: by the extension of --out, or csv)").choices(FORMATS));
  addInputOptions(command)
    .option("--start <seconds>", "where to begin", parseNumber)
    .option("--end <seconds>", "where to stop", parseNumber)
    .option("--events", "write annotations and markers: recording, start_s, end_s, label")
    .addOption(
      new Option("--until-next", "let a marker without a duration last until the next").implies({ events: true }),
    )
    .option("--force", "replace the file if it exists")
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], options: Options) => {
      const { out, force } = options;
      const format = formatOf(options);
      if (out) await checkNotInput(out, inputs);
      const pieces = options.events ? await events(inputs, options) : samples(inputs, format, options);
      if (Array.isArray(pieces) && pieces.length === 0) return;
      if (out) return writeWhole(out, pieces, { force });
      for await (const piece of pieces) await print(piece);
    });
}
