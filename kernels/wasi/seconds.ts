// Samples at any rate to whole seconds at 128 Hz, by the rules of sdk/engine/resampling.ts and with the filter of
// sdk/signal/filter/resampling-bank.ts. The tests hold the two together.

import { allWithin } from "../arrays/sums";
import { buildResamplingBank, resampleSpan, resamplingBankLength } from "../filter/resample";
import { at } from "../lib/lanes";
import { extremesOf } from "../lib/moments";
import { reserve } from "./io";
import { Samples } from "./samples";

export const RATE = 128;
const LARGEST_SAMPLE = 1e15;
const STOP_BAND_DB = 90.0;

export function isFlat(x: usize, n: i32): bool {
  const extremes = extremesOf(x, n);
  return f64x2.extract_lane(extremes, 0) === f64x2.extract_lane(extremes, 1);
}

export class Seconds {
  /** Seconds given so far. */
  count: i32 = 0;
  /** Whether the latest second lacked samples. It then holds zeros. */
  isGap: bool = false;
  private taps: i32 = 0;
  private bank: usize = 0;
  /** Samples needed on each side of a second. */
  private margin: i32 = 0;
  /** | margin | the next second | margin |, of which `held` values have come. NaN lies outside the input. */
  private span: usize = 0;
  private held: i32 = 0;
  private mended: usize = 0;

  constructor(
    private readonly samples: Samples,
    private readonly rate: f64,
  ) {
    if (rate !== RATE) this.designFilter();
    const bytes = usize(i32(rate) + 2 + 2 * this.margin) << 3;
    this.span = reserve(bytes);
    this.mended = reserve(bytes);
    while (this.held < this.margin) store<f64>(at(this.span, this.held++), NaN);
  }

  /** Writes the next second. False if the input ends first. */
  next(out: usize): bool {
    const n = i32(this.startOf(this.count + 1) - this.startOf(this.count));
    for (; this.held < n + 2 * this.margin; this.held++) {
      store<f64>(at(this.span, this.held), this.samples.advance() ? this.samples.value : NaN);
    }
    if (f64(this.samples.count) < this.startOf(this.count + 1)) return false;

    const own = at(this.span, this.margin);
    this.isGap = !allWithin(own, n, LARGEST_SAMPLE);
    if (this.isGap) memory.fill(out, 0, RATE << 3);
    else if (isFlat(own, n)) for (let i = 0; i < RATE; i++) store<f64>(at(out, i), load<f64>(own));
    else if (this.rate === RATE) memory.copy(out, own, RATE << 3);
    else this.resample(n, out);

    this.held -= n;
    memory.copy(this.span, at(this.span, n), usize(this.held) << 3);
    this.count++;
    return true;
  }

  private startOf(second: i32): f64 {
    return max(0, ceil(second * this.rate - 1e-6));
  }

  private designFilter(): void {
    const ratio = this.rate / RATE;
    const lower = min<f64>(this.rate, RATE);
    const passBand = min(0.4775 * lower, max(47.0, 0.425 * lower));
    this.taps = 8 * i32(ceil((STOP_BAND_DB - 8) / (14.36 * ((lower - 2 * passBand) / this.rate)) / 8));
    this.margin = this.taps / 2 + 1;
    this.bank = reserve(usize(resamplingBankLength(ratio, this.taps)) << 3);
    buildResamplingBank(ratio, this.taps, lower / 2 / this.rate, 0.1102 * (STOP_BAND_DB - 8.7), this.bank);
  }

  private resample(n: i32, out: usize): void {
    memory.copy(this.mended, this.span, usize(this.held) << 3);
    this.holdEdge(this.margin, -1);
    this.holdEdge(this.margin + n - 1, 1);
    const first = this.startOf(this.count) - this.margin;
    resampleSpan(this.mended, first, f64(RATE) * this.count, RATE, this.rate / RATE, this.bank, this.taps, out);
  }

  /** Going outwards from a second's edge, repeats the last good sample from the first bad one on. */
  private holdEdge(edge: i32, direction: i32): void {
    let broken = false;
    for (let i = edge + direction; abs(i - edge) <= this.margin; i += direction) {
      broken = broken || !allWithin(at(this.mended, i), 1, LARGEST_SAMPLE);
      if (broken) store<f64>(at(this.mended, i), load<f64>(at(this.mended, i - direction)));
    }
  }
}
