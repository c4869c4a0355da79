// Building blocks beside the Python calls that they replace.
import { sdk } from "./harness.js";

export type Signal = Float32Array | Float64Array;
export type Result = number | ArrayLike<number> | ArrayLike<number>[];

export interface Contest {
  work: string;
  x: Signal;
  /** Takes an earlier result if it `reuses` arrays, and is then timed both ways. */
  ours(out?: Result): Result;
  reuses?: boolean;
  /** Its name, and code that defines `run()` over `x`. */
  python: [string, string];
  javaScript?: () => Result;
  /** Default 1: no building block may be slower than the call that it replaces. */
  target?: number;
  /** The kernel's arithmetic, counted as if on one lane. */
  operations?: number;
  tolerance?: number;
}

const sampleRate = 128;
const MODULES: Record<string, string> = {
  NumPy: "",
  SciPy: "from scipy import interpolate, signal, stats",
  PyWavelets: "import pywt",
  antropy: "import antropy",
};

function contest(work: string, x: Signal, ours: (x: Signal) => Result, peer: string, call: string): Contest {
  const code = `${MODULES[peer]}\ndef run(): return ${call}`;
  return { work: `${work}, ${x.length.toLocaleString("en")} samples`, x, ours: () => ours(x), python: [peer, code] };
}

/** Those that have no target of their own. `part` gives so many samples of steady anaesthesia. */
export function everydayCalls(hour: Float64Array, part: (length: number) => Float64Array): Contest[] {
  const minute = part(60 * sampleRate);
  const window = part(1024);
  const later = minute.toReversed();
  const bins = (x: Signal): Result => Object.values(sdk.rfft(x));
  // biome-ignore format: a contest a line
  return [
    ...[256, 250, 1001, 4096, 10_007].map(part).concat(hour).map((x) => contest("rfft", x, bins, "NumPy", "[(bins := np.fft.rfft(x)).real, bins.imag]")),
    contest("welch in segments of 250", minute, (x) => sdk.welch(x, { sampleRate, segmentLength: 250 }).power, "SciPy", "signal.welch(x, 128, nperseg=250)[1]"),
    contest("coherence", minute, (x) => sdk.coherence(x, later, { sampleRate, segmentLength: 256 }).coherence, "SciPy", "signal.coherence(x, x[::-1], 128, nperseg=256)[1]"),
    contest("multitaperSpectrogram", minute, (x) => sdk.multitaperSpectrogram(x, { sampleRate }).power, "SciPy", `np.mean([signal.spectrogram(x, 128, w, 256, 128, detrend="linear")[2].T for w in signal.windows.dpss(256, 3, 5)], 0)`),
    contest("wavedec by sym8", hour, (x) => sdk.wavedec(x, { wavelet: "sym8", levels: 5 }), "PyWavelets", "pywt.wavedec(x, 'sym8', level=5)"),
    contest("wavedec by haar", hour, (x) => sdk.wavedec(x, { wavelet: "haar", levels: 5 }), "PyWavelets", "pywt.wavedec(x, 'haar', level=5)"),
    contest("wavedec by db3", window, (x) => sdk.wavedec(x, { wavelet: "db3", levels: 5 }), "PyWavelets", "pywt.wavedec(x, 'db3', level=5)"),
    contest("firFilter, 5 taps", hour, (x) => sdk.firFilter(x, [1, 4, 6, 4, 1]), "NumPy", "np.convolve(x, [1.0, 4, 6, 4, 1])[: len(x)]"),
    contest("firFilter, 5 taps", window, (x) => sdk.firFilter(x, [1, 4, 6, 4, 1]), "NumPy", "np.convolve(x, [1.0, 4, 6, 4, 1])[: len(x)]"),
    contest("sosFilter", window, (x) => sdk.sosFilter(x, [[1, 2, 1, 1, -1.2, 0.8]]), "SciPy", "signal.sosfilt([[1, 2, 1, 1, -1.2, 0.8]], x)"),
    contest("splineResample", minute, (x) => sdk.splineResample(x, { from: 128, to: 512 }), "SciPy", "interpolate.CubicSpline(np.arange(len(x)), x)(np.arange(4 * len(x) - 3) / 4)"),
    contest("animalPreprocessing", hour, (x) => sdk.animalPreprocessing(x, { sampleRate: 500 }).samples, "SciPy", `(z := (y := signal.sosfilt(signal.butter(8, 40, fs=500, output="sos"), x - x[0])) - y.mean())[::4] / abs(z).max()`),
    contest("shannonEntropy", minute, (x) => sdk.shannonEntropy(x, { bins: 50 }), "SciPy", "stats.entropy(np.histogram(x, 50)[0], base=50)"),
    contest("approximateEntropy", window, (x) => sdk.approximateEntropy(x), "antropy", "antropy.app_entropy(x)"),
    contest("sampleEntropy", window, (x) => sdk.sampleEntropy(x), "antropy", "antropy.sample_entropy(x)"),
    contest("permutationEntropy", window, (x) => sdk.permutationEntropy(x), "antropy", "antropy.perm_entropy(x, normalize=True)"),
    contest("lempelZiv", window, (x) => sdk.lempelZiv(x), "antropy", "antropy.lziv_complexity(x > np.median(x), normalize=True)"),
  ];
}
