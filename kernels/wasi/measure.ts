import { entropyTerms } from "../entropy/terms";
import { Options } from "./options";
import { RATE } from "./seconds";

const TERMS = memory.data(24, 8);

/** The entropy in nats of `n` weights, or of their squares. */
export function entropyOf(weights: usize, n: i32, squared: bool): f64 {
  entropyTerms(weights, 1, 0, n, squared, TERMS, 0);
  const sum = load<f64>(TERMS);
  return sum > 0 ? max(0, Math.log(sum) - load<f64>(TERMS, 8) / sum) : NaN;
}

export abstract class Measure {
  /** In seconds, and in samples. */
  readonly window: i32;
  readonly length: i32;
  readonly columns: string[] = [];

  constructor(options: Options, window: i32, shortest: i32) {
    const seconds = options.integer("--window", window, shortest, 3600);
    this.window = seconds;
    this.length = seconds * RATE;
  }

  /**
   * Fills those of `values` that can be had from the window at `x`, which has no gap. The second before it lies
   * before `x`: zeros at the start of the input, and not to be used if `afterGap`.
   */
  abstract compute(x: usize, afterGap: bool, values: StaticArray<f64>): void;
}
