function pastDigits(text: string, from: i32): i32 {
  while (from < text.length && u32(text.charCodeAt(from) - 48) < 10) from++;
  return from;
}

function pastSign(text: string, from: i32): i32 {
  const code = text.charCodeAt(from);
  return code === 43 || code === 45 ? from + 1 : from;
}

/** A decimal number, or NaN for any other text. `parseFloat` alone would read "1,5" as 1. */
export function parseDecimal(text: string): f64 {
  const start = pastSign(text, 0);
  let end = pastDigits(text, start);
  const hasPoint = text.charCodeAt(end) === 46;
  if (hasPoint) end = pastDigits(text, end + 1);
  if (end - start === i32(hasPoint)) return NaN;
  if ((text.charCodeAt(end) | 32) === 101) {
    const exponent = pastSign(text, end + 1);
    end = pastDigits(text, exponent);
    if (end === exponent) return NaN;
  }
  return end === text.length ? parseFloat(text) : NaN;
}

/** All the digits that a value has, and nothing for one that cannot be had. */
export function formatNumber(value: f64): string {
  if (!isFinite(value)) return "";
  const text = value.toString();
  return text.endsWith(".0") ? text.slice(0, -2) : text;
}
