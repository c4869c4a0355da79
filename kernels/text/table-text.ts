// Cells of a table as text. Only exact operations are used, so every engine writes the same digits.
import { at } from "../lib/lanes";

const POWERS_OF_TEN = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12]);
const ASCII_ZEROS: u64 = 0x3030303030303030;
/** "0.000000" */
const ZERO_POINT_ZEROS: u64 = 0x3030303030302e30;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const FIELD_BYTES = 16;

// Each step halves every lane, by a multiplication that stands for a division. Lowest byte first:
//   | 1234 | 5678 |  ->  | 12 | 34 | 56 | 78 |  ->  | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |
function eightDigits(n: u32): u64 {
  const fours = u64(n / 10000) | (u64(n % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - 10 * tens) << 8);
}

/** Writes n / 10^decimals, for n from 1 to below 10^8, without zeros at the end of a fraction. */
function putDecimal(out: usize, n: u32, decimals: i32): usize {
  const padded = eightDigits(n);
  const leadingZeros = i32(ctz(padded)) >> 3;
  const digits = padded >> (8 * leadingZeros);
  const significant = 8 - (i32(clz(digits)) >> 3);
  const whole = 8 - leadingZeros - decimals;
  if (whole <= 0) {
    store<u64>(out, ZERO_POINT_ZEROS);
    store<u64>(out + 2 - whole, digits | ASCII_ZEROS);
    return out + 2 - whole + significant;
  }
  store<u64>(out, digits | ASCII_ZEROS);
  store<u8>(out + whole, POINT);
  store<u64>(out + whole + 1, (digits >> (8 * whole)) | ASCII_ZEROS);
  return out + (significant > whole ? significant + 1 : whole);
}

/** Whole numbers as they are and others to 7 significant digits. Returns 0 for a number that it leaves to its caller. */
function putNumber(start: usize, value: f64, exact: bool): usize {
  const size = abs(value);
  if (size === 0) {
    store<u8>(start, u8(ASCII_ZEROS));
    return start + 1;
  }
  if (size < 1e-5 || size >= 99999999 || (exact && size !== floor(size))) return 0;
  store<u8>(start, MINUS);
  // 1233 / 4096 is log10(2), so this is the count of decimals, or one more.
  const binaryExponent = i32(reinterpret<u64>(size) >> 52) - 1023;
  let decimals = max(0, 6 - ((binaryExponent * 1233) >> 12));
  decimals -= i32(decimals > 0) & i32(size * load<f64>(at(POWERS_OF_TEN, decimals)) >= 1e7);
  const rounded = i32(size * load<f64>(at(POWERS_OF_TEN, decimals)) + 0.5);
  return inline.always(putDecimal(start + usize(value < 0), rounded, decimals));
}

/** `pieces` holds where each text starts. The next one's start is its end. */
function putPiece(out: usize, pieces: usize, index: i32): usize {
  const start = load<u32>(pieces + 4 * index);
  const length = load<u32>(pieces + 4 * index, 4) - start;
  let done: u32 = 0;
  do {
    v128.store(out + done, v128.load(start + done));
    done += 16;
  } while (done < length);
  return out + length;
}

/**
 * Writes cells, row by row, from cell `first` and at the address stored in `cursor`. Returns the cell at which it
 * stopped: the end, or one whose number the caller must write, after what stands before it.
 *
 * A field is four i32: its numbers' address, the piece that stands before its cells, how many pieces after that one
 * its numbers index (-1 if they are written as numbers), and whether it is exact. Piece 0 stands for a missing value.
 */
export function writeCells(fields: usize, width: i32, pieces: usize, first: i32, end: i32, cursor: usize): i32 {
  let out = load<usize>(cursor);
  let row = first / width;
  let column = first % width;
  let cell = first;
  for (; cell < end; cell++) {
    const field = fields + FIELD_BYTES * column;
    const value = load<f64>(at(load<usize>(field), row));
    const before = load<i32>(field, 4);
    const labels = load<i32>(field, 8);
    out = inline.always(putPiece(out, pieces, before));
    if (labels >= 0 || !isFinite(value)) {
      out = putPiece(out, pieces, value >= 0 && value < labels ? before + 1 + i32(value) : 0);
    } else {
      const after = inline.always(putNumber(out, value, load<bool>(field, 12)));
      if (after === 0) break;
      out = after;
    }
    if (++column === width) {
      column = 0;
      row++;
    }
  }
  store<usize>(cursor, out);
  return cell;
}
