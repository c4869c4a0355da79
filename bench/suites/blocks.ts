// The building blocks through the public SDK, copies included, on simulated EEG. Peers get the same precision.
import { BATCH_SAMPLES } from "../../bindings/filter.js";
import { cyclesIn, operationsACycle } from "../clock.js";
import { type Contest, everydayCalls, type Result, type Signal } from "../contests.js";
import {
  checkEqual,
  duration,
  type PeerRun,
  printFigure,
  printRatio,
  sdk,
  time,
  timeInTurns,
  timePythons,
} from "../harness.js";
import * as plain from "../peers/plain.js";

const RATE = 128;
const flat = (result: Result): number[] =>
  typeof result === "number" ? [result] : [result].flat().flatMap((part) => Array.from(part as ArrayLike<number>));

/** `fresh` and `reused` are our seconds, without and with `out`. */
function hold(contest: Contest, fresh: number, reused: number | undefined, theirs?: PeerRun): void {
  const { work, x, ours, python, javaScript, target = 1, operations, tolerance } = contest;
  const [peer] = python;
  const title = `${work}, f${8 * x.BYTES_PER_ELEMENT}`;
  if (!theirs) {
    printFigure(title, `skipped: ${peer} is not installed`);
    return;
  }
  const allowed = tolerance ?? (x instanceof Float32Array ? 1e-4 : 1e-9);
  const result = ours();
  checkEqual(title, flat(result), theirs.result, allowed);
  printRatio(title, fresh, peer, theirs.seconds, target);
  if (reused) printRatio("  with `out`", reused, peer, theirs.seconds, target);
  const seconds = reused ?? fresh;
  if (javaScript) {
    checkEqual(title, flat(result), flat(javaScript()), allowed);
    printRatio("", seconds, "plain JavaScript", time(javaScript));
  }
  if (!operations) return;
  const lanes = 16 / x.BYTES_PER_ELEMENT;
  const cost = `${(cyclesIn(seconds) / x.length).toFixed(1)} cycles a sample`;
  printFigure("", `${cost}, ${operationsACycle((operations * x.length) / lanes, seconds)}`);
}

const welch = (x: Signal): Contest => ({
  work: "Welch, 1 h at 128 Hz",
  x,
  ours: () => sdk.welch(x, { sampleRate: RATE, segmentLength: 256 }).power,
  python: ["SciPy", "from scipy.signal import welch\ndef run(): return welch(x, 128, nperseg=256)[1]"],
  javaScript: () => plain.welch(x, RATE, 256),
  target: x instanceof Float32Array ? 15 : 10,
  // Each sample is in two segments: mean 2, taper 2, FFT 16, power 2.
  operations: 44,
});

const wavelets = (x: Signal): Contest => ({
  work: "db3, five levels, 1 h",
  x,
  ours: (out?: Signal[]) => sdk.wavedec(x, { wavelet: "db3", levels: 5, out }),
  reuses: true,
  python: ["PyWavelets", "import pywt\ndef run(): return pywt.wavedec(x, 'db3', level=5)"],
  target: x instanceof Float32Array ? 5 : 3,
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
  const sosPeer = (name: string, count: number): [string, string] => [
    "SciPy",
    `from scipy.signal import ${name}\nsos = np.array(${JSON.stringify(sections.slice(0, count))})\ndef run(): return ${name}(sos, x)`,
  ];
  const contests: Omit<Contest, "x">[] = [
    {
      work: "Resampling 125 to 128 Hz, 1 h",
      ours: (out?: Float64Array) => sdk.resample(x, { from: 125, to: RATE, out }),
      python: ["SciPy", "from score import resample\ndef run(): return resample(x, 125)"],
      operations: (80 * RATE) / 125,
      tolerance: 1e-4,
    },
    {
      work: "Four second-order sections, 1 h",
      ours: (out?: Float64Array) => sdk.sosFilter(x, sections, { out }),
      python: sosPeer("sosfilt", 4),
      target: 1.5,
      operations: 36,
    },
    {
      work: "One section, 1 h",
      ours: (out?: Float64Array) => sdk.sosFilter(x, sections.slice(0, 1), { out }),
      python: sosPeer("sosfilt", 1),
    },
    {
      work: "Four sections both ways, 1 h",
      ours: (out?: Float64Array) => sdk.sosFiltfilt(x, sections, { out }),
      python: sosPeer("sosfiltfilt", 4),
    },
    {
      work: "FIR, 64 taps, 1 h",
      ours: (out?: Float64Array) => sdk.firFilter(x, taps, { out }),
      python: ["NumPy", `taps = np.array(${JSON.stringify(taps)})\ndef run(): return np.convolve(x, taps)[: len(x)]`],
      target: 2,
    },
  ];
  return contests.map((contest) => ({ ...contest, x, reuses: true }));
}

/** What a filter costs before it computes anything: the signal goes in and out through a few cached kilobytes. */
function copyThrough(staged: Float64Array, x: Float64Array, out = new Float64Array(x.length)): Float64Array {
  for (let first = 0; first + staged.length <= x.length; first += staged.length) {
    staged.set(x.subarray(first, first + staged.length));
    out.set(staged, first);
  }
  return out;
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
    ...everydayCalls(hour, maintenance),
  ];
  const peers = timePythons(contests.map(({ python, x }) => [python[1], { x }]));
  const staged = new Float64Array(BATCH_SAMPLES);
  const copying = { ours: (out?: Float64Array<ArrayBuffer>) => copyThrough(staged, hour, out), reuses: true };
  const timed: Pick<Contest, "ours" | "reuses">[] = [...contests, copying];
  const seconds = timeInTurns(
    timed.flatMap(({ ours, reuses }) => {
      const out = ours();
      return reuses ? [() => ours(), () => ours(out)] : [() => ours()];
    }),
  );
  for (const [i, contest] of contests.entries()) {
    const [fresh, reused] = seconds.splice(0, contest.reuses ? 2 : 1);
    hold(contest, fresh, reused, peers[i]);
  }
  printFigure("Copying alone, 1 h, f64", `${duration(seconds[0])}; with \`out\` ${duration(seconds[1])}`);
}
