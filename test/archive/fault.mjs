// Preloaded into the command, this causes a real fault inside a worker once some rows of one recording are on disk.
// FAULT names the fault, FAULT_FILE the recording, and FAULT_FLAG a file that appears when the fault begins.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { isMainThread } from "node:worker_threads";

const FAULTS = {
  exit: () => process.exit(1),
  kill: () => process.kill(process.pid, "SIGKILL"),
  hang() {
    for (;;);
  },
  /** Keeps the thread busy until the flag is taken away. */
  wait() {
    while (fs.existsSync(process.env.FAULT_FLAG));
  },
  hoard() {
    for (const hoard = []; ; ) hoard.push(new Array(1000).fill({}));
  },
};

if (!isMainThread && process.env.FAULT) {
  const { writeSync } = fs;
  let hasStruck = false;
  fs.writeSync = (file, bytes, ...rest) => {
    const written = writeSync(file, bytes, ...rest);
    if (!hasStruck && Buffer.from(bytes.slice(0, 100)).toString().startsWith(`${process.env.FAULT_FILE},`)) {
      hasStruck = true;
      if (process.env.FAULT_FLAG) fs.closeSync(fs.openSync(process.env.FAULT_FLAG, "w"));
      FAULTS[process.env.FAULT]();
    }
    return written;
  };
  syncBuiltinESMExports();
}
