// Lays noise or epileptiform waves over a recording's band levels, so that the fit learns to see through them. Powers
// add, so there is no need to go back to the samples.
import { exp, log } from "../../../bindings/math.js";
import { RATE } from "../../engine/signal.js";
import { BAND_EDGES, BANDS, INPUTS } from "../../measures/depth/inputs.js";
import type { Random } from "../../signal/random.js";
import { simulateDischarges } from "../../simulation/discharges.js";
import { rawInputs } from "./inputs.js";

/** The density of each band, in rows like those of `depthInputs`, for a source 1 µV in size. */
export interface Overlay {
  densities: Float64Array;
  /** The least and the greatest size, in times the EEG's own amplitude. */
  sizes: readonly [number, number];
}

const SOURCE_SECONDS = 600;
/** The size is drawn afresh after so many seconds. */
const SPELL = 120;
/** The bands of 4-17 Hz, by which the EEG's amplitude is judged. */
const [FIRST_BAND, END_BAND] = [3, 9];

/** Leaves out the first second, which has no spectrum. */
const densitiesOf = (samples: Float64Array): Float64Array => rawInputs(samples).subarray(INPUTS).map(exp);

export function whiteNoise(random: Random): Overlay {
  const samples = Float64Array.from({ length: SOURCE_SECONDS * RATE }, () => (random() - 0.5) * Math.sqrt(12));
  return { densities: densitiesOf(samples), sizes: [0.03, 0.3] };
}

/** Särkelä 2007 found that these raise a monitor's index, although they come with deep anaesthesia. */
export function discharges(): Overlay {
  const patterns = ["monophasic", "spikes", "periodic discharges"] as const;
  const samples = new Float64Array(patterns.length * SOURCE_SECONDS * RATE);
  for (const [i, pattern] of patterns.entries()) {
    samples.set(
      simulateDischarges(pattern, { sampleRate: RATE, duration: SOURCE_SECONDS, amplitude: 1 }),
      i * SOURCE_SECONDS * RATE,
    );
  }
  return { densities: densitiesOf(samples), sizes: [3, 35] };
}

/** The root of the median power in 4-17 Hz. */
function amplitudeOf(rows: Float64Array): number {
  const powers: number[] = [];
  for (let at = 0; at < rows.length; at += INPUTS) {
    let power = 0;
    for (let band = FIRST_BAND; band < END_BAND; band++) {
      power += exp(rows[at + band]) * (BAND_EDGES[band + 1] - BAND_EDGES[band]);
    }
    if (power > 0) powers.push(power);
  }
  return Math.sqrt(Float64Array.from(powers).sort()[powers.length >> 1]);
}

export function overlaid(
  rows: Float64Array,
  { densities, sizes: [least, greatest] }: Overlay,
  random: Random,
): Float64Array {
  const amplitude = amplitudeOf(rows);
  const result = rows.slice();
  let size = 0;
  let from = 0;
  for (let at = 0; at < rows.length; at += INPUTS, from = (from + INPUTS) % densities.length) {
    if (at % (SPELL * INPUTS) === 0) {
      size = amplitude * (least + (greatest - least) * random());
      from = INPUTS * Math.floor((random() * densities.length) / INPUTS);
    }
    for (let band = 0; band < BANDS; band++) {
      result[at + band] = log(exp(rows[at + band]) + size * size * densities[from + band]);
    }
  }
  return result;
}
