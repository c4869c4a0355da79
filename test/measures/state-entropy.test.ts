import { describe, expect, it } from "vitest";
import { entropiesOf, entropyTerms, NORMALISED } from "../../bindings/entropy.js";
import { rowsOf, withScratch } from "../../bindings/rows.js";

import * as signal from "../../sdk/entries/node.js";
import { openRecording } from "../../sdk/formats/open-node.js";
import { displayCurve } from "../../sdk/measures/entropy/display-curve.js";
import { burstSuppression, stateEntropy } from "../../sdk/scoring/methods.js";
import { score } from "../../sdk/scoring/scorer.js";
import { createRandom } from "../../sdk/signal/random.js";
import { readPair } from "../../tools/validation/cases.js";
import { blinks, heartbeats, sum, through } from "../../tools/validation/stand-ins.js";
import { median, simulated } from "../quality/recordings.js";
import { expectClose } from "../support/close.js";
import { describeWith, sharedData } from "../support/needs.js";
import { python } from "../support/python.js";
import { noise, referenceSignals, sine } from "../support/signals.js";
import { range } from "../twins/methods.js";

const { A, B, C, D } = referenceSignals();
const RAW = { sampleRate: 128, raw: true };

describe("the display curve", () => {
  it("passes through the published points", () => {
    expect([0, 0.45, 0.85, 1].map(displayCurve)).toEqual([0, 25.9, 87.6, 100]);
    expect(displayCurve(0.5)).toBeCloseTo(31.3, 1);
    expect(displayCurve(Math.log(60) / Math.log(89))).toBeCloseTo(94, 0);
    expect(displayCurve(0.88)).toBeCloseTo(91, 0);
    expectClose([0.471, 0.889].map(displayCurve), [27.5, 92.1], { absolute: 0.6 });
  });
});

describe("state and response entropy", () => {
  it("rest on an entropy that is 0 for one of seven components and 1 for all alike", () => {
    const entropyOf = (weights) => withScratch(() => entropiesOf(entropyTerms(rowsOf(weights)), NORMALISED).get(0));
    expectClose([entropyOf([0, 0, 3, 0, 0, 0, 0]), entropyOf(Array(7).fill(3))], [0, 1], { absolute: 1e-14 });
  });

  it("share their divisor: white noise nears ln 63 / ln 93, shown as 91, and 1", () => {
    const { columns } = stateEntropy(A, { ...RAW, window: 110, slowWindow: 110, fastWindow: 110 });
    expect(columns.state_entropy_untransformed[119]).toBeCloseTo(Math.log(63) / Math.log(93), 2);
    expect(columns.response_entropy_untransformed[119]).toBeCloseTo(1, 2);
    expect(columns.state_entropy[119]).toBe(91);
  });

  it("part within two seconds of fast activity, which state entropy does not see", () => {
    const muscle = [37, 41, 44].map((hertz) => sine(hertz, 15, 120));
    const x = B.map((value, n) => value + (n >= 128 * 80 ? muscle[0][n] + muscle[1][n] + muscle[2][n] : 0));
    const { state_entropy: state, response_entropy: response } = stateEntropy(x, RAW).columns;
    expect(response[79] - state[79]).toBeLessThan(1);
    expect(response[81] - state[81]).toBeGreaterThan(10);
    expect(Math.abs(state[100] - state[79])).toBeLessThan(1);
  });

  it("are dragged down for a minute by slow waves that are not set aside, far less so when conditioned", () => {
    const wave = sine(1, 16, 8);
    const eeg = signal.sosFilter(A, signal.butterworth({ order: 1, sampleRate: 128, lowpass: 15 })).map((x) => 0.8 * x);
    const moved = eeg.map((value, n) => value + (wave[n - 128 * 50] ?? 0));
    const [raw, conditioned] = [true, false].map((raw) => {
      const [before, after] = [eeg, moved].map((x) => score(x, { sampleRate: 128, raw }));
      expect(after.columns.artefact.some(Boolean)).toBe(false);
      return before.columns.state_entropy[89] - after.columns.state_entropy[89];
    });
    expect(raw).toBeGreaterThan(20);
    expect(Math.abs(conditioned)).toBeLessThan(raw / 3);
  });

  it("count suppression as zero entropy, though its noise is white", () => {
    const quiet = noise(128 * 70).map((value) => 2 * value);
    expect(Object.values(stateEntropy(quiet, RAW).columns).map((values) => values[69])).toEqual([0, 0, 0, 0]);
  });

  it("leave only response entropy empty at 80 Hz", () => {
    const { columns } = stateEntropy(B, { sampleRate: 80, raw: true });
    expect([columns.state_entropy[99], columns.response_entropy[99]].map(Number.isFinite)).toEqual([true, false]);
  });
});

