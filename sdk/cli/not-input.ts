import { stat } from "node:fs/promises";
import { EegDepthError } from "../errors/error.js";

/** Even --force must not put an output in the place of its source. */
export async function checkNotInput(out: string, inputs: readonly string[]): Promise<void> {
  const [target, ...sources] = await Promise.all([out, ...inputs].map((path) => stat(path).catch(() => undefined)));
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new EegDepthError("invalid-argument", `${out} is an input. Choose another name for --out.`);
  }
}
