import { Options } from "./options";
import { RATE } from "./seconds";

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
