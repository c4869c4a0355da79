import { expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { slepianTapers } from "../../sdk/signal/spectral/slepian.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise, referenceSignals } from "../support/signals.js";

const x = referenceSignals().B.slice(0, 3001);
const y = noise(x.length, 5).map((value, n) => 30 * value + x[Math.max(0, n - 3)]);

describeWith(["python"], "the papers' methods beside SciPy", () => {
  it("Slepian tapers", () => {
    const designs = [256, 251, 16, 5000, 640].map((length, i) => [length, [3, 2.5, 3, 5, 20][i]]);
    const expected = python(
      "import scipy.signal as s\nresult = [s.windows.dpss(n, w, int(2*w - 1)) for n, w in designs]",
      {
        designs,
      },
    );
    designs.forEach(([length, timeBandwidth], design) => {
      const tapers = slepianTapers(length, timeBandwidth);
      expect(tapers.length).toBe(expected[design].length);
      tapers.forEach((taper, k) => {
        const sign = Math.sign(taper.reduce((dot, value, i) => dot + value * expected[design][k][i], 0));
        expectClose(
          taper.map((value) => sign * value),
          expected[design][k],
          { absolute: 1e-10 },
        );
      });
    });
  });

  it.each([
    [128, 2, 1],
    [125, 1, 0.3],
    [127.5, 4, 0.5],
  ])("the multitaper spectrogram at %d Hz", (sampleRate, window, step) => {
    const expected = python(
      `import scipy.signal as s
n = round(window * sampleRate)
starts = [k for k in np.floor(np.arange(999) * step * sampleRate + 0.5).astype(int) if k + n <= len(x)]
mean = lambda k: np.mean([s.periodogram(x[k:k + n], sampleRate, w, detrend="linear")[1] for w in s.windows.dpss(n, 3, 5)], 0)
result = np.ravel([mean(k) for k in starts])`,
      { x, sampleRate, window, step },
    );
    expectClose(signal.multitaperSpectrogram(x, { sampleRate, window, step }).power, expected, { relative: 1e-9 });
  });

  it("coherence, by Welch's method and by tapers", () => {
    const [welch, tapered] = python(
      `import scipy.signal as s
cross = lambda a, b: sum(s.csd(a, b, 128, w, 256)[1] for w in s.windows.dpss(256, 3, 5))
result = [s.coherence(x, y, 125, nperseg=251)[1], abs(cross(x, y))**2 / (cross(x, x) * cross(y, y)).real]`,
      { x, y },
    );
    expectClose(signal.coherence(x, y, { sampleRate: 125, segmentLength: 251 }).coherence, welch, { absolute: 1e-9 });
    const options = { sampleRate: 128, segmentLength: 256, timeBandwidth: 3 };
    expectClose(signal.coherence(x, y, options).coherence, tapered, { absolute: 1e-9 });
  });

  it("the animal study's preprocessing over batches that its decimation does not divide", () => {
    const long = noise(20_000).map((value) => 50 * value + 300);
    const expected = python(
      `import scipy.signal as s
z = s.sosfilt(s.butter(8, 40, fs=500, output="sos"), long - long[0])
result = (z - z.mean())[::3] / abs(z - z.mean()).max()`,
      { long },
    );
    const { samples } = signal.animalPreprocessing(long, { sampleRate: 500, decimation: 3 });
    expectClose(samples, expected, { absolute: 1e-9 });
  });

  it("Shannon entropy in both binnings, and the animal study's preprocessing", () => {
    const [own, fixed, prepared] = python(
      `import scipy.signal as s, scipy.stats as t
z = s.sosfilt(s.butter(8, 40, fs=500, output="sos"), x - x[0])
z -= z.mean()
result = [t.entropy(np.histogram(x, 60)[0], base=60), t.entropy(np.histogram(x.clip(-40, 40), 40, (-40, 40))[0], base=40),
          z[::4] / abs(z).max()]`,
      { x },
    );
    expect(signal.shannonEntropy(x)).toBeCloseTo(own, 12);
    expect(signal.shannonEntropy(x, { bins: 40, binWidth: 2 })).toBeCloseTo(fixed, 12);
    const { samples, sampleRate } = signal.animalPreprocessing(x, { sampleRate: 500 });
    expect(sampleRate).toBe(125);
    expectClose(samples, prepared, { absolute: 1e-9 });
  });
});
