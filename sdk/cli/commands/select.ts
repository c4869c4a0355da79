import type { Command } from "commander";
import type { SelectOptions } from "../../analysis/selection/select.js";
import { parseList, parseNumber } from "../arguments.js";
import {
  addStateOptions,
  addTableOptions,
  asJson,
  printResult,
  TABLES,
  type TableFlags,
  tablesFrom,
} from "../study/options.js";
import { writeWhole } from "../write-whole.js";

type Flags = Omit<SelectOptions, "with"> & TableFlags & { out?: string };

const EXAMPLES = `
Examples:
  eeg-depth select results --with labels.csv --state label --positive DSMS,PD --name spiking --out spiking.json
  eeg-depth score new-case.edf --model spiking.json`;

export function register(program: Command): void {
  const command = program
    .command("select")
    .description("build a detector from labelled scores, by floating forward search")
    .argument(...TABLES)
    .option("--features <columns>", "names or patterns (default: every column of numbers but the trends)", parseList);
  addStateOptions(command)
    .option("--max-features <n>", "(default: 3)", parseNumber)
    .option("--threshold <share>", "by which a further feature must lower the error (default: 0.01)", parseNumber)
    .option("--test <patients>", "the test set (default: drawn)", parseList)
    .option("--test-share <share>", "of the patients, drawn for the test set (default: 0.5)", parseNumber)
    .option("--seed <n>", "for the draw (default: 1)", parseNumber)
    .option("--group <column>", "give both sets equal shares of these groups")
    .option("--name <name>", "the detector's column (default: detector)")
    .option("-o, --out <file>", "save the detector, for score --model")
    .option("--force", "replace the file if it exists");
  addTableOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { out, ...flags }: Flags) => {
      const { tables, options } = await tablesFrom(paths, flags, out);
      const { selectFeatures } = await import("../../analysis/selection/select.js");
      const { selectionText } = await import("../study/selection-text.js");
      const result = selectFeatures(tables, options);
      await printResult("select", result.warnings, flags.json ? asJson(result) : selectionText(result));
      if (out !== undefined) await writeWhole(out, [asJson(result.detector)], flags);
    });
}
