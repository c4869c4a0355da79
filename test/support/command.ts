import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Runs the built command to its end. */
export function eegDepth(args: string[], options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", maxBuffer: 1 << 30, ...options });
}

/** A folder that is removed after the suite. Call it while the suite is declared, not inside a test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "eeg-depth-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
