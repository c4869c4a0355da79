// Runs the built command as a user would, and measures what it used.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, QUICK, SHARED_DATA, scratchFolder } from "./harness.js";

export interface Usage {
  seconds: number;
  /** On all threads. */
  coreSeconds: number;
  /** Peak resident memory. */
  megabytes: number;
  stderr: string;
}

export function measureCommand(args: readonly string[], command = CLI): Usage {
  const file = join(scratchFolder("usage"), "usage.json");
  const preload = new URL("record-usage.mjs", import.meta.url).href;
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", preload, command, ...args], {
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
export function simulated(seconds: number, channels: number, sampleRate = 128): string {
  const path = join(scratchFolder("simulated"), `${seconds}s-${channels}-${sampleRate}.edf`);
  const shape = ["--duration", `${seconds}s`, "--channels", `${channels}`, "--rate", `${sampleRate}`];
  measureCommand(["simulate", "--out", path, ...shape, "--force"]);
  return path;
}

/** The surgeries, or synthetic EEG where they are not at hand. */
export function longRecordings(): { paths: string[]; name: string } {
  const folder = join(SHARED_DATA, "surgeries");
  if (QUICK || !existsSync(folder)) return { paths: [simulated(QUICK ? 300 : 14_400, 1)], name: "synthetic EEG" };
  return { paths: readdirSync(folder).map((file) => join(folder, file)), name: "the surgeries" };
}

/** What bench/peers/score.py computes besides approximate entropy. */
export const SCRIPT_MEASURES = `power sef50 sef95 beta_ratio power_fast_slow spectral_entropy bsr perm_entropy
  shannon_entropy cwse_4_16 wse_16_32 sef95_bs perm_entropy_bs monophasic spike`.replace(/\s+/g, ",");

export const verdict = (target: string, isMet: boolean): string => `target ${target} ${isMet ? "met" : "MISSED"}`;
