// Preloaded into the command, this writes what the process used to USAGE_FILE.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const STATUS = "/proc/self/status";

function record() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  // On Linux maxRSS starts from the parent's peak.
  const kibibytes = existsSync(STATUS) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]) : maxRSS;
  const usage = { coreSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (kibibytes * 1024) / 1e6 };
  writeFileSync(process.env.USAGE_FILE, JSON.stringify(usage));
}

if (isMainThread) process.on("exit", record);
