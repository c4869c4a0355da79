#!/usr/bin/env node
import { readdirSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { EegDepthError } from "../../bindings/errors.js";
import { VERSION } from "../version.js";
import { exitStatusOf, printError } from "./output.js";

const EXAMPLES = `
Examples:
  eeg-depth simulate --out demo.edf        write a synthetic anaesthetic
  eeg-depth score demo.edf                 print one row a second, as CSV
  eeg-depth score archive --out results    score a folder on every core

Exit status: 0, all done; 1, some input failed; 2, a wrong call.
This is research software, not a medical device.`;

/** Each file of commands/ is built beside this one. Only the command that is called gets loaded. */
async function addCommands(program: Command, called: string | undefined): Promise<void> {
  const all = readdirSync(new URL(".", import.meta.url)).filter((file) => /^command-.*\.js$/.test(file));
  const wanted = all.filter((file) => file === `command-${called}.js`);
  for (const file of wanted.length > 0 ? wanted : all.sort()) {
    const { register }: { register(program: Command): void } = await import(new URL(file, import.meta.url).href);
    register(program);
  }
}

async function main(): Promise<void> {
  const program = new Command("eeg-depth")
    .description("Score anaesthesia EEG: depth, burst suppression, entropies, epileptiform activity and wave shape.")
    .version(VERSION)
    .addHelpText("after", EXAMPLES)
    .exitOverride();
  try {
    await addCommands(program, process.argv[2]);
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

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") printError(`Cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

void main();
