import { readdirSync } from "node:fs";
import type { Command } from "commander";
import { runProgram } from "./program.js";

/** Each file of commands/ is built beside this one. Only the command that is called gets loaded. */
async function addCommands(program: Command): Promise<void> {
  const all = readdirSync(new URL(".", import.meta.url)).filter((file) => /^command-.*\.js$/.test(file));
  const wanted = all.filter((file) => file === `command-${process.argv[2]}.js`);
  for (const file of wanted.length > 0 ? wanted : all.sort()) {
    const { register }: { register(program: Command): void } = await import(new URL(file, import.meta.url).href);
    register(program);
  }
}

void runProgram(addCommands);
