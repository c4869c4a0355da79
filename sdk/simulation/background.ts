// Ongoing EEG: a few rhythms, each a damped oscillator driven by noise, whose sizes follow the concentration.
import { cos, exp } from "../../bindings/math.js";
import type { Random } from "../signal/random.js";

/** The concentrations, in vol%, at which each rhythm's size is given. */
const CONCENTRATIONS = [0, 0.35, 0.8, 1.3, 1.9, 2.5, 3.2, 4.2];

/** Frequency and bandwidth in Hz, and root mean square in µV. */
const RHYTHMS = [
  { frequency: 0.7, bandwidth: 1, sizes: [5, 5, 6, 10, 16, 18, 18, 18] },
  { frequency: 2.5, bandwidth: 3, sizes: [2.5, 2.5, 3.5, 6, 9, 10, 10, 12] },
  { frequency: 6, bandwidth: 3.5, sizes: [2, 2, 2.5, 3.5, 4.5, 5.5, 5.5, 6] },
  { frequency: 10, bandwidth: 1.6, sizes: [3.5, 3, 3.5, 6.5, 8, 7, 4, 5] },
  { frequency: 17, bandwidth: 9, sizes: [3, 3.5, 6.5, 5, 2.6, 2.2, 1.8, 2] },
];

/** Muscle and amplifier noise, which is white, in µV per √Hz. */
const FLOOR = [0.6, 0.52, 0.3, 0.16, 0.06, 0.05, 0.05, 0.05];

function sizeAt(sizes: readonly number[], concentration: number): number {
  const above = CONCENTRATIONS.findIndex((knot) => knot > concentration);
  if (above < 0) return sizes[sizes.length - 1];
  const share = (concentration - CONCENTRATIONS[above - 1]) / (CONCENTRATIONS[above] - CONCENTRATIONS[above - 1]);
  return sizes[above - 1] + share * (sizes[above] - sizes[above - 1]);
}

/** Adds the next second to `out`, while the concentration moves between two values. */
export type Source = (out: Float64Array, from: number, to: number) => void;

const UNIFORM_VARIANCE = 1 / 12;

function createRhythm(rhythm: (typeof RHYTHMS)[number], tempo: number, sampleRate: number, random: Random): Source {
  const radius = exp((-Math.PI * rhythm.bandwidth) / sampleRate);
  const a1 = 2 * radius * cos((2 * Math.PI * rhythm.frequency * tempo) / sampleRate);
  const a2 = -radius * radius;
  // The variance of this recursion has a closed form, so the output can be given unit size at any rate.
  const drive = Math.sqrt(((1 + a2) * ((1 - a2) * (1 - a2) - a1 * a1)) / (1 - a2) / UNIFORM_VARIANCE);
  const state = new Float64Array(2);
  return (out, from, to) => {
    const size = sizeAt(rhythm.sizes, from);
    const growth = (sizeAt(rhythm.sizes, to) - size) / out.length;
    let last = state[0];
    let before = state[1];
    for (let i = 0; i < out.length; i++) {
      const next = a1 * last + a2 * before + drive * (random() - 0.5);
      before = last;
      last = next;
      out[i] += (size + growth * i) * next;
    }
    state[0] = last;
    state[1] = before;
  };
}

/** Adds white noise of `density` µV per √Hz. Three uniform draws are near enough to normal, and have no far outliers. */
export function addNoise(out: Float64Array, density: number, sampleRate: number, random: Random): void {
  const scale = density * Math.sqrt(sampleRate / 2 / (3 * UNIFORM_VARIANCE));
  for (let i = 0; i < out.length; i++) out[i] += scale * (random() + random() + random() - 1.5);
}

/** `tempo` scales every frequency, since people differ in their alpha rhythm. */
export function createBackground(tempo: number, sampleRate: number, random: Random): Source {
  const rhythms = RHYTHMS.map((rhythm) => createRhythm(rhythm, tempo, sampleRate, random));
  return (out, from, to) => {
    for (const rhythm of rhythms) rhythm(out, from, to);
    addNoise(out, sizeAt(FLOOR, from), sampleRate, random);
  };
}
