import type { Command } from "commander";
import { extensionOf } from "../../formats/paths.js";
import { SpectrogramTable, type SpectrogramTableOptions } from "../../scoring/spectrogram-table.js";
import { statPath } from "../../store/store.js";
import { parseNumber } from "../arguments.js";
import { type FoundRecordings, findRecordings } from "../each-recording.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { printWarning } from "../output.js";
import { addTableOptions, pathIn, type TableOptions, tableFormatFrom, writeTable } from "../table-output.js";

type Options = InputOptions & TableOptions & Partial<SpectrogramTableOptions>;

const DETAILS = `
A row is one window of one channel, as recorded: nothing is filtered or set aside. time_s is the end of the window,
and hz_10 is the density at 10 Hz in µV²/Hz. Recordings are named as score names them. For a folder or several
recordings, an --out without an extension is a folder with a table for each.

Examples:
  eeg-depth spectrogram case.edf --out case-spectra.csv
  eeg-depth spectrogram archive --step 2 --format parquet --out spectra

Exit status: 0, all done; 1, some input failed and the rest were done; 2, a wrong call.`;

async function isFolder(out: string, inputs: readonly string[], { count }: FoundRecordings): Promise<boolean> {
  if (/[\\/]$/.test(out) || (await statPath(out))?.kind === "folder") return true;
  return !extensionOf(out) && (count > 1 || (await statPath(inputs[0]))?.kind === "folder");
}

export function register(program: Command): void {
  const command = program
    .command("spectrogram")
    .description("write multitaper spectrograms as a table")
    .argument("<inputs...>", "files, folders (searched to any depth) and quoted patterns");
  addInputOptions(addTableOptions(command))
    .option("--window <seconds>", "the length of a window (default: 2)", parseNumber)
    .option("--step <seconds>", "the time between rows (default: 1)", parseNumber)
    .option("--time-bandwidth <tw>", "the resolution is 2·TW / window Hz (default: 3)", parseNumber)
    .option("--tapers <n>", "(default: 2·TW − 1)", parseNumber)
    .option("--max-frequency <hz>", "the last column", parseNumber, 47)
    .option("--decibels", "write dB relative to 1 µV²/Hz")
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], options: Options) => {
      const { out, force, channels, window, step, timeBandwidth, tapers, maxFrequency, decibels } = options;
      const found = await findRecordings(inputs, openOptionsFrom(options));
      const hasFolder = out !== undefined && (await isFolder(out, inputs, found));
      const format = hasFolder ? (options.format ?? "csv") : tableFormatFrom(options);
      const design = { channels, window, step, timeBandwidth, tapers, maxFrequency, decibels, format };
      if (out) await checkNotInput(out, found.paths);
      const shared = new SpectrogramTable(design);
      const rows = found.each(async function* (recording, name) {
        for (const warning of recording.warnings) printWarning(recording.name, warning);
        if (!hasFolder) return yield* shared.rowsOf(recording, name);
        const path = pathIn(out, `${name}.${format}`);
        await checkNotInput(path, found.paths);
        const own = new SpectrogramTable(design);
        await writeTable(own.ended(own.rowsOf(recording, name)), { out: path, force });
      });
      await writeTable(shared.ended(rows), { out, force });
    });
}
