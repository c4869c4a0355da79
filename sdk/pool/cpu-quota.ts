// A container may see every core of its host and be allowed the time of only a few. Node 20 does not look.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/** Version 2 keeps the allowed time and its period in one file, version 1 in two. No limit is `max` or -1. */
function coresAllowed(group: string): number {
  const text = textOf(group, "cpu.max") || `${textOf(group, "cpu.cfs_quota_us")} ${textOf(group, "cpu.cfs_period_us")}`;
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The tightest quota of this process's control groups and those above them, in cores. `root` is for tests. */
export function cpuQuota(root = "/"): number {
  let cores = Infinity;
  for (const [, controllers, path] of textOf(root, "proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    const names = path.split("/").filter((name) => name !== "");
    // A container often has its own group mounted as the top, under which the host's path for it does not exist.
    for (const mount of controllers === "" ? [""] : [controllers, "cpu"]) {
      for (let depth = 0; depth <= names.length; depth++) {
        cores = Math.min(cores, coresAllowed(join(root, "sys/fs/cgroup", mount, ...names.slice(0, depth))));
      }
    }
  }
  return cores;
}

/** Rounded up, so that a quota of one and a half cores is all used. */
export const usableCores = (root?: string): number => Math.min(availableParallelism(), Math.ceil(cpuQuota(root)));
