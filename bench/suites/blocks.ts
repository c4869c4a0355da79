// The building blocks through the public SDK, copies included, on simulated EEG. Peers get the same precision.
import { cyclesIn, operationsACycle } from "../clock.js";
import { checkEqual, printFigure, printRatio, sdk, time, timePython } from "../harness.js";
import * as plain from "../peers/plain.js";

type Signal = Float32Array | Float64Array;
type Result = number | ArrayLike<number> | ArrayLike<number>[];

interface Contest {
  work: string;
  x: Signal;
  ours: () => Result;
  /** Its name, and code that defines `run()` over `x`. */
  python: [string, string];
  javaScript?: () => Result;
  target?: number;
  /** The kernel's arithmetic, counted as if on one lane. */
  operations?: number;
  tolerance?: number;
}

const RATE = 128;
const flat = (result: Result): number[] =>
  typeof result === "number" ? [result] : [result].flat().flatMap((part) => Array.from(part as ArrayLike<number>));

function hold({ work, x, ours, python: [peer, code], javaScript, target, operations, tolerance }: Contest): void {
  const title = `${work}, f${8 * x.BYTES_PER_ELEMENT}`;
  const allowed = tolerance ?? (x instanceof Float32Array ? 1e-4 : 1e-9);
  const theirs = timePython(code, { x });
  checkEqual(title, flat(ours()), theirs.result, allowed);
  const seconds = time(ours);
  printRatio(title, seconds, peer, theirs.seconds, target);
  if (javaScript) {
    checkEqual(title, flat(ours()), flat(javaScript()), allowed);
    printRatio("", seconds, "plain JavaScript", time(javaScript));
  }
  const cost = `${(cyclesIn(seconds) / x.length).toFixed(1)} cycles a sample`;
  const lanes = 16 / x.BYTES_PER_ELEMENT;
  printFigure("", operations ? `${cost}, ${operationsACycle((operations * x.length) / lanes, seconds)}` : cost);
}

const welch = (x: Signal): Contest => ({
  work: "Welch, 1 h at 128 Hz",
  x,
  ours: () => sdk.welch(x, { sampleRate: RATE, segmentLength: 256 }).power,
  python: ["SciPy", "from scipy.signal import welch\ndef run(): return welch(x, 128, nperseg=256)[1]"],
  javaScript: () => plain.welch(x, RATE, 256),
  target: 15,
  // Each sample is in two segments: mean 2, taper 2, FFT 16, power 2.
  operations: 44,
});

const wavelets = (x: Signal): Contest => ({
  work: "db3, five levels, 1 h",
  x,
  ours: () => sdk.wavedec(x, { wavelet: "db3", levels: 5 }),
  python: ["PyWavelets", "import pywt\ndef run(): return pywt.wavedec(x, 'db3', level=5)"],
  target: 3,
  // Eleven a sample at the first level, and half as many at each further one.
  operations: 11 * (2 - 1 / 16),
});

const patterns = (x: Signal): Contest => ({
  work: "Permutation entropy, 2,500 samples",
  x,
  ours: () => sdk.permutationEntropy(x),
  python: [
    "NumPy",
    `from score import motif_codes
def run():
    shares = np.bincount(motif_codes(x)) / (len(x) - 2)
    shares = shares[shares > 0]
    return -(shares * np.log(shares)).sum() / np.log(6)`,
  ],
  javaScript: () => plain.permutationEntropy(x),
  target: 8,
  operations: 11,
});

const templates = (x: Float64Array): Contest => ({
  work: `Approximate entropy, ${x.length.toLocaleString("en")} samples`,
  x,
  ours: () => sdk.approximateEntropy(x),
  python: ["scikit-learn's KD-tree", "from score import approximate_entropy\ndef run(): return approximate_entropy(x)"],
  javaScript: () => plain.approximateEntropy(x),
  target: 50,
});

function filters(x: Float64Array): Contest[] {
  const sections = sdk.butterworth({ order: 8, sampleRate: RATE, lowpass: 47 });
  const taps = Array.from({ length: 64 }, (_, i) => Math.sin((Math.PI * (i + 1)) / 65));
  return [
    {
      work: "Resampling 125 to 128 Hz, 1 h",
      x,
      ours: () => sdk.resample(x, { from: 125, to: RATE }),
      python: ["SciPy", "from score import resample\ndef run(): return resample(x, 125)"],
      operations: (80 * RATE) / 125,
      tolerance: 1e-4,
    },
    {
      work: "Four second-order sections, 1 h",
      x,
      ours: () => sdk.sosFilter(x, sections),
      python: ["SciPy", `from scipy.signal import sosfilt\ndef run(): return sosfilt(${JSON.stringify(sections)}, x)`],
      operations: 36,
    },
    {
      work: "FIR, 64 taps, 1 h",
      x,
      ours: () => sdk.firFilter(x, taps),
      python: ["NumPy", `taps = np.array(${JSON.stringify(taps)})\ndef run(): return np.convolve(x, taps)[: len(x)]`],
      operations: 128,
    },
  ];
}

export function run(): void {
  const [hour] = sdk.simulate({ duration: 3600, sampleRate: RATE }).eeg;
  const maintenance = (length: number): Float64Array => hour.slice(900 * RATE, 900 * RATE + length);
  const inBothPrecisions = (x: Float64Array): Signal[] => [Float32Array.from(x), x];
  const contests = [
    ...inBothPrecisions(hour).map(welch),
    ...inBothPrecisions(hour).map(wavelets),
    ...inBothPrecisions(maintenance(2500)).map(patterns),
    ...[1024, 2500].map(maintenance).map(templates),
    ...filters(hour),
  ];
  for (const contest of contests) hold(contest);
}
