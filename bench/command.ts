// Runs the built command as a user would, and measures what it used.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, scratchFolder } from "./harness.js";

export interface Usage {
  seconds: number;
  /** On all threads. */
  coreSeconds: number;
  /** Peak resident memory. */
  megabytes: number;
  stderr: string;
}

export function measureCommand(args: readonly string[]): Usage {
  const file = join(scratchFolder("usage"), "usage.json");
  const preload = new URL("record-usage.mjs", import.meta.url).href;
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", preload, CLI, ...args], {
    env: { ...process.env, USAGE_FILE: file },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`eeg-depth ${args.join(" ")} ended with ${status}: ${stderr.slice(-500)}`);
  return { seconds, stderr, ...JSON.parse(readFileSync(file, "utf8")) };
}

/** An empty folder: one that holds results would be resumed. */
export function freshFolder(name: string): string {
  rmSync(scratchFolder(name), { recursive: true });
  return scratchFolder(name);
}

/** Writes a synthetic recording and returns its path. */
export function simulated(seconds: number, channels: number): string {
  const path = join(scratchFolder("simulated"), `${seconds}s-${channels}.edf`);
  measureCommand(["simulate", "--out", path, "--duration", `${seconds}s`, "--channels", String(channels), "--force"]);
  return path;
}

export const verdict = (target: string, isMet: boolean): string => `target ${target} ${isMet ? "met" : "MISSED"}`;
