// Choosing channels by label, pattern or index, and deriving bipolar ones.

import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { isMonitorIndex, namesEeg } from "./channel-kind.js";
import { narrowest } from "./filters.js";
import type { ReadSamples } from "./reader.js";
import type { Channel, ChannelPart, Recording } from "./types.js";
import { MICROVOLTS } from "./units.js";

export type ReadableChannel = Channel & { readonly read: ReadSamples };
type Labelled = Pick<Channel, "label" | "name">;
type Selectors = readonly (string | number)[];

const fold = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

/** The electrode or track alone: "EEG Fp1-Ref", "EEG L1(Fp1)" and "ROOT/Fp1." all give "fp1". */
function bareName(label: string): string {
  const name = fold(label)
    .replace(/^.*\/|^eeg[ _:.-]+/g, "")
    .replace(/[ _-]+ref$|\.+$/, "");
  return /\(([^()]+)\)$/.exec(name)?.[1] ?? name;
}

/** `*` stands for any text and `?` for one character. */
export function matchesPattern(pattern: string, text: string): boolean {
  // reached[i]: the pattern so far matches the first i characters.
  let reached = Array.from({ length: text.length + 1 }, (_, i) => i === 0);
  for (const symbol of pattern.split("")) {
    const earliest = reached.indexOf(true);
    if (earliest < 0) return false;
    const step = (i: number): boolean => i > 0 && reached[i - 1] && (symbol === "?" || symbol === text[i - 1]);
    reached = reached.map((_, i) => (symbol === "*" ? i >= earliest : step(i)));
  }
  return reached[text.length];
}

