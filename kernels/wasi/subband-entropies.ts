import { waveletLevel } from "../filter/wavelet";
import { at } from "../lib/lanes";
import { reserve } from "./io";
import { entropyOf, Measure } from "./measure";
import { Options } from "./options";
import { isFlat, RATE } from "./seconds";

// As waveletLevel takes them: reversed, low-pass and high-pass weights in turn.
const DB1 = memory.data<f64>([Math.SQRT1_2, Math.SQRT1_2, Math.SQRT1_2, -Math.SQRT1_2]);
const DB3 = memory.data<f64>([
  0.332670552950083, 0.03522629188571, 0.806891509311093, 0.085441273882027, 0.459877502118492, -0.135011020010255,
  -0.135011020010255, -0.459877502118492, -0.085441273882027, 0.806891509311093, 0.03522629188571, -0.332670552950083,
]);
const SHARE_OF_4_TO_8_HZ = 0.4391;

/** Särkelä's wavelet subband entropies. */
export class SubbandEntropies extends Measure {
  private approximation: usize = 0;
  private detail: usize = 0;

  constructor(
    options: Options,
    private readonly highest: f64,
  ) {
    super(options, 5, 1);
    this.columns.push("cwse_4_16");
    this.columns.push("wse_16_32");
    this.approximation = reserve(usize(this.length + RATE) << 2);
    this.detail = reserve(usize(this.length + RATE) << 2);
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
    for (let done = 0; done < level; done++) {
      n = (n - tapCount) / 2 + 1;
      waveletLevel(input, n, taps, tapCount, this.approximation, this.detail);
      input = this.approximation;
    }
    return entropyOf(this.detail, n, true) / Math.log(n);
  }
}
