import { FEATURES } from "./features.js";

export const UNITS = 16;
/** As kernels/arrays/network.ts lays them out. */
export const WEIGHT_COUNT = (FEATURES + 2) * UNITS + 1;

/** The `bsr` in percent between which the published relation takes over from the network. */
const [BLEND_FROM, BLEND_TO] = [10, 40];

/** In deep suppression the monitor reads 50 − BSR/2 (Bruhn 2000), which too few of the fitted seconds could teach. */
export function depthFrom(output: number, bsr: number): number {
  const suppressed = 50 - bsr / 2;
  if (bsr >= BLEND_TO) return suppressed;
  const share = bsr > BLEND_FROM ? (bsr - BLEND_FROM) / (BLEND_TO - BLEND_FROM) : 0;
  return (1 - share) * Math.max(0, Math.min(100, output)) + share * suppressed;
}
