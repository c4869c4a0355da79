import type { Command } from "commander";
import type { SelectOptions } from "../../analysis/selection/select.js";
import { parseList, parseNumber } from "../arguments.js";
import type { Paths } from "../study/load.js";
import { addJoinOptions, addStateOptions, type ResultFlags, TABLES } from "../study/options.js";
import { asJson, emit, printWarnings } from "../study/results.js";
import { writeWhole } from "../write-whole.js";

type Flags = Paths<SelectOptions, "with" | "features"> & ResultFlags;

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
    .option("--force", "replace the file if it exists")
    .option("--json", "print JSON");
  addJoinOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { json, out, force, ...flags }: Flags) => {
      const { loadStudy } = await import("../study/load.js");
      const { selectFeatures } = await import("../../analysis/selection/select.js");
      const { selectionText } = await import("../study/selection-text.js");
      const names = { first: flags.features, further: [flags.state, flags.group, flags.patient] };
      const { tables, options, warnings, settings } = await loadStudy(paths, flags, names, { paths: [out], force });
      printWarnings("select", warnings);
      const selected = selectFeatures(tables, { ...options, settings });
      printWarnings("select", selected.warnings);
      const result = { ...selected, warnings: [...warnings, ...selected.warnings] };
      await emit(json ? asJson(result) : selectionText(result), {});
      if (out !== undefined) await writeWhole(out, [asJson(result.detector)], { force });
    });
}