/** The channels that one selector names. The strictest reading that finds any wins. */
export function findChannels(channels: readonly Labelled[], selector: string | number): number[] {
  const text = typeof selector === "number" ? `#${selector}` : selector;
  const wanted = fold(text);
  const readings: ((channel: Labelled, index: number) => boolean)[] = [
    ({ label }) => label === text,
    ({ label, name }) => fold(label) === wanted || fold(name) === wanted,
    ({ label }, index) => [`${index}`, `#${index}`, `${fold(label)}#${index}`].includes(wanted),
    ({ label }) => bareName(label) === wanted,
    ({ label }) => /[*?]/.test(wanted) && [fold(label), bareName(label)].some((name) => matchesPattern(wanted, name)),
  ];
  for (const reading of readings) {
    const found = channels.flatMap((channel, index) => (reading(channel, index) ? [index] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** The two channels of "A-B". Labels may hold hyphens themselves, so each hyphen is tried. */
function findPair(file: string, channels: readonly Labelled[], selector: string): [number, number] | undefined {
  for (const { index } of selector.matchAll(/-/g)) {
    const [plus, minus] = [selector.slice(0, index), selector.slice(index + 1)].map((s) => findChannels(channels, s));
    if (plus.length === 0 || minus.length === 0) continue;
    if (plus.length === 1 && minus.length === 1) return [plus[0], minus[0]];
    const message = `${file}: a side of "${selector}" fits several channels. Name them by index, as #${plus[0]}-#${minus[0]}.`;
    throw new EegDepthError("ambiguous", message);
  }
  return undefined;
}

/** The channels that `selectors` name, alone or as a side of a derivation. */
export function mentionedBy(file: string, channels: readonly Labelled[], selectors: Selectors = []): number[] {
  return selectors.flatMap((selector) => {
    const found = findChannels(channels, selector);
    return found.length > 0 ? found : (findPair(file, channels, String(selector)) ?? []);
  });
}

/** At each time, the poorer of the two sides. */
function commonParts(...sides: Channel[]): ChannelPart[] | undefined {
  const starts = [...new Set(sides.flatMap(({ parts = [] }) => parts.map(({ from }) => from)))].sort((a, b) => a - b);
  if (starts.length === 0) return undefined;
  return starts.map((from) => {
    const current = sides.map((side) => side.parts?.findLast((part) => part.from <= from) ?? side);
    const sampleRate = Math.min(...current.map((part) => part.sampleRate));
    return { from, sampleRate, filters: narrowest(current.map((part) => part.filters)) };
  });
}

function difference(file: string, label: string, plus: ReadableChannel, minus: ReadableChannel): ReadableChannel {
  if (plus.sampleRate !== minus.sampleRate || plus.unit !== minus.unit || plus === minus) {
    const sides = [plus, minus].map(({ name, sampleRate, unit }) => `${name} (${sampleRate} Hz, ${unit || "no unit"})`);
    const message = `${file}: "${label}" needs two different channels of one rate and unit, but has ${sides.join(" and ")}.`;
    throw new EegDepthError("unsupported", message);
  }
  return {
    label,
    name: label,
    sampleRate: plus.sampleRate,
    sampleCount: Math.min(plus.sampleCount, minus.sampleCount),
    unit: plus.unit,
    kind: plus.kind,
    filters: narrowest([plus.filters, minus.filters]),
    parts: commonParts(plus, minus),
    async read(first, count) {
      const samples = await plus.read(first, count);
      const reference = await minus.read(first, count);
      for (let i = 0; i < count; i++) samples[i] -= reference[i];
      return samples;
    },
  };
}

export function checkSelectors(selectors: Selectors): void {
  const isSelector = (item: unknown): boolean => typeof item === "string" || Number.isInteger(item);
  if (!Array.isArray(selectors) || selectors.length === 0 || !selectors.every(isSelector)) {
    throw invalid("channels", 'a list of labels, patterns or indices, such as ["Fp1", "F*", 0]', selectors);
  }
}

/** A channel for each selector that names no stored channel, but a pair of them. */
export function derivedChannels(file: string, stored: ReadableChannel[], selectors: Selectors = []): ReadableChannel[] {
  return [...new Set(selectors)].flatMap((selector) => {
    if (typeof selector !== "string" || findChannels(stored, selector).length > 0) return [];
    const pair = findPair(file, stored, selector);
    return pair ? [difference(file, selector.trim(), stored[pair[0]], stored[pair[1]])] : [];
  });
}

function listChannels(channels: readonly Channel[]): string {
  if (channels.length === 0) return "It holds no signal.";
  return `Its channels: ${channels.map(({ label }, index) => `#${index} ${label}`).join(", ")}.`;
}

/** The indices that `selectors` name, in their order and each once, whatever those channels hold. */
export function matchChannels({ name, channels }: Recording, selectors: Selectors): number[] {
  checkSelectors(selectors);
  const indices = selectors.flatMap((selector) => {
    const found = findChannels(channels, selector);
    if (found.length > 0) return found;
    const derivable = typeof selector === "string" && findPair(name, channels, selector);
    const advice = derivable ? "To derive it, pass it to openRecording in `channels` too." : listChannels(channels);
    throw new EegDepthError("unknown-channel", `${name} has no channel "${selector}". ${advice}`);
  });
  return [...new Set(indices)];
}

/**
 * The indices of the channels to score. A selector is a label in any case, an electrode (`Fp1` finds `EEG Fp1-Ref`),
 * a pattern with `*` and `?`, an index from 0, or a derivation that `openRecording` was given. Without selectors:
 * the channels that are, or may be, EEG.
 *
 * @throws EegDepthError `unknown-channel`, `no-eeg`, or `needs-unit` where a chosen channel is no known voltage.
 */
export function selectChannels(recording: Recording, selectors?: Selectors): number[] {
  const { name, channels } = recording;
  const named = selectors === undefined ? undefined : matchChannels(recording, selectors);
  // A pattern such as * also finds trends, which are carried along anyway.
  const chosen = (named ?? [...channels.keys()]).filter((index) =>
    named ? channels[index].kind !== "trend" : channels[index].kind === "eeg",
  );
  if (chosen.length === 0) {
    const slow = channels.find(
      ({ kind, label, unit }) =>
        kind === "trend" && namesEeg(label) && !isMonitorIndex(label) && (unit === MICROVOLTS || unit === ""),
    );
    const cause = slow
      ? `. ${slow.label} is sampled at ${Number(slow.sampleRate.toPrecision(4))} Hz, which is too slow`
      : "";
    const problem = (named ? "the chosen channels are slow trends, not EEG" : "no EEG channel was found") + cause;
    const advice = channels.some(({ kind }) => kind !== "trend") ? " Choose with --channels." : "";
    throw new EegDepthError("no-eeg", `${name}: ${problem}. ${listChannels(channels)}${advice}`);
  }
  const unscaled = chosen.map((index) => channels[index]).find(({ unit }) => unit !== MICROVOLTS);
  if (unscaled) {
    const problem = unscaled.unit ? `is in "${unscaled.unit}", which is no voltage` : "has no unit";
    const advice = "Give its unit with --unit (uV, mV, V or nV), or choose others with --channels.";
    throw new EegDepthError("needs-unit", `${name}: channel ${unscaled.name} ${problem}. ${advice}`);
  }
  return chosen;
}
