// Node can deadlock as it ends (nodejs/node issue 54918): the main thread waits for V8's background compilations, one of
// which has found the heap at its limit and waits for the main thread to collect it. Scoring invites that, because its
// many buffers count towards the limit. A full collection frees any that wait, and leaves the others megabytes of room.

function collectGarbage(): void {
  // Loaded here, so that the first rows do not wait for them.
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc?.()");
}

/** Does a command's work so that the process can end afterwards. It ends by itself, once all output is written. */
export async function thenLetEnd(work: () => Promise<void>): Promise<void> {
  // For an exit in the middle of the work, which waits for the same threads.
  process.on("exit", collectGarbage);
  try {
    await work();
  } finally {
    process.off("exit", collectGarbage);
    collectGarbage();
  }
}
