import { newRows, type Rows } from "../../bindings/rows.js";
import type { Samples } from "../errors/checks.js";
import type { Bridge } from "./bridge.js";

/** Rates such as 173.61 Hz are not exact in binary, and must not move a sample across the edge of a second. */
const SLACK = 1e-6;

/** The number of the first sample at or after a whole second. */
export const startOfSecond = (second: number, sampleRate: number): number =>
  Math.max(0, Math.ceil(second * sampleRate - SLACK));

/** The samples of one channel at its own rate, from their arrival until their second has been scored. */
export class Feed {
  readonly sampleRate: number;
  /** Samples that are needed on each side of a second, to resample it. */
  readonly margin: number;
  /** Samples that must have come after a second, before it can be scored. */
  readonly lead: number;
  /** Samples pushed so far. */
  received = 0;
  private readonly bridge: Bridge | undefined;
  private buffer = new Float64Array(0);
  /** The numbers of the sample at the start of the buffer, and of the first one still needed. */
  private offset = 0;
  private oldest = 0;

  constructor(sampleRate: number, margin: number, bridge?: Bridge) {
    this.sampleRate = sampleRate;
    this.margin = margin;
    this.bridge = bridge;
    this.lead = margin + (bridge?.longest ?? 0);
  }

  startOf(second: number): number {
    return startOfSecond(second, this.sampleRate);
  }

  /** How many seconds from the start have all that they need. */
  wholeSeconds(ended: boolean): number {
    const usable = ended ? this.received : (this.bridge?.settled(this.received) ?? this.received) - this.margin;
    let seconds = Math.max(0, Math.floor(usable / this.sampleRate) + 1);
    while (seconds > 0 && this.startOf(seconds) > usable) seconds--;
    return seconds;
  }

  push(chunk: Samples): void {
    if (this.received + chunk.length > this.offset + this.buffer.length) {
      const kept = this.buffer.subarray(this.oldest - this.offset, this.received - this.offset);
      if (kept.length + chunk.length > this.buffer.length)
        this.buffer = new Float64Array(2 * kept.length + chunk.length);
      this.buffer.set(kept);
      this.offset = this.oldest;
    }
    this.buffer.set(chunk, this.received - this.offset);
    this.bridge?.push(this.buffer, this.offset, this.received, this.received + chunk.length);
    this.received += chunk.length;
  }

  /** Lets go of what no second from `second` on needs. */
  release(second: number): void {
    this.oldest = Math.min(
      this.received,
      Math.max(0, this.startOf(second) - this.margin - 1 - (this.bridge?.reach ?? 0)),
    );
  }

  /** NaN past the last sample. */
  at(sample: number): number {
    return sample < this.received ? this.buffer[sample - this.offset] : Number.NaN;
  }

  /** Samples `from` up to `to` as one row, with NaN for any outside the recording. */
  load(from: number, to: number): Rows {
    const samples = newRows(1, to - from);
    const first = Math.max(0, from);
    const end = Math.max(first, Math.min(to, this.received));
    samples
      .view()
      .fill(Number.NaN, 0, first - from)
      .fill(Number.NaN, end - from)
      .set(this.buffer.subarray(first - this.offset, end - this.offset), first - from);
    return samples;
  }
}
