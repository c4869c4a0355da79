import { type Command, Option } from "commander";
import type { EvaluateOptions } from "../../analysis/evaluation/evaluate.js";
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

type Flags = Omit<EvaluateOptions, "with"> & TableFlags & { report?: string };

const EXAMPLES = `
Examples:
  eeg-depth evaluate results --state trend_BIS --lag 20
  eeg-depth evaluate results --index depth --state BIS --with monitor/ --agreement
  eeg-depth evaluate results --with labels.csv --state label --order D=DS,DSM,DSMS,PD --positive DSM,DSMS,PD`;

export function register(program: Command): void {
  const command = program
    .command("evaluate")
    .description("judge indices against labels or a monitor: Pk, ROC, sensitivity, agreement")
    .argument(...TABLES)
    .option("--index <columns>", "names or patterns (default: every column of numbers)", parseList);
  addStateOptions(command)
    .addOption(new Option("--direction <way>", "as the state rises (default: as found)").choices(["rises", "falls"]))
    .option("--cutoff <value>", "(default: nearest the ROC curve's corner)", parseNumber)
    .option("--compare <column>", "compare each index's Pk with this one's")
    .option("--group <column>", "compare each index's Pk between these groups")
    .option("--agreement", "errors, correlations and Bland-Altman limits against the state")
    .option("--report <file>", "also write an HTML report")
    .option("--force", "replace the report if it exists");
  addTableOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { report, ...flags }: Flags) => {
      const { tables, options } = await tablesFrom(paths, flags, report);
      const { evaluate } = await import("../../analysis/evaluation/evaluate.js");
      const { evaluationText } = await import("../study/evaluation-text.js");
      const result = evaluate(tables, { ...options, points: report !== undefined });
      const printed = { ...result, indices: result.indices.map(({ points, ...judged }) => judged) };
      await printResult("evaluate", result.warnings, flags.json ? asJson(printed) : evaluationText(result));
      if (report === undefined) return;
      const { evaluationReport } = await import("../../report/evaluation-report.js");
      await writeWhole(report, [evaluationReport(result)], flags);
    });
}
