// Numbers straight into bytes. Only exact operations are used, so every engine writes the same digits.

/** The longest text of a number: `-0.0000012345678901234567`. */
export const MAX_NUMBER_BYTES = 25;

const SIGNIFICANT = 7;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
const [MINUS, POINT, ZERO] = [45, 46, 48];

function writeAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  return at + text.length;
}

/** Writes the last `count` digits of `digits` so that they end before `end`, and returns the digits left over. */
function writeLastDigits(bytes: Uint8Array, end: number, digits: number, count: number): number {
  let rest = digits;
  for (let at = end - 1; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return rest;
}

function digitCount(whole: number): number {
  let count = 1;
  while (whole >= POWERS_OF_TEN[count]) count++;
  return count;
}

/** The shortest text that reads back as the same finite number. Returns where it ends. */
export function writeExact(bytes: Uint8Array, at: number, value: number): number {
  if ((value | 0) !== value || value < 0) return writeAscii(bytes, at, String(value));
  const count = digitCount(value);
  writeLastDigits(bytes, at + count, value | 0, count);
  return at + count;
}

/** A finite number to 7 significant digits, or all that stand before the point. Returns where it ends. */
export function writeRounded(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  if (value < 0) bytes[at++] = MINUS;
  const size = Math.abs(value);
  if (size >= 1e6 || size === (size | 0)) return writeExact(bytes, at, Math.round(size));
  if (size < 1e-5) return writeAscii(bytes, at, String(Number(size.toPrecision(SIGNIFICANT))));

  let decimals = SIGNIFICANT - digitCount(size);
  while (size * POWERS_OF_TEN[decimals] < 1e6) decimals++;
  const digits = (size * POWERS_OF_TEN[decimals] + 0.5) | 0;
  const wholeCount = Math.max(1, (digits < 1e7 ? SIGNIFICANT : SIGNIFICANT + 1) - decimals);
  const point = at + wholeCount;
  let end = point + 1 + decimals;
  writeLastDigits(bytes, point, writeLastDigits(bytes, end, digits, decimals), wholeCount);
  bytes[point] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  return end === point + 1 ? point : end;
}
