import { allocate, copyIn, heap } from "./memory.js";

export { withScratch } from "./memory.js";

/**
 * A table of numbers in the module's memory, which kernels read and write in place. It lasts until the `withScratch`
 * that it was made in returns. Parts of it share its numbers, and nothing checks their bounds.
 */
export class Rows {
  count: number;
  readonly width: number;
  /** Values from one row to the next. */
  readonly stride: number;
  /** The place of the first value in memory. Only the bindings use it. */
  start: number;

  constructor(start: number, count: number, width: number, stride = width) {
    this.start = start;
    this.count = count;
    this.width = width;
    this.stride = stride;
  }

  get(row: number, column = 0): number {
    return heap[this.start + row * this.stride + column];
  }

  set(row: number, column: number, value: number): void {
    heap[this.start + row * this.stride + column] = value;
  }

  fillRow(row: number, value: number): void {
    const first = this.start + row * this.stride;
    for (let i = first; i < first + this.width; i++) heap[i] = value;
  }

  fill(value: number): this {
    if (this.stride === this.width) heap.fill(value, this.start, this.start + this.count * this.width);
    else for (let row = 0; row < this.count; row++) this.fillRow(row, value);
    return this;
  }

  /** Rows `from` up to `to`, `step` apart. In a series, `from` may reach back into the rows that it keeps. */
  slice(from: number, to = this.count, step = 1): Rows {
    const count = Math.max(0, Math.ceil((to - from) / step));
    return new Rows(this.start + from * this.stride, count, this.width, step * this.stride);
  }

  row(index: number): Rows {
    return new Rows(this.start + index * this.stride, 1, this.width);
  }

  columns(first: number, width = 1): Rows {
    return new Rows(this.start + first, this.count, width, this.stride);
  }

  /** Of rows that lie end to end: stretches of `width` values, `hop` apart, the first `lead` values before row 0. */
  frames(width: number, hop = width, lead = 0): Rows {
    return new Rows(this.start - lead, Math.floor((this.count * this.width) / hop), width, hop);
  }

  /** Rows that lie end to end, as one. */
  joined(): Rows {
    return new Rows(this.start, 1, this.count * this.width);
  }

  /** Rows that lie end to end, as a typed array that is good until the next rows are made or a kernel is called. */
  view(): Float64Array {
    return heap.subarray(this.start, this.start + this.count * this.width);
  }

  /** A copy of rows that lie end to end, to keep. */
  toArray(): Float64Array {
    return heap.slice(this.start, this.start + this.count * this.width);
  }

  /** From now on, stands for the rows that begin where `room` does. */
  protected moveTo(room: Rows): void {
    this.start = room.start;
  }

  /** Takes the values of rows of the same shape, which may overlap these if both lie end to end. */
  copy(source: Rows): this {
    const { width, count } = source;
    const packed = this.stride === width && source.stride === width;
    for (let row = 0, rows = packed ? 1 : count; row < rows; row++) {
      const from = source.start + row * source.stride;
      heap.copyWithin(this.start + row * this.stride, from, from + (packed ? count : 1) * width);
    }
    return this;
  }
}

/** For the bindings alone. */
export const addressOf = (rows: Rows): number => 8 * rows.start;

/** Rows of unknown content. */
export const newRows = (count: number, width = 1): Rows => new Rows(allocate(8 * count * width) / 8, count, width);

/** A copy of `values`, as one row unless a `width` is given. */
export function rowsOf(values: ArrayLike<number>, width?: number): Rows {
  return new Rows(copyIn(values) / 8, width ? values.length / width : 1, width ?? values.length);
}
