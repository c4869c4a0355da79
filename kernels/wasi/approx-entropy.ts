import { standardDeviation } from "../arrays/sums";
import { matchTemplates, templateWorkBytes } from "../entropy/templates";
import { reserve } from "./io";
import { Measure } from "./measure";
import { Options } from "./options";
import { isFlat } from "./seconds";

const SUMS = memory.data(40, 16);

export class ApproxEntropy extends Measure {
  private m: i32 = 0;
  private rFactor: f64 = 0;
  private work: usize = 0;

  constructor(options: Options) {
    super(options, 8, 1);
    this.columns.push("approx_entropy");
    this.m = options.integer("--m", 2, 1, 16);
    this.rFactor = options.number("--r-factor", 0.2, 0, 100);
    this.work = reserve(templateWorkBytes(this.length, this.m));
  }

  compute(x: usize, _afterGap: bool, values: StaticArray<f64>): void {
    if (isFlat(x, this.length)) return;
    matchTemplates(x, this.length, this.m, this.rFactor * standardDeviation(x, this.length), this.work, SUMS);
    const longer = f64(this.length - this.m);
    values[0] = load<f64>(SUMS) / (longer + 1) - load<f64>(SUMS, 8) / longer + Math.log(longer / (longer + 1));
  }
}
