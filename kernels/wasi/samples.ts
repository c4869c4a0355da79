import { BAD_INPUT, fail, read, reserve } from "./io";
import { parseDecimal } from "./numbers";

const BUFFER_BYTES: usize = 65536;
const LONGEST_LINE: usize = 100;
const LINE_FEED: u8 = 10;
/** The first is what pandas writes for NaN in a table of one column. */
const MISSING = ['""', "", "NaN", "nan", "NA", "Inf", "-Inf", "inf", "-inf", "Infinity", "-Infinity"];

/** The samples on standard input: one a line, or little-endian floats. */
export class Samples {
  count: i64 = 0;
  /** The sample that `advance` has just read. */
  value: f64 = 0;
  private readonly buffer: usize = reserve(BUFFER_BYTES);
  private start: usize = 0;
  private end: usize = 0;
  private ended: bool = false;

  /** `width` is the bytes of a float, or 0 for text. */
  constructor(private readonly width: usize) {}

  /** False at the end of the input. */
  advance(): bool {
    if (!this.holds(1)) return false;
    this.count++;
    this.value = this.width === 0 ? this.nextLine() : this.nextFloat();
    return true;
  }

  /** Whether so many unread bytes can be had. It waits for no more than that, so that a live feed is not held up. */
  private holds(bytes: usize): bool {
    while (this.end - this.start < bytes && !this.ended) {
      memory.copy(this.buffer, this.buffer + this.start, this.end - this.start);
      this.end -= this.start;
      this.start = 0;
      const received = read(this.buffer + this.end, BUFFER_BYTES - this.end);
      this.end += received;
      this.ended = received === 0;
    }
    return this.end - this.start >= bytes;
  }

  private nextFloat(): f64 {
    if (!this.holds(this.width)) fail(BAD_INPUT, `The input ends inside sample ${this.count}. Is --format right?`);
    const address = this.buffer + this.start;
    this.start += this.width;
    return this.width === 4 ? load<f32>(address) : load<f64>(address);
  }

  private nextLine(): f64 {
    let length: usize = 0;
    while (
      length <= LONGEST_LINE &&
      this.holds(length + 1) &&
      load<u8>(this.buffer + this.start + length) !== LINE_FEED
    ) {
      length++;
    }
    const line = String.UTF8.decodeUnsafe(this.buffer + this.start, length).trim();
    this.start = min(this.end, this.start + length + 1);
    const value = parseDecimal(line);
    if (length > LONGEST_LINE || (isNaN(value) && !MISSING.includes(line))) {
      fail(BAD_INPUT, `Line ${this.count} is not one number. Give one sample a line, or floats with --format.`);
    }
    return value;
  }
}
