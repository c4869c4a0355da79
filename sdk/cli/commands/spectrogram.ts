import type { Command } from "commander";
import { openRecording } from "../../formats/open-node.js";
import { type SpectrogramTableOptions, spectrogramTable } from "../../scoring/spectrogram-table.js";
import { parseNumber } from "../arguments.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { printWarning } from "../output.js";
import { addTableOptions, type TableOptions, tableFormatFrom, writeTable } from "../table-output.js";

type Options = InputOptions & TableOptions & Partial<SpectrogramTableOptions>;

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
    .argument("<input>", "one recording");
  addInputOptions(addTableOptions(command))
    .option("--window <seconds>", "the length of a window (default: 2)", parseNumber)
    .option("--step <seconds>", "the time between rows (default: 1)", parseNumber)
    .option("--time-bandwidth <tw>", "the resolution is 2·TW / window Hz (default: 3)", parseNumber)
    .option("--tapers <n>", "(default: 2·TW − 1)", parseNumber)
    .option("--max-frequency <hz>", "the last column", parseNumber, 47)
    .option("--decibels", "write dB relative to 1 µV²/Hz")
    .addHelpText("after", DETAILS)
    .action(async (input: string, options: Options) => {
      const { out, force, rate, unit, join, ...table } = options;
      const format = tableFormatFrom(options);
      if (out) await checkNotInput(out, [input]);
      const recording = await openRecording(input, openOptionsFrom(options));
      try {
        for (const warning of recording.warnings) printWarning(recording.name, warning);
        await writeTable(spectrogramTable(recording, { ...table, format }), { out, force });
      } finally {
        await recording.close();
      }
    });
}
