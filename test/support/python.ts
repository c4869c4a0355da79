import { execFileSync } from "node:child_process";
import { PYTHON } from "./needs.js";

/**
 * Runs `code` with NumPy as `np` and each input as a variable (typed arrays become float64 arrays), and returns its
 * variable `result`. NaN and infinities travel both ways.
 */
export function python(code: string, inputs = {}) {
  const program = `
import sys, json, numpy as np
def _revive(o): return np.array(o["$array"], dtype=float) if "$array" in o else o
globals().update(json.load(sys.stdin, object_hook=_revive))
${code}
print(json.dumps(result, default=lambda o: o.tolist()))`;
  const input = JSON.stringify(inputs, (_, value) =>
    ArrayBuffer.isView(value) ? { $array: Array.from(value, (x) => (Number.isFinite(x) ? x : String(x))) } : value,
  );
  const output = execFileSync(PYTHON, ["-c", program], { input, encoding: "utf8", maxBuffer: 1 << 30 });
  const quoted = output.replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (all, odd) => (odd ? `{"$odd":"${odd}"}` : all));
  return JSON.parse(quoted, (_, value) => (value?.$odd ? Number(value.$odd) : value));
}
