import { filtered } from "../engine/filtered.js";
import type { Series } from "../engine/series.js";
import type { PreparedSignal } from "../engine/signal.js";

/** A paper's own preprocessing, windows and parameters. The user's settings stand over them. */
export interface Preset {
  readonly measures: readonly string[];
  readonly raw?: boolean;
  readonly step?: number;
  readonly set?: Readonly<Record<string, unknown>>;
  /** The samples that measures see instead, with zeros before the start and in seconds that are not clean. */
  prepare?(signal: PreparedSignal): Series;
}

export const PRESETS: Readonly<Record<string, Preset>> = {
  sarkela: {
    raw: true,
    measures: ["cwse_4_16", "wse_16_32", "monophasic", "spike", "epileptiform", "misleading", "wse"],
  },
  ellerkmann: { step: 5, measures: ["state_entropy", "response_entropy", "bsr"], set: { "bsr.detector": "energy" } },
  animal: {
    raw: true,
    measures: [
      "perm_entropy",
      "shannon_entropy",
      "ratio_of_means_entropy",
      "sef95",
      "bsr",
      "perm_entropy_bs_index",
      "sef95_bs_index",
      "band_distribution",
    ],
    set: {
      "perm_entropy.tieRule": "near-first",
      "perm_entropy.tieFactor": 0.2,
      "ratio_of_means_entropy.window": 20,
      "bsr.window": 20,
    },
    // The study subtracts the mean of the whole record, which a scorer cannot know beforehand.
    prepare: (signal) => filtered(signal, { order: 8, lowpass: 40 }, { order: 1, highpass: 0.05 }),
  },
  pullon: {
    step: 40,
    measures: ["beta_ratio", "power_fast_slow", "alpha_peak"],
    set: { "beta_ratio.window": 40, "power_fast_slow.window": 40, "alpha_peak.window": 40 },
  },
};
