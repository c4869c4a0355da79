// Shows the fit an example as another amplifier, montage or patient might have given it, so that it cannot learn one
// device. Features are log levels, so a change of frequency response is a sum. Amounts are in dB.
import { exp, log, log10, pow } from "../../../bindings/math.js";
import {
  BAND_EDGES,
  BANDS,
  FIRST_REFERENCE_BAND,
  NARROW,
  NARROW_BANDS,
  narrow,
  SETTLED,
} from "../../measures/depth/layout.js";
import type { Random } from "../../signal/random.js";
import { between, logBetween, oneOf, ramp } from "./draw.js";

type Curve = (hertz: number) => number;

const NEPERS_PER_DB = Math.LN10 / 10;
/** So many curves of each kind are drawn once, and then dealt out. */
const CURVES = 2048;
/** The share of the examples that lose their higher band. */
const NARROWED = 0.15;
/** The share of the recoloured examples that lie behind a low-pass, and of the waking ones with restless eyes. */
const LOW_PASSED = 0.45;
const RESTLESS = 0.3;
/** Every band of every example moves by up to this much. */
const JITTER = 0.85;

const bell = (distance: number): number => exp(-0.5 * distance * distance);

/** Any amplifier: its high-pass, a tilt from the montage, and its floor. */
function amplifier(random: Random): Curve {
  const slowEnd = between(random, -4, 10);
  const tilt = between(random, -0.7, 0.7);
  const floor = between(random, -3, 2);
  return (hz) => slowEnd * ramp(log(hz), log(2.5), log(0.6)) + (tilt * log(hz)) / Math.LN2 + floor * ramp(hz, 20, 40);
}

/** Up to where the noise behind it takes over. */
function lowPass(random: Random): Curve {
  const corner = logBetween(random, 17, 45);
  const steepness = logBetween(random, 4, 16);
  const deepest = random() < LOW_PASSED ? between(random, 20, 45) : 0;
  return (hz) => -Math.min(deepest, 10 * log10(1 + pow(hz / corner, steepness)));
}

/** Anaesthesia on other monitors has a trough near 5 Hz and a lower floor. Beta and alpha vary by drug and age. */
function anaesthetic(random: Random): Curve {
  const trough = between(random, -1, 6);
  const troughHz = between(random, 3, 5.5);
  const floor = between(random, -1, 8);
  const floorHz = between(random, 24, 32);
  const beta = between(random, -2, 3);
  const alpha = between(random, -3, 3);
  const alphaHz = between(random, 9, 12);
  return (hz) =>
    -trough * bell(log(hz / troughHz) / 0.55) -
    floor * ramp(hz, floorHz, 44) +
    beta * ramp(hz, 14, 24) * ramp(hz, 44, 30) +
    alpha * bell((hz - alphaHz) / 2);
}

/** Patients about to be operated on are tense. One who rests, or is paralysed, is as awake. */
function relaxed(random: Random): Curve {
  const fall = between(random, 0, 6);
  const fromHz = between(random, 15, 25);
  return (hz) => -fall * ramp(hz, fromHz, 40);
}

/** One who rests may grow drowsy, with more theta and less alpha. */
function drowsy(random: Random): Curve {
  const theta = between(random, -0.7, 2);
  const thetaHz = between(random, 4, 7);
  const alpha = between(random, 0, 3);
  return (hz) => theta * bell(log(hz / thetaHz) / 0.6) - alpha * bell((hz - 10) / 1.5);
}

function restless(random: Random): Curve {
  const rise = random() < RESTLESS ? between(random, 0, 12) : 0;
  const fromHz = between(random, 8, 14);
  const fullHz = between(random, 2, 5);
  return (hz) => rise * ramp(hz, fromHz, fullHz);
}

export interface Colouring {
  /** The share of the examples that are recoloured. */
  share: number;
  /** The waking among them have muscle to lose. */
  tense: boolean;
}

/** Returns a function that alters one row of features in place, and says whether it recoloured it. */
export function createColourer(random: Random): (features: Float64Array, reading: number, how: Colouring) => boolean {
  const centres = BAND_EDGES.slice(1).map((edge, band) => (edge + BAND_EDGES[band]) / 2);
  const bankOf = (draw: (random: Random) => Curve): Float64Array[] =>
    Array.from({ length: CURVES }, () => Float64Array.from(centres, draw(random)));
  const amplifiers = bankOf(amplifier);
  const lowPasses = bankOf(lowPass);
  const anaesthetics = bankOf(anaesthetic);
  const relaxations = bankOf(relaxed);
  const drowsinesses = bankOf(drowsy);
  const unrests = bankOf(restless);
  const change = new Float64Array(BANDS);

  function add(bank: Float64Array[], weight: number): void {
    if (weight === 0) return;
    const curve = oneOf(random, bank);
    for (let band = 0; band < BANDS; band++) change[band] += weight * curve[band];
  }

  return (features, reading, { share, tense }) => {
    const isNarrow = random() < NARROWED || features[NARROW] === 1;
    const isRecoloured = random() < share;
    for (let band = 0; band < BANDS; band++) change[band] = JITTER * (2 * random() - 1);
    if (isRecoloured) {
      const awake = ramp(reading, 80, 88);
      add(amplifiers, 1);
      add(lowPasses, 1);
      add(anaesthetics, ramp(reading, 75, 60));
      add(tense ? relaxations : drowsinesses, awake);
      add(unrests, awake);
    }
    let reference = 0;
    for (let band = FIRST_REFERENCE_BAND; band < NARROW_BANDS; band++) reference += change[band];
    reference /= NARROW_BANDS - FIRST_REFERENCE_BAND;
    for (let band = 0; band < BANDS; band++) features[SETTLED + band] += (change[band] - reference) * NEPERS_PER_DB;
    if (isNarrow) narrow(features, 0);
    return isRecoloured;
  };
}
