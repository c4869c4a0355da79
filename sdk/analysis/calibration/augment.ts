// Shows the fit each example as another amplifier, montage or patient might have given it, so that it cannot learn one
// device. Features are log levels, so a change of frequency response is a sum.
import { log } from "../../../bindings/math.js";
import { FEATURES, SHAPES } from "../../measures/depth/features.js";
import { BAND_EDGES, BANDS } from "../../measures/depth/inputs.js";
import type { Random } from "../../signal/random.js";

const NEPERS_PER_DB = Math.LN10 / 10;
/** The share of examples whose spectrum is reshaped. */
const RESHAPED = 0.4;

const ramp = (value: number, from: number, to: number): number =>
  Math.max(0, Math.min(1, (value - from) / (to - from)));

/** Returns a function that alters one row of features in place. Amounts are in dB. */
export function createAugmenter(random: Random): (features: Float64Array, reading: number) => void {
  const between = (low: number, high: number): number => low + (high - low) * random();
  const centres = BAND_EDGES.slice(1).map((edge, band) => (edge + BAND_EDGES[band]) / 2);
  const octaves = centres.map((hz) => log(hz) / Math.LN2);
  const change = new Float64Array(BANDS);

  function reshape(reading: number): void {
    const highPassCorner = between(-3, 8);
    const noiseFloor = between(-5, 2);
    const tilt = between(-0.7, 0.7);
    // Patients about to be operated on are tense. One who rests with closed eyes is as awake.
    const awake = ramp(reading, 80, 90);
    const relaxation = awake * between(0, 6);
    const alphaPeak = awake * between(0, 12);
    const alphaHz = between(8.5, 11);
    for (let band = 0; band < BANDS; band++) {
      const hz = centres[band];
      change[band] +=
        highPassCorner * ramp(hz, 3.5, 0.5) +
        noiseFloor * ramp(hz, 20, 40) +
        tilt * octaves[band] -
        relaxation * ramp(hz, 20, 35) +
        alphaPeak * ramp(Math.abs(hz - alphaHz), 2.5, 0);
    }
  }

  return (features, reading) => {
    for (let band = 0; band < BANDS; band++) change[band] = between(-1.4, 1.4);
    if (random() < RESHAPED) reshape(reading);
    let mean = 0;
    for (let band = 0; band < BANDS; band++) mean += change[band] / BANDS;
    for (let i = 0; i < SHAPES; i++) features[i] += (change[i % BANDS] - mean) * NEPERS_PER_DB;
    for (let i = SHAPES; i < FEATURES; i++) features[i] += between(-0.5, 0.5) * NEPERS_PER_DB;
  };
}
