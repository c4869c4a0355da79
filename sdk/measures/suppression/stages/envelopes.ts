// What the other suppression detectors compare with their threshold, 128 values a second.

import { sumRows } from "../../../../bindings/arrays.js";
import { energyOperator, recursiveVariance } from "../../../../bindings/filter.js";
import { exp } from "../../../../bindings/math.js";
import { filtered } from "../../../engine/filtered.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";

export interface Envelope {
  series: Series;
  /**
   * The detector's own threshold, over the square of the amplitude rule's. Neither is published. These give about the
   * amplitude rule's ratios on real surgeries, so that one threshold in µV serves all.
   */
  perSquaredMicrovolt: number;
}

/** Samples between two frames of the energy operator: as near to the published 0.05 s as divides a second. */
const HOP = 8;
const HOPS = RATE / HOP;
/** The operator gives A² · sin Ω · sin 2Ω a sample. */
const ENERGY_AT_10_HZ = 0.39195;

/** Särkelä 2002: the non-linear energy operator below 20 Hz, summed over the latest second. */
export function energyEnvelope(signal: Signal): Envelope {
  const series = signal.derive("energy operator", RATE, () => {
    const input = filtered(signal, { order: 2, highpass: 0.5 }, { order: 6, lowpass: 20 }).keep(2);
    return (out) => {
      const hops = sumRows(energyOperator(input.slice(-1)).frames(HOP)).slice(HOPS);
      const seconds = sumRows(hops.frames(HOPS, 1, HOPS - 1));
      const frames = out.frames(HOP);
      for (let hop = 0; hop < frames.count; hop++) frames.fillRow(hop, seconds.get(hop));
    };
  });
  // A 10 Hz sine of half the amplitude.
  return { series, perSquaredMicrovolt: (ENERGY_AT_10_HZ * RATE) / 4 };
}

const FORGETTING_SECONDS = 0.1048;

/** Westover 2013: the variance about a running mean, both with exponential forgetting. */
export function varianceEnvelope(signal: Signal): Envelope {
  const series = signal.derive("recursive variance", RATE, () => {
    const keep = exp(-1 / (RATE * FORGETTING_SECONDS));
    let state: Float64Array | undefined;
    return (out) => {
      state ??= Float64Array.of(signal.samples.get(0), 0);
      recursiveVariance(signal.samples, keep, state, out);
    };
  });
  // A standard deviation of half the amplitude.
  return { series, perSquaredMicrovolt: 1 / 4 };
}
