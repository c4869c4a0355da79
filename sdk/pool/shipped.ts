// Threads start from files, which a bundler leaves behind when it moves this code into an app.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { VERSION } from "../version.js";

/** A CommonJS bundle has no `import.meta`. */
const thisFile = (): string => (import.meta.url ? fileURLToPath(import.meta.url) : resolve(process.argv[1] ?? "app"));

/** The path of a file of dist: beside this code, or else in the installed package that it was bundled from. */
export function shippedFile(name: string): string {
  const beside = join(dirname(thisFile()), name);
  if (existsSync(beside)) return beside;
  const load = createRequire(thisFile());
  const manifest = load.resolve("eeg-depth/package.json");
  const { version } = load(manifest);
  if (version !== VERSION) throw new Error(`this app holds eeg-depth ${VERSION}, but ${version} is installed`);
  return join(dirname(manifest), "dist", name);
}

/** The piscina that is installed with a worker file. A bundled copy would not find its own. */
export function piscinaBeside(workerFile: string): typeof import("piscina") {
  return createRequire(realpathSync(workerFile))("piscina");
}
