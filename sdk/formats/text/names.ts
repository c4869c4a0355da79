// What the name of a column or variable says: a label, and perhaps a unit.
import { MICROVOLTS, microvoltsPer } from "../units.js";

const TIME_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?|sek(unden)?|seg(undos)?|秒)$/, 1],
  [/^(ms|msecs?|millis|milli ?sec(ond)?s?)$/, 1e-3],
  [/^([uµμ]s(ec)?|micros|micro ?sec(ond)?s?)$/, 1e-6],
  [/^(ns|nanos|nano ?sec(ond)?s?)$/, 1e-9],
  [/^(mins?|minut(es?|en|os))$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
];

/** How many seconds one of `unit` is, or undefined where it is no time. */
export function secondsPer(unit: string): number | undefined {
  const spelling = unit.trim().toLowerCase();
  return TIME_UNITS.find(([pattern]) => pattern.test(spelling))?.[1];
}

const OTHER_UNITS = /^(%|vol ?%|hz|db|mmhg|kpa|bpm|mac|°c|a\.?u\.?|counts?|adu|([nuµμm]|mc)g\/m?l|[uµμ]v(2|\^2))$/i;

/** `word` if it is a known unit, else "". A µ that went through the wrong code page is restored. */
export function unitOf(word: string): string {
  if (/^\?{1,2}V$/.test(word) || (/^[^\0-\x7fмｍ]{1,3}V$/.test(word) && microvoltsPer(word) === undefined))
    return MICROVOLTS;
  const isKnown = microvoltsPer(word) !== undefined || secondsPer(word) !== undefined || OTHER_UNITS.test(word);
  return isKnown ? word : "";
}

export interface Named {
  label: string;
  unit: string;
}

const BRACKETED = /^(.*\S)\s*[([{]\s*(?:in )?([^()[\]{}]*?)\s*[)\]}]$/;
// R turns "EEG (uV)" into "EEG..uV.", and MATLAB into "EEG_uV_".
const SUFFIXED = /^(.*?[^\s_./,-])(?: in |[\s_./,-]+)([^\s_./,]+)[._]?$/;
const LONGEST = 200;

/** Splits `EEG (µV)`, `EEG [mV]`, `eeg_uV` and `time/s`. Brackets around anything but a unit stay in the label. */
export function splitUnit(name: string): Named {
  const text = name.length > LONGEST ? "" : name.replace(/[（）［］]/g, (bracket) => bracket.normalize("NFKC"));
  const bracketed = BRACKETED.exec(text);
  const [, label = "", word = ""] = bracketed ?? SUFFIXED.exec(text) ?? [];
  // "EOG V" and "lead_v" name a direction or an electrode, and "bis_min" a minimum.
  const isDoubtful =
    /^(v|h|min|s)$/i.test(word) && !bracketed && !/time|^t$|zeit|elapsed|onset|start|end|dur/i.test(label);
  const isVolts = word === "V" && !/e[oc]g|lead/i.test(label);
  const unit = isDoubtful && !isVolts ? "" : unitOf(word);
  return unit ? { label, unit } : { label: name, unit: "" };
}

/** Without single quotes, and what copying from a web page or a terminal leaves in it. */
export const plainName = (name: string): string =>
  name
    .replace(/\p{Cc}\[[\d;]*m|\u200b/gu, "")
    .replace(/\s/g, " ")
    .replace(/^'(.*)'$/, "$1");

/** Names that differ only in case, spacing and punctuation have the same key. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
