// Fits a network of depth by Adam. Seeded, and built on exact operations alone, so that a fit can be repeated to the bit.

import { FEATURES } from "../../measures/depth/layout.js";
import { type Network, weightCount } from "../../measures/depth/networks.js";
import { MOST_STEPS } from "../../measures/depth/weights.js";
import { createRandom, type Random } from "../../signal/random.js";
import { type Colouring, createColourer } from "./colours.js";
import { oneOf } from "./draw.js";
import { gradientOf } from "./gradient.js";
import type { Lessons } from "./lessons.js";

/** Lessons of one kind. Each person counts equally, however long the recording. */
export interface Subject extends Colouring {
  people: readonly Lessons[];
  /** How often it is drawn, beside the other subjects. */
  weight: number;
}

export interface Course {
  network: Network;
  subjects: readonly Subject[];
  seed?: number;
  steps: number;
  decay: number;
  /** The slope of the loss at an output. */
  slopeAt(output: number, reading: number, isRecoloured: boolean): number;
  /** The finished network gives `centre` + `spread` × the output that was fitted. */
  centre: number;
  spread: number;
  /** The weights of the inputs are rounded to multiples of this. */
  grain: number;
}

const BATCH = 128;
const FIRST_RATE = 0.01;
const FIRST_SIZE = 0.3;
/** The weights of the inputs are rounded after this share of the steps, and the others then make up for it. */
const ROUNDED_AFTER = 0.92;
/** The examples from which the mean of each input is taken. */
const CENTRING_DRAWS = 4096;

/** Returns a function that writes an altered row of features to `x`. */
function createDrawer(subjects: readonly Subject[], random: Random) {
  const colour = createColourer(random);
  const taught = subjects
    .map((subject) => ({ ...subject, people: subject.people.filter(({ readings }) => readings.length > 0) }))
    .filter(({ people }) => people.length > 0);
  const total = taught.reduce((sum, { weight }) => sum + weight, 0);
  const drawn = { reading: 0, isRecoloured: false };
  return (x: Float64Array): typeof drawn => {
    let index = 0;
    for (let lot = total * random(); index < taught.length - 1 && lot >= taught[index].weight; index++) {
      lot -= taught[index].weight;
    }
    const { features, readings } = oneOf(random, taught[index].people);
    const row = Math.floor(random() * readings.length);
    for (let i = 0; i < FEATURES; i++) x[i] = features[row * FEATURES + i];
    drawn.reading = readings[row];
    drawn.isRecoloured = colour(x, drawn.reading, taught[index]);
    return drawn;
  };
}

/** The weights, laid out as the network kernel takes them. */
export function train(course: Course): number[] {
  const { network, steps, decay, grain } = course;
  const { units, firstFeature } = network;
  const inputs = FEATURES - firstFeature;
  const biases = inputs * units;
  const outputs = biases + units;
  const count = weightCount(network);
  const random = createRandom(course.seed ?? 1);
  const draw = createDrawer(course.subjects, random);
  const row = new Float64Array(FEATURES);
  const means = new Float64Array(inputs);
  for (let i = 0; i < CENTRING_DRAWS; i++) {
    draw(row);
    for (let input = 0; input < inputs; input++) means[input] += row[firstFeature + input] / CENTRING_DRAWS;
  }

  const weights = Float64Array.from({ length: count }, (_, i) =>
    i < biases || i >= outputs ? FIRST_SIZE * (random() - 0.5) : 0,
  );
  const momentum = new Float64Array(count);
  const energy = new Float64Array(count);
  const batch = new Float64Array(BATCH * inputs);
  const examples = Array.from({ length: BATCH }, () => ({ reading: 0, isRecoloured: false }));
  const greatest = MOST_STEPS * grain;
  const roundedAt = Math.round(ROUNDED_AFTER * steps);
  for (let step = 0; step < steps; step++) {
    if (step === roundedAt) for (let i = 0; i < biases; i++) weights[i] = grain * Math.round(weights[i] / grain);
    for (let drawn = 0; drawn < BATCH; drawn++) {
      const { reading, isRecoloured } = draw(row);
      examples[drawn].reading = reading;
      examples[drawn].isRecoloured = isRecoloured;
      for (let input = 0; input < inputs; input++)
        batch[drawn * inputs + input] = row[firstFeature + input] - means[input];
    }
    const gradient = gradientOf(weights, batch, units, (output, drawn) =>
      course.slopeAt(output, examples[drawn].reading, examples[drawn].isRecoloured),
    );
    const rate = FIRST_RATE * (1 - step / steps);
    for (let i = step < roundedAt ? 0 : biases; i < count; i++) {
      const isBias = (i >= biases && i < outputs) || i === count - 1;
      const slope = gradient[i] / BATCH + (isBias ? 0 : decay * weights[i]);
      momentum[i] += 0.1 * (slope - momentum[i]);
      energy[i] += 0.01 * (slope * slope - energy[i]);
      weights[i] -= (rate * momentum[i]) / (Math.sqrt(energy[i]) + 1e-8);
      if (i < biases) weights[i] = Math.max(-greatest, Math.min(greatest, weights[i]));
    }
  }

  for (let i = 0; i < biases; i++) weights[biases + (i % units)] -= weights[i] * means[Math.floor(i / units)];
  for (let i = outputs; i < count; i++) weights[i] *= course.spread;
  weights[count - 1] += course.centre;
  return Array.from(weights, (weight, i) => (i < biases ? weight : Math.round(weight * 1000) / 1000) + 0);
}
