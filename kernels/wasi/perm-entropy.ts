import { countMotifs } from "../entropy/motifs";
import { reserve } from "./io";
import { entropyOf, Measure } from "./measure";
import { Options } from "./options";
import { isFlat, RATE } from "./seconds";

export class PermEntropy extends Measure {
  private order: i32 = 0;
  private delay: i32 = 0;
  private classes: i32 = 1;
  private counts: usize = 0;

  constructor(options: Options) {
    super(options, 20, 2);
    this.columns.push("perm_entropy");
    this.order = options.integer("--order", 3, 2, 6);
    this.delay = options.integer("--delay", 1, 1, (RATE - 1) / (this.order - 1));
    for (let factor = 2; factor <= this.order; factor++) this.classes *= factor;
    this.counts = reserve(usize(this.classes + 1) << 3);
  }

  compute(x: usize, _afterGap: bool, values: StaticArray<f64>): void {
    if (isFlat(x, this.length)) return;
    const patterns = this.length - (this.order - 1) * this.delay;
    countMotifs(x, 1, 0, patterns, false, this.order, this.delay, 0, 0, this.classes, this.counts);
    values[0] = entropyOf(this.counts, this.classes, false) / Math.log(this.classes);
  }
}
