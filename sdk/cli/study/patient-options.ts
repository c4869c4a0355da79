import { type Command, Option } from "commander";
import { PK_MODELS } from "../../analysis/concentration/models.js";
import { parseNumber } from "../arguments.js";

/** The model and the patient, for turning doses into concentrations. */
export function addPatientOptions(command: Command): Command {
  return command
    .addOption(new Option("--pk <model>", "minto is for remifentanil, the others for propofol").choices(PK_MODELS))
    .option("--age <years>", "the patient's age (default: a column age)", parseNumber)
    .option("--weight <kg>", "(default: a column weight)", parseNumber)
    .option("--height <cm>", "(default: a column height)", parseNumber)
    .option("--sex <sex>", "male or female (default: a column sex)")
    .option("--opioids", "opioids were given too, for eleveld (default: a column opioids, or no)")
    .option("--strength <strength>", 'for doses in mL: "10 mg/mL", "1%", "50 ug/mL" (default: a column strength)');
}
