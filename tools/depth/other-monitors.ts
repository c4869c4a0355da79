// The spectra of two other theatre monitors, whose recordings could be measured but not shared.
import { exp, log, log10 } from "../../bindings/math.js";
import { joinLessons, type Lessons, lessonsWhere } from "../../sdk/analysis/calibration/lessons.js";
import type { Patient } from "../../sdk/analysis/calibration/patient.js";
import { mean, rowsWhere } from "../../sdk/analysis/statistics/samples.js";
import {
  BAND_EDGES,
  BANDS,
  FEATURES,
  FIRST_REFERENCE_BAND,
  NARROW_BANDS,
  RESTLESSNESS,
  SETTLED,
} from "../../sdk/measures/depth/layout.js";
import type { Random } from "../../sdk/signal/random.js";

/** In dB re 1 µV²/Hz between these edges in Hz: the 10th, 50th and 90th percentiles over recordings of two monitors. */
export const EDGES = [0.5, 1.5, 4, 8, 13, 20, 30, 40, 45];
type Spectra = readonly [low: number[], middle: number[], high: number[]];
export const OTHERS_ASLEEP: Spectra = [
  [8, 5, 2, -1, -7, -11, -18, -22],
  [15, 6, 3, 4, -2, -9, -16, -20],
  [17, 7, 6, 5, 0, -7, -14, -18],
];
export const OTHERS_AWAKE: Spectra = [
  [19, 14, 8, 1, -5, -7, -9, -9],
  [24, 23, 14, 5, -2, -5, -6, -5],
  [32, 25, 18, 8, -1, -2, -4, -3],
];
/** The standard deviations from the median to the 90th percentile. */
const DECILE = 1.28;
/** The readings of ordinary anaesthesia, which those spectra are taken to show. */
export const isMaintenance = (reading: number): boolean => reading >= 35 && reading <= 58;

export const normal = (random: Random): number => 2 * (random() + random() + random() - 1.5);

/** Half of each band's variance is common to all the bands, and neighbours share some of the rest. */
export function drawSpectrum([low, middle, high]: Spectra, random: Random): number[] {
  const common = normal(random);
  const own = Array.from({ length: middle.length + 2 }, () => normal(random));
  return middle.map((level, band) => {
    const z = 0.75 * common + 0.33 * own[band] + 0.46 * own[band + 1] + 0.33 * own[band + 2];
    return level + (z * (z < 0 ? level - low[band] : high[band] - level)) / DECILE;
  });
}

/** Runs straight, on log axes, through `gains` at the middles of the bands. */
export function gainAt(gains: readonly number[], hertz: number): number {
  const middles = gains.map((_, band) => log(EDGES[band] * EDGES[band + 1]) / 2);
  const above = middles.findIndex((middle) => middle > log(hertz));
  if (above <= 0) return gains.at(above) as number;
  const share = (log(hertz) - middles[above - 1]) / (middles[above] - middles[above - 1]);
  return gains[above - 1] + share * (gains[above] - gains[above - 1]);
}

/**
 * The restlessness and unevenness that the surgeries have beyond those of steady noise. Some of it is their recorder's,
 * so another monitor may show any share of it.
 */
const EXCESS_TEXTURE = [0.18, 0.26, 0, 0.24, 0.44, 0, 0.32, 0.36];

/** In dB between EDGES, but for a constant. */
function maintenanceSpectrum({ features, readings }: Lessons): number[] {
  const rows = Array.from(
    rowsWhere(readings.length, (row) => isMaintenance(readings[row])),
    (row) => row * FEATURES,
  );
  const densities = Array.from({ length: BANDS }, (_, band) =>
    exp(mean(rows.map((at) => features[at + SETTLED + band]))),
  );
  const densityAt = (hertz: number): number =>
    densities[
      Math.min(
        BANDS - 1,
        BAND_EDGES.findLastIndex((edge) => edge <= hertz),
      )
    ];
  return EDGES.slice(1).map(
    (edge, band) =>
      10 * log10(mean(Array.from({ length: 2 * (edge - EDGES[band]) }, (_, bin) => densityAt(EDGES[band] + bin / 2)))),
  );
}

/** A patient's anaesthesia, in so many shares, each moved from the patient's own spectrum to one that is drawn. */
export function asOtherMonitors({ recorded, asleep }: Patient, shares: number, random: Random, steadiest = 1): Lessons {
  const own = maintenanceSpectrum(recorded);
  const both = joinLessons([recorded, asleep]);
  const moved = Array.from({ length: shares }, (_, share) => {
    const lessons = lessonsWhere(both, (row) => row % shares === share && both.readings[row] <= 58);
    const gains = drawSpectrum(OTHERS_ASLEEP, random).map((level, band) => level - own[band]);
    const change = BAND_EDGES.slice(1).map(
      (edge, band) => (gainAt(gains, (edge + BAND_EDGES[band]) / 2) * Math.LN10) / 10,
    );
    const steadier = steadiest * random();
    const reference = mean(change.slice(FIRST_REFERENCE_BAND, NARROW_BANDS));
    for (let at = 0; at < lessons.features.length; at += FEATURES) {
      for (let band = 0; band < BANDS; band++) lessons.features[at + SETTLED + band] += change[band] - reference;
      for (const [i, excess] of EXCESS_TEXTURE.entries()) lessons.features[at + RESTLESSNESS + i] -= steadier * excess;
    }
    return lessons;
  });
  return joinLessons(moved);
}
