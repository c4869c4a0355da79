import { spawn } from "node:child_process";
import { once } from "node:events";

/** Arguments for Node that make it likely to deadlock as it ends, once it has printed the `LAST_WORDS` of its environment. */
export const TRAP = [
  "--allow-natives-syntax",
  "--concurrent-recompilation-delay=200",
  "--import",
  new URL("shutdown-trap.mjs", import.meta.url).href,
];

export interface Ending {
  /** Null where it did not end, and was killed. */
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs Node, and kills it if it has not ended within `seconds`. */
export async function runToEnd(args: readonly string[], seconds: number, lastWords = ""): Promise<Ending> {
  const env = { ...process.env, LAST_WORDS: lastWords };
  const child = spawn(process.execPath, args, { env, timeout: 1000 * seconds, killSignal: "SIGKILL" });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  const [status] = await once(child, "close");
  return { status, ...printed };
}
