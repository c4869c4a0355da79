import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { serveViewer } from "../../viewer/server.js";
import { parseNumber } from "../arguments.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { print } from "../output.js";

const EXAMPLES = `
Examples:
  eeg-depth view             then drop a recording on the page, or try the simulated case
  eeg-depth view case.edf    open this one

The page scores in the browser and uploads nothing. The server answers this machine alone, and serves only the page
and the recording that you name.`;

export function register(program: Command): void {
  const command = program
    .command("view")
    .description("look at a recording and its scores in a browser")
    .argument("[file]", "the recording to open")
    .option("--port <number>", "the port on 127.0.0.1 (default: any that is free)", parseNumber);
  addInputOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (recording: string | undefined, { port, ...input }: InputOptions & { port?: number }) => {
      const page = fileURLToPath(new URL("viewer.html", import.meta.url));
      await print(`${await serveViewer({ page, recording, options: openOptionsFrom(input), port })}\n`);
      process.stderr.write("Open this address in a browser. Ctrl+C stops the server.\n");
    });
}
