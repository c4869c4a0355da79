import { copyIn, heap, view, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { partOf } from "../precision.js";

/** Second-order sections as SciPy writes them: rows of b0, b1, b2, a0, a1, a2. */
export type Sections = readonly (readonly number[])[];

const PASS_THROUGH = [1, 0, 0, 1, 0, 0];
/** Few enough to stay in cache. */
const BATCH_SAMPLES = 16384;

function checkSections(sections: Sections): void {
  const isRow = (row: readonly number[]): boolean => row?.length === 6 && row.every(Number.isFinite) && row[3] !== 0;
  if (!Array.isArray(sections) || sections.length === 0 || !sections.every(isRow)) {
    throw invalid("sections", "rows of six finite numbers, b0 b1 b2 a0 a1 a2", sections);
  }
}

/** A recursive filter that carries its state from one call to the next. */
export class SectionFilter {
  /** Both are laid out in pairs of sections, as kernels/filter/sos.ts says. */
  private readonly pairs: Float64Array;
  private readonly state: Float64Array;

  constructor(sections: Sections) {
    checkSections(sections);
    const pairCount = Math.ceil(sections.length / 2);
    this.pairs = new Float64Array(10 * pairCount);
    this.state = new Float64Array(4 * pairCount);
    for (let s = 0; s < 2 * pairCount; s++) {
      const [b0, b1, b2, a0, a1, a2] = sections[s] ?? PASS_THROUGH;
      for (const [i, weight] of [b0, b1, b2, a1, a2].entries())
        this.pairs[10 * (s >> 1) + 2 * i + (s & 1)] = weight / a0;
    }
  }

  /** Takes the state that it would have after an endless run of `level`, so that an offset starts no ringing. */
  settle(level: number): void {
    let input = level;
    for (let s = 0; s < this.state.length / 2; s++) {
      const [b0, b1, b2, a1, a2] = [0, 2, 4, 6, 8].map((i) => this.pairs[10 * (s >> 1) + i + (s & 1)]);
      const output = (input * (b0 + b1 + b2)) / (1 + a1 + a2);
      this.state[4 * (s >> 1) + (s & 1)] = output - b0 * input;
      this.state[4 * (s >> 1) + (s & 1) + 2] = b2 * input - a2 * output;
      input = output;
    }
  }

  /** Filters `count` samples in scratch memory. `out` may be `x`. */
  runAt(x: number, count: number, out: number): void {
    if (count === 0) return;
    withScratch(() => {
      const state = copyIn(this.state);
      kernels().filterSections(x, count, copyIn(this.pairs), this.state.length / 4, state, out);
      this.state.set(heap().subarray(state / 8, state / 8 + this.state.length));
    });
  }

  run(x: Samples): Float64Array {
    const out = new Float64Array(x.length);
    for (let first = 0; first < x.length; first += BATCH_SAMPLES) {
      withScratch(() => {
        const part = partOf(x, first, first + BATCH_SAMPLES);
        const address = copyIn(part);
        this.runAt(address, part.length, address);
        out.set(view(Float64Array, address, part.length), first);
      });
    }
    return out;
  }
}

/** Filters forwards from rest, as `scipy.signal.sosfilt`. */
export function sosFilter(x: Samples, sections: Sections): Float64Array {
  checkSamples("x", x);
  return new SectionFilter(sections).run(x);
}

/** Filters forwards and backwards, for no delay, with the padding and starting state of `scipy.signal.sosfiltfilt`. */
export function sosFiltfilt(x: Samples, sections: Sections): Float64Array {
  const filter = new SectionFilter(sections);
  const zerosIn = (column: number): number => sections.filter((row) => row[column] === 0).length;
  const pad = 3 * (2 * sections.length + 1 - Math.min(zerosIn(2), zerosIn(5)));
  checkSamples("x", x, pad + 1);
  const last = x.length - 1;
  let padded: Float64Array = new Float64Array(x.length + 2 * pad);
  padded.set(x, pad);
  for (let i = 1; i <= pad; i++) {
    padded[pad - i] = 2 * x[0] - x[i];
    padded[pad + last + i] = 2 * x[last] - x[last - i];
  }
  for (let pass = 0; pass < 2; pass++) {
    filter.settle(padded[0]);
    padded = filter.run(padded).reverse();
  }
  return padded.slice(pad, pad + x.length);
}
