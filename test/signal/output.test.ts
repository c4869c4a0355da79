import { describe, expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { noise } from "../support/signals.js";

/** Over two batches. */
const x = noise(20_001);
const sections = signal.butterworth({ order: 10, sampleRate: 128, lowpass: 30 });
const FILTERS = {
  sosFilter: (input, out?) => signal.sosFilter(input, sections, { out }),
  sosFiltfilt: (input, out?) => signal.sosFiltfilt(input, sections, { out }),
  "firFilter by sums": (input, out?) => signal.firFilter(input, noise(9), { out }),
  "firFilter by transforms": (input, out?) => signal.firFilter(input, noise(100), { out }),
};
const RESAMPLERS = {
  resample: (input, out?) => signal.resample(input, { from: 250, to: 128, out }),
  "resample to the same rate": (input, out?) => signal.resample(input, { from: 128, to: 128, out }),
};
const same = (a, b) => Buffer.from(a.slice().buffer).equals(Buffer.from(b.slice().buffer));

describe.each(Object.entries({ ...FILTERS, ...RESAMPLERS }))("`out` of %s", (name, run) => {
  const expected = run(x);
  const { length } = expected;

  it("is filled and returned, even right beside the input", () => {
    const shared = new Float64Array(x.length + length + 1).fill(Number.NaN);
    shared.set(x);
    const out = shared.subarray(x.length, -1);
    expect(run(shared.subarray(0, x.length), out)).toBe(out);
    expect(same(shared, Float64Array.from([...x, ...expected, Number.NaN]))).toBe(true);
  });

  it("must have the result's type and length", () => {
    for (const out of [
      new Float64Array(length - 1),
      new Float64Array(length + 1),
      new Float32Array(length),
      [],
      null,
    ]) {
      expect(() => run(x, out)).toThrow(`out must be a Float64Array of ${length} values`);
    }
  });

  it("may not overlap a part of the input", () => {
    const shared = noise(x.length + length);
    expect(() => run(shared.subarray(1, x.length + 1), shared.subarray(x.length))).toThrow(/shares no memory with x/);
    expect(same(shared, noise(x.length + length))).toBe(true);
  });

  if (name in FILTERS) {
    it("may be the input itself", () => {
      const input = x.slice();
      expect(same(run(input, input), expected)).toBe(true);
    });
  }
});

describe.each([Float64Array, Float32Array])("`out` of wavedec in %o", (type) => {
  const input = type.from(x);
  const run = (out?) => signal.wavedec(input, { wavelet: "db3", levels: 2, out });
  const expected = run();
  const blank = () => expected.map((band) => new type(band.length));

  it("is filled and returned", () => {
    const out = blank();
    for (const [i, band] of run(out).entries()) expect(band === out[i] && same(band, expected[i])).toBe(true);
  });

  it("must have every band, of its type and length", () => {
    for (const out of [blank().slice(1), new type(3), null]) expect(() => run(out)).toThrow(/a list of 3 arrays/);
    for (const band of [new type(7), new Int32Array(expected[2].length), undefined]) {
      expect(() => run(blank().with(2, band))).toThrow(`out[2] must be a ${type.name} of 10003 values`);
    }
  });

  it("may overlap neither the input nor itself", () => {
    const out = blank();
    expect(() => run(out.with(2, input.subarray(5, 10_008)))).toThrow(/out\[2\] .* shares no memory/);
    expect(() => run(out.with(1, out[0]))).toThrow(/out\[1\] .* shares no memory/);
  });
});
