import { Command, CommanderError } from "commander";
import { EegDepthError } from "../errors/error.js";
import { textWithoutSecrets } from "../formats/sources/secrets.js";
import { VERSION } from "../version.js";
import { exitStatusOf, printError } from "./output.js";
import { thenLetEnd } from "./shutdown.js";

const EXAMPLES = `
Examples:
  eeg-depth simulate --out demo.edf        write a synthetic anaesthetic
  eeg-depth score demo.edf                 print one row a second, as CSV
  eeg-depth score archive --out results    score a folder on every core

Exit status: 0, all done; 1, some input failed; 2, a wrong call.
This is research software, not a medical device.`;

/** A reader that has seen enough, such as `head`, closes the pipe. That is no failure. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") printError(`Cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
}

type AddCommands = (program: Command) => void | Promise<void>;

async function runCall(addCommands: AddCommands): Promise<void> {
  process.stdout.on("error", onOutputError);
  const program = new Command("eeg-depth")
    .description("Score anaesthesia EEG: depth, burst suppression, entropies, epileptiform activity and wave shape.")
    .version(VERSION)
    .addHelpText("after", EXAMPLES)
    // The parser quotes a wrong argument whole, with any password in it.
    .configureOutput({ outputError: (text, write) => write(textWithoutSecrets(text)) })
    .exitOverride();
  try {
    await addCommands(program);
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else if (error instanceof EegDepthError) {
      printError(error.message);
      process.exitCode = exitStatusOf(error);
    } else {
      throw error;
    }
  }
}

/** Runs the call on the command line, with the commands that `addCommands` registers. */
export function runProgram(addCommands: AddCommands): Promise<void> {
  return thenLetEnd(() => runCall(addCommands));
}
