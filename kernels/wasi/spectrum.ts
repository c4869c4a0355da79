import { at } from "../lib/lanes";
import { addValues } from "../lib/values";
import { transformSegments } from "../spectral/fft";
import { reserve } from "./io";
import { Measure } from "./measure";
import { formatNumber } from "./numbers";
import { Options } from "./options";
import { RATE } from "./seconds";

const SEGMENT = 2 * RATE;
const BINS = SEGMENT / 2 + 1;
const BIN_HZ = 0.5;
const TOP_HZ = 47.0;
/** The mean square of a periodic Hann window. */
const HANN_POWER = 0.375;

/** Welch's density in µV²/Hz: 2 s Hann segments, 1 s apart. */
export class Spectrum extends Measure {
  private readonly hann: usize = reserve(SEGMENT << 3);
  private readonly powers: usize = reserve(BINS << 3);
  private readonly sums: usize = reserve(BINS << 3);

  constructor(
    options: Options,
    private readonly highest: f64,
  ) {
    super(options, 20, 2);
    for (let hertz = BIN_HZ; hertz <= TOP_HZ; hertz += BIN_HZ) this.columns.push("spectrum_" + formatNumber(hertz));
    for (let i = 0; i < SEGMENT; i++) store<f64>(at(this.hann, i), 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / SEGMENT));
  }

  compute(x: usize, _afterGap: bool, values: StaticArray<f64>): void {
    const segments = this.window - 1;
    memory.fill(this.sums, 0, BINS << 3);
    for (let segment = 0; segment < segments; segment++) {
      transformSegments(at(x, segment * RATE), 0, 1, this.hann, true, true, this.powers);
      addValues(this.sums, this.powers, BINS, this.sums);
    }
    const scale = 2.0 / (HANN_POWER * SEGMENT * RATE * segments);
    for (let k = 1; k <= values.length && k * BIN_HZ <= this.highest; k++) {
      values[k - 1] = scale * load<f64>(at(this.sums, k));
    }
  }
}
