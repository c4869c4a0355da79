// The ranges and ticks of a plot's axes.
import type { PlotAxis } from "../plot.js";
import { shortened, tick } from "../text.js";

export type Range = [low: number, high: number];

export interface Tick {
  value: number;
  text: string;
}

const MARGIN_SHARE = 0.04;
const LONGEST_CATEGORY = 20;

export function rangeOf({ range, categories }: PlotAxis, values: readonly Float32Array[]): Range {
  if (categories) return [-0.5, categories.length - 0.5];
  if (range) return range;
  const all = Float32Array.from(values.flatMap((some) => [...some].filter(Number.isFinite))).sort();
  if (all.length === 0) return [0, 1];
  const low = all[0];
  const high = all[all.length - 1];
  const margin = MARGIN_SHARE * (high - low) || Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}

/** At most `most` of them, at round values. */
export function ticksOf({ categories, whole }: Omit<PlotAxis, "label">, [low, high]: Range, most: number): Tick[] {
  if (categories) return categories.map((name, value) => ({ value, text: shortened(name, LONGEST_CATEGORY) }));
  const least = Math.max((high - low) / Math.max(2, most), whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, place) => ({ value: (first + place) * step, text: tick((first + place) * step) }));
}
