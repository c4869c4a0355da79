import { type Command, InvalidArgumentError } from "commander";
import { STAGES } from "../../simulation/course.js";
import { simulateEdf } from "../../simulation/edf.js";
import { parseNumber } from "../arguments.js";
import { printable } from "../output.js";
import { writeWhole } from "../write-whole.js";

interface Options {
  out: string;
  seed?: number;
  duration?: number;
  rate?: number;
  channels?: number;
  force?: boolean;
}

const SECONDS_IN: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600 };

function parseDuration(text: string): number {
  const [, amount, unit = "s"] = /^(\d+\.?\d*|\.\d+) ?(s|m|min|h)?$/.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError("Expected seconds, or a length such as 90s, 20min or 2.4h.");
  return Math.round(Number(amount) * SECONDS_IN[unit]);
}

const DETAILS = `
Beside the EEG the file holds two trends: EtSevo, end-tidal sevoflurane in vol%, and Stage:
${STAGES.map((stage, code) => `  ${code}  ${stage}`).join("\n")}

Examples:
  eeg-depth simulate --out demo.edf
  eeg-depth simulate --out day.edf --duration 24h --channels 4 --rate 256 --seed 7`;

export function register(program: Command): void {
  program
    .command("simulate")
    .description("write a synthetic anaesthetic as EDF, to try and test with")
    .requiredOption("-o, --out <file>", "the EDF file to write")
    .option("--seed <n>", "the same seed gives the same file (default: 1)", parseNumber)
    .option("--duration <length>", "seconds, or such as 20min or 2.4h; 1min to 168h (default: 1h)", parseDuration)
    .option("--rate <hz>", "the sample rate, whole, 100 to 2048 (default: 128)", parseNumber)
    .option("--channels <n>", "the number of EEG channels, up to 256 (default: 1)", parseNumber)
    .option("--force", "replace the file if it exists")
    .addHelpText("after", DETAILS)
    .action(async ({ out, force, rate, ...options }: Options) => {
      await writeWhole(out, simulateEdf({ ...options, sampleRate: rate }), { force });
      process.stderr.write(printable(`Wrote ${out}: a synthetic anaesthetic, not a patient's.\n`));
    });
}
