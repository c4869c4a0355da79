import { type Command, Option } from "commander";
import { BETWEEN } from "../../analysis/dose-response/effect-site.js";
import { AGENTS } from "../../analysis/dose-response/mac.js";
import type { FitOptions } from "../../analysis/dose-response/study.js";
import type { RecordingFit } from "../../analysis/dose-response/types.js";
import { parseList, parseNumber } from "../arguments.js";
import { printError, printWarning } from "../output.js";
import type { Paths } from "../study/load.js";
import { addJoinOptions, addResultOptions, type ResultFlags, TABLES } from "../study/options.js";
import { asJson, emit, printWarnings } from "../study/results.js";
import { writeWhole } from "../write-whole.js";

type Flags = Paths<FitOptions, "with" | "effect"> & ResultFlags & { effect: string[]; summary?: boolean };

const EXAMPLES = `
Examples:
  eeg-depth fit case.csv --effect state_entropy --concentration sevoflurane --json
  eeg-depth fit results --effect state_entropy,sef95 --with gas.csv --concentration etsevo --report fit.html

Exit status: 0, all fitted; 1, some recording could not be; 2, a wrong call.`;

/** Most warnings come again for every recording, and would bury the errors. */
const MOST_ALIKE = 3;

function printProblems(fits: readonly RecordingFit[]): void {
  const counts = new Map<string, number>();
  for (const { recording, effect, channel, warnings, error } of fits) {
    const name = [recording, channel, effect].filter(Boolean).join(", ");
    for (const warning of warnings) {
      const count = (counts.get(warning.code) ?? 0) + 1;
      counts.set(warning.code, count);
      if (count <= MOST_ALIKE) printWarning(name, warning);
    }
    if (!error) continue;
    printError(`${name}: ${error}`);
    process.exitCode = 1;
  }
  for (const [code, count] of counts) {
    const message = `${count - MOST_ALIKE} more fits have the warning "${code}". --json lists them all.`;
    if (count > MOST_ALIKE) printWarning("fit", { code, message });
  }
}

export function register(program: Command): void {
  const command = program
    .command("fit")
    .description("fit ke0 and a sigmoid Emax curve to each recording")
    .argument(...TABLES)
    .requiredOption("--effect <columns>", "the indices to fit, each alone", parseList)
    .requiredOption("--concentration <column>", "end-tidal or plasma, in any unit")
    .option("--sigmoids <n>", "2 adds a second sigmoid through burst suppression (default: 1)", parseNumber)
    .option("--suppression <column>", "the suppression ratio in percent (default: bsr or SR, if there)")
    .option(
      "--max-suppression <percent>",
      "rows above this are not fitted (default: 0; with two sigmoids, 100)",
      parseNumber,
    )
    .option("--line-above <percent>", "where the line of the effect on the ratio begins (default: 0)", parseNumber)
    .addOption(new Option("--between <rule>", "the concentration between two samples (default: next)").choices(BETWEEN))
    .option(
      "--initial <concentration>",
      "at the effect site at the first sample (default: 0 or that sample)",
      parseNumber,
    )
    .addOption(new Option("--agent <name>", "also give EC50 in age-adjusted MAC").choices(AGENTS))
    .option("--age <years>", "a number, or a column (default: age)", (text) =>
      /^[\d.]+$/.test(text) ? Number(text) : text,
    )
    .option("--summary", "with --json, an object with the summary and comparisons beside the fits");
  addJoinOptions(addResultOptions(command))
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], { json, out, report, force, summary, ...flags }: Flags) => {
      const { loadStudy } = await import("../study/load.js");
      const { fitStudy, SUPPRESSION_NAMES } = await import("../../analysis/dose-response/study.js");
      const { fitText } = await import("../study/fit-text.js");
      const further = [flags.concentration, flags.suppression, String(flags.age ?? "age"), ...SUPPRESSION_NAMES];
      const { tables, options, warnings } = await loadStudy(
        paths,
        flags,
        { first: flags.effect, further },
        { paths: [out, report], force },
      );
      printWarnings("fit", warnings);
      const fitted = fitStudy(tables, { ...options, series: report !== undefined });
      const result = { ...fitted, warnings: [...warnings, ...fitted.warnings] };
      const fits = result.fits.map(({ series, ...each }) => each);
      printProblems(fits);
      printWarnings("fit", fitted.warnings);
      await emit(json ? asJson(summary ? { ...result, fits } : fits) : fitText(result), { out, force });
      if (report === undefined) return;
      const { fitReport } = await import("../../report/fit-report.js");
      await writeWhole(report, [fitReport(result)], { force });
    });
}