describe("state entropy on conditioned signal", () => {
  const [awake, asleep] = ["awake", "maintenance"].map((stage) => Float64Array.from(simulated(stage)));
  const usual = (samples, options = {}) =>
    median(
      score(samples, { sampleRate: 128, measures: ["state_entropy"], ...options }).columns.state_entropy.slice(60),
    );

  it.each([1, 2, 3])("stays at 75 or more through a train of blinks, where the formula falls (seed %s)", (seed) => {
    const blinking = sum(awake, blinks(awake.length, createRandom(seed)));
    expect(usual(blinking)).toBeGreaterThan(Math.max(75, usual(asleep)));
    expect(usual(blinking, { raw: true })).toBeLessThan(50);
  });

  it.each([1, 2, 3])("is not raised by ECG, as the formula is (seed %s)", (seed) => {
    const beating = sum(asleep, heartbeats(asleep.length, createRandom(seed), 48));
    const rise = (options) => usual(beating, options) - usual(asleep, options);
    expect(rise({ raw: true })).toBeGreaterThan(3);
    expect(Math.abs(rise({}))).toBeLessThan(rise({ raw: true }) / 2);
  });

  it("undoes a high-pass that the header or a setting states, unless raw", () => {
    const filtered = through(asleep, { order: 1, highpass: 2 });
    const stated = { filters: { highpass: 2 } };
    expect(usual(filtered) - usual(asleep)).toBeGreaterThan(8);
    expect(Math.abs(usual(filtered, stated) - usual(asleep))).toBeLessThan(4);
    expect(usual(filtered, { set: { "state_entropy.highpass": 2 } })).toBe(usual(filtered, stated));
    expect(usual(filtered, { ...stated, raw: true })).toBe(usual(filtered, { raw: true }));
  });
});

describeWith(["python"], "state and response entropy beside SciPy", () => {
  it("with and without suppression", () => {
    const x = Float64Array.from([...D.subarray(0, 9000), ...C.subarray(0, 5000)]);
    const times = [15, 16, 40, 61, 70, 80, 109];
    const { bsr } = burstSuppression(x, RAW).columns;
    const code = `from scipy.signal import welch
from scipy.stats import entropy
from scipy.interpolate import PchipInterpolator
curve = PchipInterpolator([0, *np.arange(.05, 1, .1), 1], [0, 1.4, 5.3, 10.6, 17.7, 25.9, 37.8, 54.6, 71.7, 87.6, 97.2, 100])
def row(t):
    def band(seconds, low, high):
        f, p = welch(x[max(0, t - seconds) * 128:t * 128], 128, nperseg=256)
        return p[(f >= low) & (f <= high)]
    middle, fast = (60, 60) if bsr[t - 1] > 0 else (15, 2)
    share = (1 - bsr[t - 1] / 100) / np.log(93)
    se = share * entropy([*band(60, .8, 1.9), *band(middle, 2, 32)])
    re = max(se, share * entropy([*band(middle, .8, 32), *band(fast, 32.1, 47)]))
    return [min(91, curve(se)), curve(re), se, re]
result = np.array([row(t) for t in times], float)`;
    const expected = python(code, { x, bsr, times });
    const columns = Object.values(stateEntropy(x, RAW).columns);
    expect([bsr[69], bsr[79] > 0, columns[0][13]]).toEqual([0, true, Number.NaN]);
    for (const i of range(times.length)) {
      const row = columns.map((values) => values[times[i] - 1]);
      expectClose(row, expected[i], { relative: 1e-5 }, `at ${times[i]} s`);
    }
  });
});

describeWith(["shared"], "state and response entropy on recordings", () => {
  it.each(["blinking", "arithmetic/02-rest", "arithmetic/13-rest"])("are 75 or more in awake/%s", async (name) => {
    const { samples, sampleRate } = await readPair(sharedData(`awake/${name}.edf`), "Fp1");
    expect(median(stateEntropy(samples, { sampleRate }).columns.state_entropy)).toBeGreaterThan(75);
  });

  it("stay in range and in order, through diathermy, dead lines and suppression", { timeout: 60_000 }, async () => {
    const recording = await openRecording(sharedData("surgeries/case21.edf"));
    const { columns } = stateEntropy(await recording.read(0), { sampleRate: 125 });
    await recording.close();
    const pairs = Array.from(columns.state_entropy, (state, row) => [state, columns.response_entropy[row]]);
    const known = pairs.filter((pair) => pair.some(Number.isFinite));
    expect(known.length).toBeGreaterThan(pairs.length / 2);
    expect(
      known.filter(([state, response]) => !(state >= 0 && state <= Math.min(91, response) && response <= 100)),
    ).toEqual([]);
  });
});
