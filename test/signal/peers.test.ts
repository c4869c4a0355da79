import { expect, it } from "vitest";
import * as signal from "../../sdk/entries/node.js";
import { LOW_PASS } from "../../sdk/signal/wavelet/wavelet-filters.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { referenceSignals } from "../support/signals.js";
import { sum } from "../twins/signal.js";

const x = referenceSignals().D.subarray(0, 3001);
const TIGHT = { absolute: 1e-9, relative: 1e-9 };

describeWith(["python"], "building blocks beside SciPy, PyWavelets and scikit-learn", () => {
  it("rfft, at any length", () => {
    const lengths = [1, 2, 3, 4, 7, 8, 16, 100, 256, 509, 1024, 2048, 3001];
    const expected = python("result = [[(f := np.fft.rfft(x[:n])).real, f.imag] for n in lengths]", { x, lengths });
    for (const [i, n] of lengths.entries()) {
      const { real, imag } = signal.rfft(x.subarray(0, n));
      expectClose(real, expected[i][0], TIGHT, `real of ${n}`);
      expectClose(imag, expected[i][1], TIGHT, `imag of ${n}`);
    }
  });

  it("rfft, at every length to 1,100 and at long ones, in both precisions", () => {
    const lengths = [...Array.from({ length: 1100 }, (_, i) => i + 1), 4096, 10_007, 11_011, 15_360];
    const { D } = referenceSignals();
    // A weighted sum of all bins stands for each transform.
    const code = `bins = lambda n: np.fft.rfft(D[:n])
result = [np.dot(bins(n).real + 2 * bins(n).imag, np.cos(np.arange(n // 2 + 1))) / n for n in lengths]`;
    const expected = python(code, { D, lengths });
    for (const input of [D, Float32Array.from(D)]) {
      const sums = lengths.map((n) => {
        const { real, imag } = signal.rfft(input.subarray(0, n));
        return sum(Array.from(real, (value, k) => (value + 2 * imag[k]) * Math.cos(k))) / n;
      });
      expectClose(sums, expected, { absolute: input === D ? 1e-11 : 1e-4 });
    }
  });

  it("welch", () => {
    const cases = [
      [256, 128, "hann"],
      [250, 0, "hamming"],
      [125, 124, "blackman"],
      [3001, 1500, "boxcar"],
      [4, 1, "hann"],
      [347, 100, "hann"],
    ];
    const code = "from scipy.signal import welch\nresult = [welch(x, 173.61, w, n, o) for n, o, w in cases]";
    const expected = python(code, { x, cases });
    for (const [i, [segmentLength, overlap, window]] of cases.entries()) {
      const { frequencies, power } = signal.welch(x, { sampleRate: 173.61, segmentLength, overlap, window });
      expectClose(frequencies, expected[i][0], TIGHT);
      expectClose(power, expected[i][1], { absolute: 1e-15, relative: 1e-9 }, `power of ${segmentLength}`);
    }
  });

  it("wavedec, for every wavelet and mode", () => {
    const modes = ["symmetric", "zero", "constant", "reflect", "periodic", "periodization"];
    const cases = Object.keys(LOW_PASS).flatMap((name) =>
      modes.flatMap((mode) => [11, 301].map((n) => [name, mode, n])),
    );
    const code = `import pywt, warnings
warnings.simplefilter("ignore")
result = [pywt.wavedec(x[:n], name, mode, 3) for name, mode, n in cases]`;
    const expected = python(code, { x, cases });
    for (const [i, [wavelet, mode, n]] of cases.entries()) {
      const bands = signal.wavedec(x.subarray(0, n), { wavelet, levels: 3, mode });
      expect(bands.length).toBe(4);
      for (const [b, band] of bands.entries()) expectClose(band, expected[i][b], TIGHT, `${cases[i]} band ${b}`);
    }
  });

  it("Butterworth filters, one way and both ways", () => {
    const cases = [1, 2, 3, 4, 7].flatMap((order) => [
      [order, { lowpass: 20 }, 20, "low"],
      [order, { highpass: 0.65 }, 0.65, "high"],
      [order, { highpass: 8, lowpass: 13 }, [8, 13], "band"],
      [order, { highpass: 0.5, lowpass: 47 }, [0.5, 47], "band"],
    ]);
    const code = `from scipy.signal import butter, sosfilt, sosfiltfilt
designs = [butter(order, edges, kind, fs=128, output="sos") for order, _, edges, kind in cases]
result = [[sosfilt(sos, x), sosfiltfilt(sos, x)] for sos in designs]`;
    const expected = python(code, { x, cases });
    for (const [i, [order, edges]] of cases.entries()) {
      const sections = signal.butterworth({ order, sampleRate: 128, ...edges });
      expectClose(signal.sosFilter(x, sections), expected[i][0], TIGHT, `forwards ${cases[i]}`);
      expectClose(signal.sosFiltfilt(x, sections), expected[i][1], TIGHT, `both ways ${cases[i]}`);
    }
  });

  it("sosFiltfilt over several batches", () => {
    const { D } = referenceSignals();
    const sections = signal.butterworth({ order: 5, sampleRate: 128, highpass: 0.1, lowpass: 30 });
    const expected = python("from scipy.signal import sosfiltfilt\nresult = sosfiltfilt(sections, D)", { D, sections });
    expectClose(signal.sosFiltfilt(D, sections), expected, TIGHT);
  });

  it.each([31, 300])("firFilter with %i taps", (length) => {
    const taps = x.subarray(100, 100 + length);
    const expected = python("from scipy.signal import lfilter\nresult = lfilter(taps, 1, x)", { x, taps });
    expectClose(signal.firFilter(x, taps), expected, TIGHT);
  });

  it("approximateEntropy", () => {
    const code = `from sklearn.neighbors import KDTree
def phi(m):
    templates = np.lib.stride_tricks.sliding_window_view(x, m).copy()
    counts = KDTree(templates, metric="chebyshev").query_radius(templates, 0.2 * x.std(), count_only=True)
    return np.log(counts / len(templates)).mean()
result = [phi(m) - phi(m + 1) for m in (1, 2, 3)]`;
    const ours = [1, 2, 3].map((m) => signal.approximateEntropy(x, { m }));
    expectClose(ours, python(code, { x }), { absolute: 1e-12 });
  });
});
