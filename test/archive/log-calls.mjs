// Preloaded into the command, this writes each rename and each finished flush of the main thread to CALL_LOG.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  const { openSync, fsync, renameSync } = fs;
  const paths = new Map();
  const calls = [];
  fs.openSync = (path, ...rest) => {
    const file = openSync(path, ...rest);
    paths.set(file, path);
    return file;
  };
  fs.fsync = (file, done) => {
    const call = { flushed: paths.get(file), begun: calls.length };
    fsync(file, (error) => {
      calls.push(call);
      done(error);
    });
  };
  fs.renameSync = (from, to) => {
    calls.push({ from, to });
    renameSync(from, to);
  };
  syncBuiltinESMExports();
  process.on("exit", () =>
    fs.writeFileSync(process.env.CALL_LOG, calls.map((call) => JSON.stringify(call)).join("\n")),
  );
}
