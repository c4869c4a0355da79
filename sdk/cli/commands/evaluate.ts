import { type Command, Option } from "commander";
import type { EvaluateOptions } from "../../analysis/evaluation/evaluate.js";
import { parseList, parseNumber } from "../arguments.js";
import type { Paths } from "../study/load.js";
import { addJoinOptions, addResultOptions, addStateOptions, type ResultFlags, TABLES } from "../study/options.js";
import { asJson, emit, printWarnings } from "../study/results.js";
import { writeWhole } from "../write-whole.js";

type Flags = Paths<EvaluateOptions, "with" | "index"> & ResultFlags;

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
    .option("--agreement", "errors, correlations and Bland-Altman limits against the state");
  addJoinOptions(addResultOptions(command))
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { json, out, report, force, ...flags }: Flags) => {
      const { loadStudy } = await import("../study/load.js");
      const { evaluate } = await import("../../analysis/evaluation/evaluate.js");
      const { evaluationText } = await import("../study/evaluation-text.js");
      const names = { first: flags.index, further: [flags.state, flags.compare, flags.group, flags.patient] };
      const { tables, options, warnings } = await loadStudy(paths, flags, names, { paths: [out, report], force });
      printWarnings("evaluate", warnings);
      const judged = evaluate(tables, { ...options, points: report !== undefined });
      printWarnings("evaluate", judged.warnings);
      const result = { ...judged, warnings: [...warnings, ...judged.warnings] };
      const printed = { ...result, indices: result.indices.map(({ points, ...each }) => each) };
      await emit(json ? asJson(printed) : evaluationText(result), { out, force });
      if (report === undefined) return;
      const { evaluationReport } = await import("../../report/evaluation-report.js");
      await writeWhole(report, [evaluationReport(result)], { force });
    });
}
