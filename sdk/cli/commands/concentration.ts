import type { Command } from "commander";
import type { ConcentrationOptions } from "../../analysis/concentration/concentrations.js";
import { CONCENTRATION_UNITS, MODELS } from "../../analysis/concentration/models.js";
import type { TableOptions as ReadOptions } from "../../analysis/tables/table.js";
import { parseList, parseNumber } from "../arguments.js";
import { printError } from "../output.js";
import type { Paths } from "../study/load.js";
import { addLayoutOptions } from "../study/options.js";
import { addPatientOptions } from "../study/patient-options.js";
import { encoded, printWarnings } from "../study/results.js";
import { addTableOptions, type TableOptions, tableFormatFrom, writeTable } from "../table-output.js";

type Flags = Paths<ConcentrationOptions, "with"> & TableOptions & ReadOptions;

const CAUTION = "They are a population model's, for analysis only and never for dosing.";

const DETAILS = `
The plainest table is time_s,bolus_mg,rate_mg_h; a rate holds until the next. The unit is in a column's name, in its
cells or in a column unit: mg, ug, mL, per kg, per h or min. Propofol comes out in µg/mL, remifentanil in ng/mL.
${CAUTION}

Examples:
  eeg-depth concentration doses.csv --pk schnider --age 61 --weight 82 --height 178 --sex male --until 600
  eeg-depth concentration doses.xlsx --pk eleveld --with patients.csv results --out propofol.csv
  eeg-depth fit results --with propofol.csv --effect depth --concentration plasma

Exit status: 0, all done; 1, some patient failed and the rest were done; 2, a wrong call.`;

export function register(program: Command): void {
  const command = program
    .command("concentration")
    .description("turn doses into plasma and effect-site concentrations, for analysis and never for dosing")
    .argument("<doses...>", "tables of boluses and infusion rates");
  addPatientOptions(command)
    .option("--with <tables...>", "patients' details; and results or recordings, for their start and length")
    .option(
      "--until <seconds>",
      "the last row (default: the recording's end, or 30 min after the last dose)",
      parseNumber,
    )
    .option("--step <seconds>", "between rows (default: 1)", parseNumber)
    .option("--ke0 <rate>", "per minute (default: the model's)", parseNumber)
    .option("--columns <list>", "the columns that hold the drug's doses (default: by their names)", parseList)
    .option("--bolus-unit <unit>", "where the table gives none, as mg/kg")
    .option("--rate-unit <unit>", "where the table gives none, as mL/h");
  addLayoutOptions(addTableOptions(command))
    .addHelpText("after", DETAILS)
    .action(async (paths: string[], { out, force, format: named, ...flags }: Flags) => {
      const format = tableFormatFrom({ out, format: named });
      const { loadDoses } = await import("../study/load.js");
      const { patientCourses } = await import("../../analysis/concentration/concentrations.js");
      const { tables, options } = await loadDoses(paths, flags, { paths: [out], force });
      const { parts, warnings } = patientCourses(tables, options, ({ recording, message }) => {
        printError(`${recording}: ${message}`);
        process.exitCode = 1;
      });
      await writeTable(encoded(parts, format), { out, force });
      printWarnings("concentration", warnings());
      const { drug } = MODELS[flags.pk];
      process.stderr.write(`Concentrations of ${drug} in ${CONCENTRATION_UNITS[drug].unit}. ${CAUTION}\n`);
    });
}
