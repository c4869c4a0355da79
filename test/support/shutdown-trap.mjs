// Preloaded by ending.ts, this sets up Node's shutdown deadlock when a program prints LAST_WORDS: a small heap that a
// buffer has pushed past its limit, and compilations that will allocate only after the program has finished.
import { isMainThread } from "node:worker_threads";

const FIELDS = Array.from({ length: 100 }, (_, index) => `x${index}`);
const compileInBackground = new Function(
  "f",
  '%PrepareFunctionForOptimization(f); f(); f(); %OptimizeFunctionOnNextCall(f, "concurrent"); f();',
);

function spring() {
  // Garbage that dies young makes V8 lower the limit.
  for (let i = 0; i < 3e6; i++) globalThis.litter = [i, i];
  for (let copy = 0; copy < 6; copy++) {
    // The compiler puts each constant that it folds on the heap.
    const constants = FIELDS.map((name, index) => `${name}: ${index + copy}.5`);
    const sum = [...FIELDS, ...FIELDS, ...FIELDS].map((name) => `o.${name}`).join("+");
    compileInBackground(new Function(`const o = {${constants}}; return () => ${sum}`)());
  }
  globalThis.ballast = new ArrayBuffer(20 << 20);
}

for (const stream of isMainThread ? [process.stdout, process.stderr] : []) {
  const { write } = stream;
  stream.write = (...call) => {
    const result = write.apply(stream, call);
    if (!globalThis.ballast && String(call[0]).includes(process.env.LAST_WORDS)) spring();
    return result;
  };
}
