// V8's --max-old-space-size holds for the whole process, and stands over the limit that a thread is started with.

let poolsLifting = 0;

/** In megabytes, where the process was started with the flag. */
export function processHeapLimit(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  return Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ]+"?(\d+)/g)].at(-1)?.[1]) || undefined;
}

/** Lets new threads have limits of their own, until the result is called. Heaps that exist keep theirs. */
export async function liftProcessHeapLimit(): Promise<() => void> {
  const limit = processHeapLimit();
  if (limit === undefined) return () => {};
  const { setFlagsFromString } = await import("node:v8");
  if (poolsLifting++ === 0) setFlagsFromString("--max-old-space-size=0");
  return () => {
    if (--poolsLifting === 0) setFlagsFromString(`--max-old-space-size=${limit}`);
  };
}
