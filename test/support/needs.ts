import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { describe } from "vitest";
import { dataPath } from "../../tools/data-folder.js";
import { onPath } from "./programs.js";

export const PYTHON = process.env.EEG_DEPTH_PYTHON ?? "/usr/bin/python3";

export const sharedData = dataPath;

export { onPath };

export const firefox = () => onPath("firefox-esr") ?? onPath("firefox");

const FIND_PEERS = `import importlib.util as u, sys
sys.exit(not all(u.find_spec(m) for m in "scipy pywt sklearn mne pandas h5py".split()))`;

const PRESENT = {
  shared: () => existsSync(sharedData()),
  python: () => spawnSync(PYTHON, ["-c", FIND_PEERS]).status === 0,
  chromium: () => Boolean(onPath("chromium")),
  firefox: () => Boolean(firefox()),
  git: () => Boolean(onPath("git")),
  registry: () =>
    spawnSync("npm", ["view", "piscina", "version", "--fetch-retries=0"], { timeout: 60_000 }).status === 0,
  r: () => Boolean(onPath("Rscript")),
  redis: () => Boolean(onPath("redis-server")),
  seaweedfs: () => Boolean(onPath("weed")),
};

/** A suite that needs more than Node. It says so when it is skipped; under EEG_DEPTH_NO_SKIP it fails instead. */
export function describeWith(needs: (keyof typeof PRESENT)[], name, body) {
  const missing = needs.filter((need) => !PRESENT[need]());
  if (missing.length === 0) return describe(name, body);
  const reason = `"${name}" needs ${missing.join(" and ")}`;
  if (process.env.EEG_DEPTH_NO_SKIP) throw new Error(reason);
  process.stderr.write(`Skipped: ${reason}\n`);
  return describe(name, (test) => test.skip(reason, () => {}));
}
