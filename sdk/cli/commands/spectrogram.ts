import { type Command, Option } from "commander";
import { extensionOf } from "../../formats/file-names.js";
import { openRecording } from "../../formats/open-node.js";
import { TABLE_FORMATS } from "../../formats/tables/encoders.js";
import { type SpectrogramTableOptions, spectrogramTable } from "../../measures/spectrogram-table.js";
import { checkChoice, invalid } from "../../signal/check.js";
import { parseNumber } from "../arguments.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { print, printWarning } from "../output.js";
import { writeWhole } from "../write-whole.js";

interface Options extends InputOptions, Partial<SpectrogramTableOptions> {
  out?: string;
  force?: boolean;
}

const DETAILS = `
A row is one window of one channel, as recorded: nothing is filtered or set aside. time_s is the end of the window,
and hz_10 is the density at 10 Hz in µV²/Hz.

Examples:
  eeg-depth spectrogram case.edf --out case-spectra.csv
  eeg-depth spectrogram case.edf --window 4 --step 0.5 --decibels --out case-spectra.parquet`;

export function register(program: Command): void {
  const command = program
    .command("spectrogram")
    .description("write a recording's multitaper spectrogram as a table")
    .argument("<input>", "one recording")
    .option("-o, --out <file>", "the file to write (default: standard output)")
    .addOption(new Option("--format <format>", "(default: by the extension of --out, or csv)").choices(TABLE_FORMATS));
  addInputOptions(command)
    .option("--window <seconds>", "the length of a window (default: 2)", parseNumber)
    .option("--step <seconds>", "the time between rows (default: 1)", parseNumber)
    .option("--time-bandwidth <tw>", "the resolution is 2·TW / window Hz (default: 3)", parseNumber)
    .option("--tapers <n>", "(default: 2·TW − 1)", parseNumber)
    .option("--max-frequency <hz>", "the last column", parseNumber, 47)
    .option("--decibels", "write dB relative to 1 µV²/Hz")
    .option("--force", "replace the file if it exists")
    .addHelpText("after", DETAILS)
    .action(async (input: string, options: Options) => {
      const { out, force, rate, unit, join, ...table } = options;
      const named = table.format ?? ((out && extensionOf(out)) || "csv");
      const format = checkChoice("--format, or else the extension of --out,", named, TABLE_FORMATS);
      if (out) await checkNotInput(out, [input]);
      else if (format === "parquet" && process.stdout.isTTY) throw invalid("--out", "given for Parquet", out);
      const recording = await openRecording(input, openOptionsFrom(options));
      try {
        for (const warning of recording.warnings) printWarning(recording.name, warning);
        const pieces = spectrogramTable(recording, { ...table, format });
        if (out) await writeWhole(out, pieces, { force });
        else for await (const piece of pieces) await print(piece);
      } finally {
        await recording.close();
      }
    });
}
