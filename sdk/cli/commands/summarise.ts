import type { Command } from "commander";
import type { SummariseOptions } from "../../analysis/summary/summarise.js";
import { parseList, parseNumber } from "../arguments.js";
import type { Paths } from "../study/load.js";
import { addJoinOptions, addPhaseOptions, TABLES } from "../study/options.js";
import { encoded, printWarnings } from "../study/results.js";
import { addTableOptions, type TableOptions, tableFormatFrom, writeTable } from "../table-output.js";

type Flags = Paths<SummariseOptions, "with" | "phases" | "events" | "columns" | "below" | "above"> & TableOptions;

const DETAILS = `
A row is one phase of one channel of one recording. Without phases, the phase is "all".
A threshold adds COLUMN_below_X_s, _share, _area (units times minutes), _episodes and _longest_s.
In --between, a side may be empty or have an offset: "..LOC", "baseline=LOC-2min..LOC".

Examples:
  eeg-depth summarise results --below depth=40 --above depth=60
  eeg-depth summarise results --phases phases.csv --with patients.xlsx --out summary.csv
  eeg-depth summarise results --between "surgery=incision..closure" --events events.csv`;

export function register(program: Command): void {
  const command = program
    .command("summarise")
    .alias("summarize")
    .description("describe each phase of each case: means, quartiles, time beyond thresholds")
    .argument(...TABLES)
    .option("--columns <list>", "names or patterns (default: every column of numbers)", parseList)
    .option("--below <column=x>", "time, area and episodes under x; may be repeated", parseList)
    .option("--above <column=x>", "the same over x", parseList)
    .option("--min-episode <seconds>", "count only episodes this long (default: 0)", parseNumber);
  addJoinOptions(addTableOptions(addPhaseOptions(command)))
    .addHelpText("after", DETAILS)
    .action(async (paths: string[], { out, force, format: named, ...flags }: Flags) => {
      const format = tableFormatFrom({ out, format: named });
      const { loadCases } = await import("../study/load.js");
      const { summariseCases } = await import("../../analysis/summary/summarise.js");
      const tested = [...(flags.below ?? []), ...(flags.above ?? [])].map((text) => text.replace(/=[^=]*$/, ""));
      const { cases, options, warnings } = await loadCases(paths, flags, [...(flags.columns ?? []), ...tested], {
        paths: [out],
        force,
      });
      printWarnings("summarise", warnings);
      const summary = await summariseCases(cases, options);
      printWarnings("summarise", summary.warnings);
      await writeTable(encoded([summary.columns], format), { out, force });
    });
}
