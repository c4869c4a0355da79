// Counts of amplitudes, patterns, templates and phrases, and the entropy of counts.

import type { Samples } from "../sdk/errors/checks.js";
import type { WindowEnds } from "./arrays.js";
import { allocate, copyIn, withScratch } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows } from "./rows.js";

/** A row of terms is Σw, Σ w·ln w and the number of weights w. Terms may be added up before an entropy is taken. */
export const TERMS = 3;

/** The weights are the values of each row, or their squares. */
export function entropyTerms(x: Rows, squared = false, out = newRows(x.count, TERMS)): Rows {
  kernels().entropyTerms(addressOf(x), x.count, x.stride, x.width, +squared, addressOf(out), out.stride);
  return out;
}

/** The same in single precision, for scores. An entropy is then within about 1e-6. */
export function roughEntropyTerms(x: Rows, squared = false, out = newRows(x.count, TERMS)): Rows {
  kernels().roughEntropyTerms(addressOf(x), x.count, x.stride, x.width, +squared, addressOf(out), out.stride);
  return out;
}

/** For `entropiesOf`: divide by the log of the number of weights. */
export const NORMALISED = 0;

/** The entropy in nats of each row of terms, over `divisor`. NaN where all weights are 0. */
export function entropiesOf(terms: Rows, divisor: number, out = newRows(terms.count)): Rows {
  kernels().entropiesOfTerms(addressOf(terms), terms.count, terms.stride, divisor, addressOf(out), out.stride);
  return out;
}

/** Each row's counts in `bins` bins of `width` from `start`. The end bins take all that lies beyond. */
export function histograms(x: Rows, start: number, width: number, bins: number, out = newRows(x.count, bins)): Rows {
  const work = allocate(4 * bins);
  kernels().histograms(addressOf(x), x.count, x.stride, x.width, start, width, bins, work, addressOf(out));
  return out;
}

export interface HistogramRule {
  /** In seconds. */
  window: number;
  bins: number;
  /** If above 0, bins of this width around 0. Otherwise they span the window's range. */
  binWidth: number;
}

/** The terms of the histogram of each window's `clean` seconds, a row for each of `ends`. NaN where its range is. */
export function windowHistogramTerms(
  { samples, clean, ranges }: Record<"samples" | "clean" | "ranges", Rows>,
  { firstRow, step }: WindowEnds,
  { window, bins, binWidth }: HistogramRule,
): Rows {
  const spans = ranges.slice(firstRow, ranges.count, step);
  const terms = newRows(spans.count, TERMS);
  // biome-ignore format: signal, windows, bins, output
  kernels().windowHistogramTerms(
    addressOf(samples.row(firstRow)), addressOf(clean.row(firstRow)),
    spans.count, step, window,
    addressOf(spans), spans.stride, bins, binWidth,
    allocate(16 * bins), addressOf(terms),
  );
  return terms;
}

/** In the order of the kernel's codes. */
export const TIE_RULES = ["none", "any-pair", "near-first"] as const;

export interface MotifRule {
  order: number;
  delay: number;
  tieRule: (typeof TIE_RULES)[number];
  tieThreshold: number;
}

export const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function callMotifs(
  address: number,
  x: Pick<Rows, "count" | "stride" | "width">,
  single: number,
  rule: MotifRule,
  out: Rows,
): Rows {
  const { order, delay, tieRule, tieThreshold } = rule;
  // biome-ignore format: input, rule, output
  kernels().countMotifs(
    address, x.count, x.stride, x.width - (order - 1) * delay, single,
    order, delay, TIE_RULES.indexOf(tieRule), tieThreshold,
    out.width - 1, addressOf(out),
  );
  return out;
}

/** For each row, the count of each of the order! patterns that lie within it, and last that of the flat ones. */
export const countMotifs = (x: Rows, rule: MotifRule, out: Rows): Rows => callMotifs(addressOf(x), x, 0, rule, out);

/** As `countMotifs`, of a whole signal. Undefined if a sample is not finite. */
export function motifsOf(x: Samples, rule: MotifRule): Rows | undefined {
  const single = +(x instanceof Float32Array && rule.order === 3 && rule.tieRule === "none");
  const address = copyIn(x, single ? Float32Array : Float64Array);
  if (!kernels().allFinite(address, x.length, single)) return undefined;
  const shape = { count: 1, stride: 0, width: x.length };
  return callMotifs(address, shape, single, rule, newRows(1, factorial(rule.order) + 1));
}

/**
 * With c the number of templates within r of a template, itself included, a row of match sums is Σ ln c for lengths m
 * and m + 1, Σ c for both, and c of the last template of length m.
 */
export const MATCH_SUMS = 5;

/** What kernels/entropy/window-templates.ts takes, and the samples by which it can move on. */
const WINDOW_SAMPLES = 1024;
const WINDOW_HOP = 128;

/** Counts matching templates of length `m` in one window after another, with no other matcher's calls in between. */
export class TemplateMatcher {
  private readonly m: number;
  /** The last window, if the kernel still holds its order. */
  private held?: Rows;

  constructor(m: number) {
    this.m = m;
  }

  /** `x` is one row of more than `m` finite values. */
  match(x: Rows, r: number, out = newRows(1, MATCH_SUMS)): Rows {
    const { m, held } = this;
    this.held = m === 2 && x.width <= WINDOW_SAMPLES ? x : undefined;
    if (this.held) {
      const slid = held?.width === WINDOW_SAMPLES && x.width === WINDOW_SAMPLES && x.start === held.start + WINDOW_HOP;
      kernels().matchWindow(addressOf(x), x.width, r, +slid, addressOf(out));
    } else {
      const { matchTemplates, templateWorkBytes } = kernels();
      withScratch(() =>
        matchTemplates(addressOf(x), x.width, m, r, allocate(templateWorkBytes(x.width, m) >>> 0), addressOf(out)),
      );
    }
    return out;
  }

  /** Whether a smaller `r` is known to give the same sums as the last call. */
  holdsAt(r: number): boolean {
    return this.held !== undefined && kernels().farthestMatch(this.held.width) <= r;
  }
}

/** Lempel and Ziv's phrases in one row of finite values, split at `threshold` or else at their median. */
export function countPhrases(x: Rows, threshold = Number.NaN): number {
  return withScratch(() => kernels().countPhrases(addressOf(x), x.width, threshold, allocate(48 * (x.width + 48))));
}
