import { entropiesOfTerms, roughEntropyTerms } from "../entropy/terms";
import { waveletHalf } from "../filter/wavelet";
import { at } from "../lib/lanes";
import { addValues } from "../lib/values";
import { reserve } from "./io";
import { Measure } from "./measure";
import { Options } from "./options";
import { isFlat, RATE } from "./seconds";

// As waveletHalf takes them, reversed: the low-pass weights, then the high-pass ones.
const DB1 = memory.data<f64>([Math.SQRT1_2, Math.SQRT1_2, Math.SQRT1_2, -Math.SQRT1_2]);
const DB3 = memory.data<f64>([
  0.33267055295008263, 0.8068915093110925, 0.45987750211849154, -0.13501102001025458, -0.08544127388202666,
  0.03522629188570953, 0.03522629188570953, 0.08544127388202666, -0.13501102001025458, -0.45987750211849154,
  0.8068915093110925, -0.33267055295008263,
]);
const TERMS = memory.data(24, 8);
const SUMS = memory.data(24, 8);
const SHARE_OF_4_TO_8_HZ = 0.4391;

/** Särkelä's wavelet subband entropies. */
export class SubbandEntropies extends Measure {
  private coefficients: usize = 0;

  constructor(
    options: Options,
    private readonly highest: f64,
  ) {
    super(options, 5, 1);
    this.columns.push("cwse_4_16");
    this.columns.push("wse_16_32");
    this.coefficients = reserve(usize(this.length + RATE) << 2);
  }

  compute(x: usize, afterGap: bool, values: StaticArray<f64>): void {
    if (isFlat(x, this.length)) return;
    if (this.highest >= 16) {
      values[0] =
        SHARE_OF_4_TO_8_HZ * this.entropy(x, DB1, 2, 4) + (1 - SHARE_OF_4_TO_8_HZ) * this.entropy(x, DB1, 2, 3);
    }
    if (this.highest >= 32 && !afterGap) values[1] = this.entropy(x, DB3, 6, 2);
  }

  /** Of the details at `level`. The filters start early enough to give what a transform of the whole input would. */
  private entropy(x: usize, taps: usize, tapCount: i32, level: i32): f64 {
    const lead = (tapCount - 2) * ((1 << level) - 1);
    let input = at(x, -lead);
    let n = lead + this.length;
    for (let done = 1; done <= level; done++) {
      n = (n - tapCount) / 2 + 1;
      waveletHalf(input, n, done < level ? taps : at(taps, tapCount), tapCount, this.coefficients);
      input = this.coefficients;
    }
    // A second at a time, so that single precision rounds as it does in the SDK.
    memory.fill(SUMS, 0, 24);
    for (let first = 0; first < n; first += RATE >> level) {
      roughEntropyTerms(at(input, first), 1, 0, RATE >> level, true, TERMS, 0);
      addValues(SUMS, TERMS, 3, SUMS);
    }
    entropiesOfTerms(SUMS, 1, 0, 0, TERMS, 0);
    return load<f64>(TERMS);
  }
}
