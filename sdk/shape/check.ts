import { checkSamples, invalid, type Samples } from "../errors/checks.js";

/** For filters in which one missing sample would spoil every output. */
export function checkFinite(name: string, x: Samples, minLength: number): void {
  checkSamples(name, x, minLength);
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i])) throw invalid(`${name}[${i}]`, "a finite number (cut the signal at its gaps)", x[i]);
  }
}
