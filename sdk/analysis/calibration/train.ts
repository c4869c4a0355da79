// Fits the depth network by Adam. Seeded, and built on exact operations alone, so that a fit can be repeated to the bit.
import { FEATURES } from "../../measures/depth/features.js";
import { UNITS, WEIGHT_COUNT } from "../../measures/depth/network.js";
import { createRandom } from "../../signal/random.js";
import { createAugmenter } from "./augment.js";
import type { Patient } from "./patient.js";

const STEPS = 5000;
const BATCH = 128;
const FIRST_RATE = 0.01;
const WEIGHT_DECAY = 0.0006;
/** The shares of the examples that are drawn from under added noise, and added discharges. */
const [NOISY, SPIKY] = [0.36, 0.12];
/** The network is fitted to (reading − CENTRE) / SCALE. */
const CENTRE = 50;
const SCALE = 20;
/** Errors beyond this many points count in proportion and not as squares (Huber's loss). */
const SMALL_ERROR = 3;

const BIASES = FEATURES * UNITS;
const OUTPUTS = BIASES + UNITS;
const OUTPUT_BIAS = OUTPUTS + UNITS;

function meanFeatures(patients: readonly Patient[]): Float64Array {
  const means = new Float64Array(FEATURES);
  for (const { features, readings } of patients.map(({ lessons }) => lessons[0])) {
    for (let i = 0; i < features.length; i++) means[i % FEATURES] += features[i] / (readings.length * patients.length);
  }
  return means;
}

/** Adds the slope of one example's loss to `gradient`. `hidden` is room to work in. */
function addGradient(
  weights: Float64Array,
  x: Float64Array,
  target: number,
  hidden: Float64Array,
  gradient: Float64Array,
): void {
  let output = weights[OUTPUT_BIAS];
  for (let unit = 0; unit < UNITS; unit++) {
    let sum = weights[BIASES + unit];
    for (let i = 0; i < FEATURES; i++) sum += x[i] * weights[i * UNITS + unit];
    hidden[unit] = sum / Math.sqrt(1 + sum * sum);
    output += hidden[unit] * weights[OUTPUTS + unit];
  }
  const error = Math.max(-1, Math.min(1, ((output - target) * SCALE) / SMALL_ERROR)) / BATCH;
  gradient[OUTPUT_BIAS] += error;
  for (let unit = 0; unit < UNITS; unit++) {
    const slack = 1 - hidden[unit] * hidden[unit];
    const slope = error * weights[OUTPUTS + unit] * slack * Math.sqrt(slack);
    gradient[OUTPUTS + unit] += error * hidden[unit];
    gradient[BIASES + unit] += slope;
    for (let i = 0; i < FEATURES; i++) gradient[i * UNITS + unit] += slope * x[i];
  }
}

/** Folds the centring of the inputs and the scale of the output into the weights, and rounds them for storing. */
function finish(weights: Float64Array, means: Float64Array): number[] {
  for (let i = 0; i < BIASES; i++) weights[BIASES + (i % UNITS)] -= weights[i] * means[Math.floor(i / UNITS)];
  for (let i = OUTPUTS; i <= OUTPUT_BIAS; i++) weights[i] *= SCALE;
  weights[OUTPUT_BIAS] += CENTRE;
  return Array.from(weights, (weight) => Math.round(weight * 1000) / 1000 + 0);
}

/** The weights, laid out as the network kernel takes them. Each patient counts equally, however long the operation. */
export function train(patients: readonly Patient[]): number[] {
  const random = createRandom(1);
  const augment = createAugmenter(random);
  const means = meanFeatures(patients);
  const weights = Float64Array.from({ length: WEIGHT_COUNT }, () => 0.3 * (random() - 0.5));
  const [gradient, momentum, energy] = [0, 1, 2].map(() => new Float64Array(WEIGHT_COUNT));
  const x = new Float64Array(FEATURES);
  const hidden = new Float64Array(UNITS);

  for (let step = 0; step < STEPS; step++) {
    for (let i = 0; i < WEIGHT_COUNT; i++) {
      gradient[i] = i < BIASES || (i >= OUTPUTS && i < OUTPUT_BIAS) ? WEIGHT_DECAY * weights[i] : 0;
    }
    for (let drawn = 0; drawn < BATCH; drawn++) {
      const [plain, noisy, spiky] = patients[Math.floor(random() * patients.length)].lessons;
      const lot = random();
      const { features, readings } =
        lot < NOISY ? noisy : lot < NOISY + SPIKY && spiky.readings.length > 0 ? spiky : plain;
      const row = Math.floor(random() * readings.length);
      for (let i = 0; i < FEATURES; i++) x[i] = features[row * FEATURES + i] - means[i];
      augment(x, readings[row]);
      addGradient(weights, x, (readings[row] - CENTRE) / SCALE, hidden, gradient);
    }
    const rate = FIRST_RATE * (1 - step / STEPS);
    for (let i = 0; i < WEIGHT_COUNT; i++) {
      momentum[i] += 0.1 * (gradient[i] - momentum[i]);
      energy[i] += 0.01 * (gradient[i] * gradient[i] - energy[i]);
      weights[i] -= (rate * momentum[i]) / (Math.sqrt(energy[i]) + 1e-8);
    }
  }
  return finish(weights, means);
}
