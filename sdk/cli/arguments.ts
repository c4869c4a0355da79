// Parsers for option values. The SDK checks their ranges.
import { InvalidArgumentError } from "commander";

export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value)) throw new InvalidArgumentError("Expected a number.");
  return value;
}

/** A comma-separated list. The option may also be repeated. */
export function parseList(text: string, earlier: string[] = []): string[] {
  const items = text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError("Expected at least one name.");
  return [...earlier, ...items];
}

/** For an option that may be repeated, and whose values may hold commas. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
