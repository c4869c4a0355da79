import { countMotifs } from "../entropy/motifs";
import { entropiesOfTerms, entropyTerms } from "../entropy/terms";
import { reserve } from "./io";
import { Measure } from "./measure";
import { Options } from "./options";
import { isFlat, RATE } from "./seconds";

const TERMS = memory.data(24, 8);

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
    entropyTerms(this.counts, 1, 0, this.classes, false, TERMS, 0);
    entropiesOfTerms(TERMS, 1, 0, 0, changetype<usize>(values), 0);
  }
}
