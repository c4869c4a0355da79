import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { CLI } from "../support/command.js";
import { noise, sine } from "../support/signals.js";

/** The built package, since workers start from its files. */
export const built = await import(new URL("../../dist/index.js", import.meta.url).href);

export function eegLike(seconds, seed = 1) {
  const waves = sine(2 + (seed % 9), 25, seconds);
  return noise(128 * seconds, seed).map((value, n) => 20 * value + waves[n]);
}

export function put(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** An EDF file at 128 Hz whose channels all differ, with a 1 Hz trend if one is named. */
export function writeEdf(path, { seconds = 30, seed = 1, labels = ["Fp1"], trend = "", signals = undefined } = {}) {
  const channels = labels.map((label) => ({ label, unit: "uV", sampleRate: 128, range: [-500, 500] }));
  const samples = signals ?? labels.map((_, index) => eegLike(seconds, seed + 100 * index));
  if (trend) {
    channels.push({ label: trend, unit: "%", sampleRate: 1, range: [0, 100] });
    samples.push(new Float64Array(seconds).fill(40));
  }
  const writer = createEdfWriter({ channels, records: seconds });
  return put(path, Buffer.concat([writer.header, writer.encode(samples)]));
}

/** `count` recordings, r0.edf and on, of which no two are alike. */
export function writeArchive(folder, count, seconds = 30) {
  for (let i = 0; i < count; i++) writeEdf(join(folder, `r${i}.edf`), { seconds: seconds + i, seed: i + 1 });
  return folder;
}

/** The hash of every file that a user sees in a results folder, by its path there. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true })
    .filter((file) => !file.startsWith(".eeg-depth") && statSync(join(folder, file)).isFile())
    .sort();
  const hash = (file) =>
    createHash("sha256")
      .update(readFileSync(join(folder, file)))
      .digest("hex");
  return Object.fromEntries(files.map((file) => [file, hash(file)]));
}

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));

/** The rows of a table without quoted cells, as objects. */
export function rowsOf(text, separator = ",") {
  const [header, ...lines] = text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => line.split(separator));
  return lines.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]])));
}

export async function until(isTrue, seconds = 120) {
  for (const end = Date.now() + 1000 * seconds; !(await isTrue()); await sleep(10)) {
    if (Date.now() > end) throw new Error(`Never came true: ${isTrue}`);
  }
}

/** Starts the command, and ends it with the test at the latest. */
export function start(args, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  child.stdout.resume();
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, stderr })));
  return Object.assign(child, { ended });
}

/** The environment in which a worker meets `fault` while it writes the recording `name`. See fault.mjs. */
export function withFault(fault, name, flag = "") {
  const preload = new URL("fault.mjs", import.meta.url).href;
  return { ...process.env, NODE_OPTIONS: `--import=${preload}`, FAULT: fault, FAULT_FILE: name, FAULT_FLAG: flag };
}
