// Telling whether the process that left a lease or a scratch folder is still there.
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { shortHash } from "../results/text.js";
import { attempt, systemCode } from "../store/failures.js";

/** The same for processes that can see each other's ids. Containers may share a host name, but not these. */
function processSpace(): string {
  const boot = attempt(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  return shortHash([hostname(), boot, attempt(() => readlinkSync("/proc/self/ns/pid"))].join()).slice(0, 12);
}

/** Two words with a hyphen between them, for the name of something that this process holds. */
export const processTag = (): string => `${processSpace()}-${process.pid}`;

/** False for a process of another machine, of which nothing is known. */
export function hasExited(space: string, pid: string): boolean {
  if (space !== processSpace()) return false;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    return systemCode(error) === "ESRCH";
  }
  const isZombie = /\) Z /.test(attempt(() => readFileSync(`/proc/${pid}/stat`, "utf8")) ?? "");
  return isZombie;
}
