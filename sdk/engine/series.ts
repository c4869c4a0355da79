import { copyIn, heap } from "../../bindings/memory.js";

/**
 * What a stage gives: `width` numbers for each second. It holds the block of seconds being scored, rows 0 to
 * `count` − 1, and as many earlier rows as its readers asked it to keep, rows −1, −2 and so on.
 */
export class Series {
  readonly width: number;
  count = 0;
  /** The rows, oldest first. Row 0 begins at `start`. */
  data = new Float64Array(0);
  start = 0;
  private readonly fill: number;

  /** `fill` stands in the rows before the first second. */
  constructor(width: number, fill = Number.NaN) {
    this.width = width;
    this.fill = fill;
  }

  /** Call while setting up, to read so many rows back later. */
  keep(rows: number): this {
    this.start = Math.max(this.start, rows * this.width);
    return this;
  }

  /** Moves on to a block of `count` rows, whose stage must then write every value. */
  advance(count: number): void {
    const kept = this.count * this.width;
    const old = this.data;
    if (old.length < this.start + count * this.width) {
      this.data = new Float64Array(this.start + count * this.width);
      if (old.length === 0) this.data.fill(this.fill, 0, this.start);
      else this.data.set(old.subarray(kept, kept + this.start));
    } else if (this.start > 0) {
      old.copyWithin(0, kept, kept + this.start);
    }
    this.count = count;
  }

  get(row: number, column = 0): number {
    return this.data[this.start + row * this.width + column];
  }

  set(row: number, column: number, value: number): void {
    this.data[this.start + row * this.width + column] = value;
  }

  /** A view of rows `from` up to `to`; by default, of the block. */
  rows(from = 0, to = this.count): Float64Array {
    return this.data.subarray(this.start + from * this.width, this.start + to * this.width);
  }

  fillRow(row: number, value: number): void {
    this.data.fill(value, this.start + row * this.width, this.start + (row + 1) * this.width);
  }

  /** Copies the block and `before` earlier rows to scratch memory, for a kernel. Returns the address of row 0. */
  load(before = 0): number {
    return copyIn(this.rows(-before)) + 8 * before * this.width;
  }

  /** Takes the block from scratch memory. */
  store(address: number): void {
    this.data.set(heap().subarray(address / 8, address / 8 + this.count * this.width), this.start);
  }
}
