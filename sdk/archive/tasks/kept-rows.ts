// An exact median needs every row. Those of a long recording wait on disk, so that memory does not follow its length.
import { appendFileSync, closeSync, openSync, readSync, rmSync } from "node:fs";
import { writing } from "../../store/failures.js";

/** Four and a half hours, so most operations never touch the disk. */
const MOST_PAGE_ROWS = 1 << 14;

/** Columns in single precision. A page holds `pageRows` of the first column, then as many of the second, and so on. */
export class KeptRows {
  private readonly path: string;
  private readonly pageRows: number;
  private readonly page: Float32Array;
  private pagesOnDisk = 0;
  private filled = 0;

  /** `path` is free for a temporary file. */
  constructor(path: string, columnCount: number, expectedRows: number) {
    this.path = path;
    this.pageRows = Math.min(expectedRows, MOST_PAGE_ROWS);
    this.page = new Float32Array(columnCount * this.pageRows);
  }

  add(columns: readonly Float64Array[]): void {
    const { page, pageRows } = this;
    for (let first = 0, rows = columns[0]?.length ?? 0; first < rows; ) {
      if (this.filled === pageRows) {
        writing(this.path, () => appendFileSync(this.path, new Uint8Array(page.buffer)));
        this.pagesOnDisk++;
        this.filled = 0;
      }
      const end = Math.min(rows, first + pageRows - this.filled);
      for (const [index, values] of columns.entries()) {
        page.set(values.subarray(first, end), index * pageRows + this.filled);
      }
      this.filled += end - first;
      first = end;
    }
  }

  /** Gives each whole column in turn, good until the next is asked for, and then removes the file. */
  *drain(): Generator<Float32Array> {
    const { page, pageRows, pagesOnDisk, filled } = this;
    const values = new Float32Array(pagesOnDisk * pageRows + filled);
    const file = pagesOnDisk > 0 ? openSync(this.path, "r") : undefined;
    try {
      for (let start = 0; start < page.length; start += pageRows) {
        for (let index = 0; file !== undefined && index < pagesOnDisk; index++) {
          readSync(file, values, 4 * index * pageRows, 4 * pageRows, index * page.byteLength + 4 * start);
        }
        values.set(page.subarray(start, start + filled), pagesOnDisk * pageRows);
        yield values;
      }
    } finally {
      if (file !== undefined) {
        closeSync(file);
        rmSync(this.path);
      }
    }
  }
}
