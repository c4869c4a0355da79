import { fail, WRONG_CALL } from "./io";
import { formatNumber, parseDecimal } from "./numbers";

/** The command's `--name value` and `--name=value` pairs. Each is taken once, so that those left over can be refused. */
export class Options {
  private readonly given: Map<string, string> = new Map();
  private readonly known: string[] = [];

  constructor(words: string[]) {
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (!word.startsWith("--")) fail(WRONG_CALL, `"${word}" is not an option. Samples come on standard input.`);
      const equals = word.indexOf("=");
      if (equals >= 0) this.given.set(word.slice(0, equals), word.slice(equals + 1));
      else this.given.set(word, i + 1 < words.length ? words[++i] : "");
    }
  }

  /** A `fallback` of NaN makes the option required. */
  number(name: string, fallback: f64, least: f64, greatest: f64, whole: bool = false): f64 {
    const text = this.take(name);
    const value = text === null ? fallback : parseDecimal(text);
    if (!(value >= least && value <= greatest) || (whole && value !== floor(value))) {
      const expected = `a ${whole ? "whole " : ""}number from ${formatNumber(least)} to ${formatNumber(greatest)}`;
      fail(WRONG_CALL, `${name} must be ${expected}, but is ${text === null ? "not given" : `"${text}"`}.`);
    }
    return value;
  }

  integer(name: string, fallback: i32, least: i32, greatest: i32): i32 {
    return i32(this.number(name, fallback, least, greatest, true));
  }

  /** The first of `choices` is the default. */
  choice(name: string, choices: string[]): string {
    const text = this.take(name);
    if (text === null) return choices[0];
    if (!choices.includes(text)) fail(WRONG_CALL, `${name} must be one of ${choices.join(", ")}, but is "${text}".`);
    return text;
  }

  refuseTheRest(): void {
    if (this.given.size === 0) return;
    fail(WRONG_CALL, `This measure has no option ${this.given.keys()[0]}. It has ${this.known.join(", ")}.`);
  }

  private take(name: string): string | null {
    this.known.push(name);
    if (!this.given.has(name)) return null;
    const text = this.given.get(name);
    this.given.delete(name);
    return text;
  }
}
