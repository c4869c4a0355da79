// The options that `score` and `queue` share.
import { type Command, Option, type OptionValues } from "commander";
import type { ArchiveOptions } from "../archive/options.js";
import { checkInteger } from "../errors/checks.js";
import { TABLE_FORMATS } from "../formats/tables/encoders.js";
import type { NodePoolOptions } from "../pool/piscina.js";
import { MAX_THREADS } from "../pool/types.js";
import { parseNumber } from "./arguments.js";
import { addInputOptions, openOptionsFrom } from "./input-options.js";
import { addScoreOptions, scoreSettingsFrom } from "./score-options.js";

/** Those that decide what the results hold. */
export function addResultOptions(command: Command): Command {
  command
    .addOption(
      new Option("--format <format>", "of the tables; parquet needs --out (default: csv)").choices(TABLE_FORMATS),
    )
    .option("--report", "also write an HTML report for each recording, and an index; needs --out");
  return addScoreOptions(addInputOptions(command));
}

export async function resultOptionsFrom(given: OptionValues): Promise<Omit<ArchiveOptions, "out">> {
  return { ...openOptionsFrom(given), ...(await scoreSettingsFrom(given)), format: given.format, report: given.report };
}

/** Those that only steer the run. */
export function addThreadOptions(command: Command): Command {
  return command
    .option("--threads <n>", "worker threads (default: one for each core)", parseThreads)
    .option("--time-limit <seconds>", "give up on a recording after this long (default: 3600)", parseNumber)
    .option("--memory-limit <mb>", "give up on a recording that needs more heap (default: 2048)", parseNumber)
    .option("-q, --quiet", "print errors only");
}

function parseThreads(text: string): number {
  return checkInteger("--threads", parseNumber(text), 1, MAX_THREADS);
}

export function threadOptionsFrom({ threads, timeLimit, memoryLimit }: OptionValues): NodePoolOptions {
  return { threads, timeLimit, memoryLimit };
}
