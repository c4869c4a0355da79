// The filters that a header says the signal has been through.
import { parseDecimal } from "./header-text.js";
import type { Filters } from "./types.js";

/** `LF`, `LFF` and "low cut" name the end of the band that is removed, so they are the high-pass. */
const NAMES = {
  highpass: "hpf?|high[ -]?pass|lff?|lcf?|low[ -]?(?:cut(?:[ -]?off)?|freq(?:uency)?|filter)|tc|time ?const(?:ant)?",
  lowpass: "lpf?|low[ -]?pass|hff?|hcf?|high[ -]?(?:cut(?:[ -]?off)?|freq(?:uency)?|filter)",
  notch: "nf?|notch|rf|bsf?|band[ -]?stop",
} as const;
const NUMBER = String.raw`\d*[.,]?\d+(?:e[+-]?\d+)?`;
const VALUE = String.raw`(?: ?filter)?[\s:=]*(dc|${NUMBER}) ?(k?hz|m?s(?:ec)?\b)?`;
/** Such as `0.5-70 Hz`, alone or as a band-pass. */
const BAND = new RegExp(
  String.raw`(?:^(?=.*hz)|(?:bpf?|band[ -]?pass)[\s:=]*)(dc|${NUMBER}) ?(?:hz)? ?(?:-|to) ?(${NUMBER}) ?(k?hz)?`,
);

/** In Hz. A first-order filter with a time constant of τ seconds has its corner at 1 / 2πτ. */
export function cornerOf(value: string, unit = "hz"): number {
  if (/^dc$/i.test(value)) return 0;
  const number = parseDecimal(value);
  if (/hz/i.test(unit)) return /^k/i.test(unit) ? 1000 * number : number;
  const seconds = /^m/i.test(unit) ? number / 1000 : number;
  return seconds === 0 ? 0 : Number((1 / (2 * Math.PI * seconds)).toPrecision(4));
}

/** Writers put 0 for a filter that is off. A band that ends below its start tells nothing: some writers swap the two. */
function usableFilters({ highpass = NaN, lowpass = NaN, notch = NaN }: Filters): Filters | undefined {
  const isBand = !(lowpass > 0 && highpass >= lowpass);
  const filters = {
    ...(isBand && highpass >= 0 && { highpass }),
    ...(isBand && lowpass > 0 && { lowpass }),
    ...(notch > 0 && { notch }),
  };
  return Object.keys(filters).length > 0 ? filters : undefined;
}

/** From words such as `HP:0.1Hz LP:75Hz N:50`, `TC 0.3 s, HF 70`, `0.5-30 Hz` and `DC`. */
export function parseFilters(words: string): Filters | undefined {
  const text = words.trim().toLowerCase();
  if (text === "") return undefined;
  const cornersOf = (names: string): number[] =>
    [...text.matchAll(new RegExp(`(?<=^|[^a-z]|hz)(${names})${VALUE}`, "g"))].map(([, name, value, unit]) =>
      cornerOf(value, unit ?? (name.startsWith("t") ? "s" : "hz")),
    );
  const [, low, high, unit] = BAND.exec(text) ?? [];
  // A signal that was filtered again has both entries.
  return narrowest([
    ...cornersOf(NAMES.highpass).map((highpass) => ({ highpass })),
    ...cornersOf(NAMES.lowpass).map((lowpass) => ({ lowpass })),
    ...cornersOf(NAMES.notch).map((notch) => ({ notch })),
    low ? { highpass: cornerOf(low), lowpass: cornerOf(high, unit) } : undefined,
    /^dc\b/.test(text) ? { highpass: 0 } : undefined,
  ]);
}

/** The band that all of these leave whole. */
export function narrowest(all: readonly (Filters | undefined)[]): Filters | undefined {
  const stated = (name: keyof Filters): number[] =>
    all.flatMap((filters) => usableFilters(filters ?? {})?.[name] ?? []);
  const lowpasses = stated("lowpass");
  return usableFilters({
    highpass: Math.max(...stated("highpass")),
    lowpass: lowpasses.length > 0 ? Math.min(...lowpasses) : undefined,
    notch: stated("notch")[0],
  });
}

/** As EDF+ spells them. */
export function filtersText({ highpass, lowpass, notch }: Filters = {}): string {
  const entries = [
    highpass !== undefined && (highpass === 0 ? "HP:DC" : `HP:${highpass}Hz`),
    lowpass && `LP:${lowpass}Hz`,
    notch && `N:${notch}Hz`,
  ];
  return entries.filter(Boolean).join(" ");
}
