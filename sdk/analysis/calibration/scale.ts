// Fits the network of depth that follows a monitor's index.
import { SCALE } from "../../measures/depth/networks.js";
import type { Patient } from "./patient.js";
import { train } from "./train.js";

export const SCALE_GRAIN = 1 / 64;
/** A step for so many readings, within these bounds. */
const READINGS_A_STEP = 4;
const LEAST_STEPS = 1000;
const MOST_STEPS = 4000;
const DECAY = 0.003;
/** The network is fitted to (reading − CENTRE) / SPREAD. */
const CENTRE = 50;
const SPREAD = 20;
/** Errors beyond this many points count in proportion and not as squares (Huber's loss). */
const SMALL_ERROR = 3;
/** In points. What the monitor would have read on another amplifier is not known more closely. */
const RECOLOURED_LEEWAY = 3;

function slopeAt(output: number, reading: number, isRecoloured: boolean): number {
  const error = CENTRE + SPREAD * output - reading;
  const beyond = Math.max(0, Math.abs(error) - (isRecoloured ? RECOLOURED_LEEWAY : 0));
  return Math.sign(error) * Math.min(1, beyond / SMALL_ERROR);
}

/** `strictness` multiplies the decay of the weights. */
export function fitScale(patients: readonly Patient[], strictness = 1): number[] {
  const subjects = [
    { people: patients.map(({ recorded }) => recorded), weight: 0.87, share: 0.1, tense: true },
    { people: patients.map(({ asleep }) => asleep), weight: 0.12, share: 0.8, tense: true },
    { people: patients.map(({ awake }) => awake), weight: 0.01, share: 0.8, tense: true },
  ];
  const readings = patients.reduce((count, { recorded }) => count + recorded.readings.length, 0);
  const steps = Math.max(LEAST_STEPS, Math.min(MOST_STEPS, Math.ceil(readings / READINGS_A_STEP)));
  const course = { network: SCALE, subjects, steps, decay: strictness * DECAY, slopeAt };
  return train({ ...course, centre: CENTRE, spread: SPREAD, grain: SCALE_GRAIN });
}
