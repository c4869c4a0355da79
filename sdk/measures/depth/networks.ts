// Depth has two networks. The scale follows a monitor's index. The guard gives the odds that the EEG is waking, having
// met waking people on many amplifiers, and sets a floor under the scale.
import { runNetwork } from "../../../bindings/depth.js";
import type { Rows } from "../../../bindings/rows.js";
import { FEATURES, SETTLED } from "./layout.js";
import { BLEND_FROM, withSuppression } from "./suppression.js";

export interface Network {
  /** The features that it reads are those from this one on. */
  readonly firstFeature: number;
  readonly units: number;
}

export const SCALE: Network = { firstFeature: 0, units: 24 };
/** It does without the recent shape, which is too unsteady for a verdict. */
export const GUARD: Network = { firstFeature: SETTLED, units: 32 };

/** As kernels/depth/network.ts lays them out. */
export const weightCount = ({ firstFeature, units }: Network): number => (FEATURES - firstFeature + 2) * units + 1;

export interface DepthWeights {
  scale: ArrayLike<number>;
  guard: ArrayLike<number>;
  /** Added to the odds. Calibrating lowers it where the guard takes anaesthesia for waking. */
  guardShift: number;
}

export function outputsOf(network: Network, weights: ArrayLike<number>, features: Rows, out?: Rows): Rows {
  const { firstFeature, units } = network;
  return runNetwork(features.columns(firstFeature, FEATURES - firstFeature), units, weights, out);
}

/** Natural logs of the odds of waking. Between the two likely ones, the EEG could be either. */
export const SURELY_ASLEEP = -3;
export const LIKELY_ASLEEP = -1.4;
export const LIKELY_AWAKE = 0.55;
export const SURELY_AWAKE = 2;
/** The floor rises through these. With even odds it lies in the sixties: not anaesthetised, and not said to be awake. */
const ODDS = [SURELY_ASLEEP, LIKELY_ASLEEP, LIKELY_AWAKE, 1, 4];
const FLOORS = [20, 62, 69, 81, 90];

function floorAt(odds: number): number {
  if (!(odds > SURELY_ASLEEP)) return 0;
  let above = 1;
  while (above < ODDS.length - 1 && odds > ODDS[above]) above++;
  const share = Math.min(1, (odds - ODDS[above - 1]) / (ODDS[above] - ODDS[above - 1]));
  return FLOORS[above - 1] + share * (FLOORS[above] - FLOORS[above - 1]);
}

/** The noise between bursts passes for muscle. So from BLEND_FROM, each percent of `bsr` lowers the ceiling by this. */
const CEILING_FALL = 8;
const LOWEST_CEILING = 60;

export function depthFrom(scale: number, odds: number, bsr: number): number {
  const ceiling = bsr > BLEND_FROM ? Math.max(LOWEST_CEILING, 100 - CEILING_FALL * (bsr - BLEND_FROM)) : 100;
  return withSuppression(Math.min(ceiling, Math.max(scale, floorAt(odds))), bsr);
}
