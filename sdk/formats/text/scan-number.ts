// Decimal text to the nearest double, straight from bytes. This is the hot loop of reading a CSV.
import { textOf } from "./cells.js";

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LOWER_E = 101;
export const POINT = 46;

/** Every power of ten that a double holds exactly. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];
const EXACT = 22;
/** Below this, another digit still gives an exact whole number. */
const ROOM = 9e14;
const SPLITTER = 134217729;

/** What rounding took from a × b (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * (high × 10^lowDigits + low) / 10^places, in pairs of doubles, as the 17 and 19 digits that pandas and NumPy write
 * need. NaN where that is too close to halfway between two doubles to tell.
 */
function longQuotient(high: number, low: number, lowDigits: number, places: number): number {
  const shifted = high * POWERS[lowDigits];
  const rest = productError(high, POWERS[lowDigits]) + low;
  const first = POWERS[Math.min(places, EXACT)];
  const second = POWERS[Math.max(places - EXACT, 0)];
  const divisor = first * second;
  const quotient = shifted / divisor;
  const divisorError = places > EXACT ? productError(first, second) : 0;
  const remainder = shifted - quotient * divisor - productError(quotient, divisor) + rest - quotient * divisorError;
  const correction = remainder / divisor;
  const margin = quotient * 1e-28 + Math.abs(correction) * 1e-15;
  const rounded = quotient + (correction + margin);
  return rounded === quotient + (correction - margin) ? rounded : NaN;
}

function scanRare(bytes: Uint8Array, start: number, end: number): number {
  const value = Math.abs(Number(textOf(bytes, start, end).replace(",", ".")));
  return value < Infinity ? value : NaN;
}

function scanAny(bytes: Uint8Array, start: number, mark: number, out: Float64Array, index: number): number {
  const sign = bytes[start];
  const digitsStart = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = digitsStart;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >= 0 && digit <= 9 && high < ROOM; digit = bytes[++at] - ZERO) high = high * 10 + digit;
  for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO, lowDigits++) low = low * 10 + digit;
  let places = 0;
  if (digit === mark - ZERO) {
    const markAt = at;
    digit = bytes[++at] - ZERO;
    for (; digit >= 0 && digit <= 9 && high < ROOM; digit = bytes[++at] - ZERO) high = high * 10 + digit;
    for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO, lowDigits++) low = low * 10 + digit;
    places = at - markAt - 1;
    if (at === digitsStart + 1) return start;
  } else if (at === digitsStart) return start;

  if ((bytes[at] | 32) === LOWER_E) {
    const exponentSign = bytes[++at];
    if (exponentSign === MINUS || exponentSign === PLUS) at++;
    const exponentStart = at;
    let exponent = 0;
    for (digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
      if (exponent < 1e8) exponent = exponent * 10 + digit;
    }
    if (at === exponentStart) return start;
    places += exponentSign === MINUS ? exponent : -exponent;
  }

  let value = NaN;
  if (lowDigits === 0 && places >= 0 && places <= EXACT) value = high / POWERS[places];
  else if (lowDigits === 0 && places < 0 && places >= -EXACT) value = high * POWERS[-places];
  else if (lowDigits <= 8 && places >= 0 && places <= 2 * EXACT) value = longQuotient(high, low, lowDigits, places);
  if (Number.isNaN(value)) value = scanRare(bytes, start, at);
  out[index] = sign === MINUS ? -value : value;
  return at;
}

/** Digits that fit a 32-bit integer. */
const SHORT = 9;

/** Goes on from `at`, after the first `SHORT` places. `high` is the digits so far, as a whole number. */
function scanFurther(
  bytes: Uint8Array,
  start: number,
  at: number,
  high: number,
  mark: number,
  out: Float64Array,
  index: number,
): number {
  let low = 0;
  let end = at;
  for (let digit = bytes[end] - ZERO; digit >>> 0 < 10; digit = bytes[++end] - ZERO)
    low = (Math.imul(low, 10) + digit) | 0;
  if (end - at > 8 || (bytes[end] | 32) === LOWER_E) return scanAny(bytes, start, mark, out, index);
  const value = longQuotient(high, low, end - at, SHORT + end - at);
  if (Number.isNaN(value)) return scanAny(bytes, start, mark, out, index);
  out[index] = value * (1 - 2 * +(bytes[start] === MINUS));
  return end;
}

/**
 * Stores the number that starts at `start` in `out[index]`, and returns where it ends. Returns `start`, and stores
 * nothing, where no number starts there. `mark` is the byte of the decimal mark. `bytes` must not end in a digit.
 */
export function scanNumber(bytes: Uint8Array, start: number, mark: number, out: Float64Array, index: number): number {
  // Most numbers are short. Their parts fit 32-bit integers, and their sign, which is a coin toss, needs no branch.
  const isNegative = +(bytes[start] === MINUS);
  let at = start + isNegative;
  let whole = 0;
  let fraction = 0;
  let places = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) whole = (Math.imul(whole, 10) + digit) | 0;
  const digits = at - start - isNegative;
  if (digit === mark - ZERO) {
    for (digit = bytes[++at] - ZERO; digit >>> 0 < 10 && places < SHORT; digit = bytes[++at] - ZERO, places++) {
      fraction = (Math.imul(fraction, 10) + digit) | 0;
    }
  }
  if (digits === 0 || digits > SHORT || digits + places > 15 || (bytes[at] | 32) === LOWER_E) {
    return scanAny(bytes, start, mark, out, index);
  }
  const high = whole * POWERS[places] + fraction;
  if (digit >>> 0 < 10) return scanFurther(bytes, start, at, high, mark, out, index);
  out[index] = (high / POWERS[places]) * (1 - 2 * isNegative);
  return at;
}
