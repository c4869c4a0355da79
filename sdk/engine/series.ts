import { newRows, Rows } from "../../bindings/rows.js";

/**
 * What a stage gives: `width` numbers for each second. It holds the block of seconds being scored, rows 0 to
 * `count` − 1, and as many earlier rows as its readers asked it to keep, rows −1, −2 and so on.
 *
 * It lies in the kernels' memory while its scorer runs. In between, only the kept rows exist, in JavaScript.
 */
export class Series extends Rows {
  /** Only the rows that were asked for hold values. */
  readonly stepped: boolean;
  private readonly before: number;
  private keptRows = 0;
  private kept?: Float64Array;

  /** `before` stands in the rows before the first second. */
  constructor(width: number, stepped: boolean, before = Number.NaN) {
    super(0, 0, width);
    this.stepped = stepped;
    this.before = before;
  }

  /** Call while setting up, to read so many rows back later. */
  keep(rows: number): this {
    if (this.stepped) throw new Error("A series that skips rows has no past. Derive it from signal.everySecond.");
    this.keptRows = Math.max(this.keptRows, rows);
    return this;
  }

  /** Takes room for blocks of up to `capacity` rows. */
  enter(capacity: number): void {
    this.moveTo(newRows(this.keptRows + capacity, this.width).slice(this.keptRows));
    this.count = 0;
    if (this.keptRows === 0) return;
    this.kept ??= new Float64Array(this.keptRows * this.width).fill(this.before);
    this.latest().view().set(this.kept);
  }

  /** Moves on to a block of `count` rows, whose stage must then write every value. */
  advance(count: number): void {
    if (this.keptRows > 0 && this.count > 0) this.slice(-this.keptRows, 0).copy(this.latest());
    this.count = count;
  }

  leave(): void {
    this.kept?.set(this.latest().view());
  }

  private latest(): Rows {
    return this.slice(this.count - this.keptRows);
  }
}
