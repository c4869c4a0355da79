// Burst suppression, as a gain on the ongoing EEG.
import type { Random } from "../signal/random.js";

/** The suppressed share of time rises in a line between these concentrations, in vol%. */
const LIGHTEST = { concentration: 4.2, share: 0.15 };
const DEEPEST = { concentration: 5.4, share: 0.9 };
const SUPPRESSED_GAIN = 0.025;
/** A burst opens larger than the EEG that it settles to. */
const OPENING_GAIN = 1.7;
/** How fast the gain follows its target, in seconds. */
const RESPONSE = 0.05;

/** Returns a function that fills `gain` for the next second. Without a concentration the EEG is continuous. */
export function createBursts(sampleRate: number, random: Random) {
  let level = 1;
  let suppressed = false;
  let length = 0;
  let left = 0;

  function nextSeconds(concentration: number): number {
    const depth = (concentration - LIGHTEST.concentration) / (DEEPEST.concentration - LIGHTEST.concentration);
    const share = LIGHTEST.share + depth * (DEEPEST.share - LIGHTEST.share);
    const cycle = 8 + 6 * depth;
    return cycle * (suppressed ? share : 1 - share) * (0.7 + 0.6 * random());
  }

  return (gain: Float64Array, concentration?: number): void => {
    for (let i = 0; i < gain.length; i++) {
      let target = 1;
      if (concentration !== undefined) {
        if (left === 0) {
          suppressed = !suppressed;
          length = Math.ceil(nextSeconds(concentration) * sampleRate);
          left = length;
        }
        target = suppressed ? SUPPRESSED_GAIN : 1 + ((OPENING_GAIN - 1) * left) / length;
        left--;
      }
      level += (target - level) / (RESPONSE * sampleRate);
      gain[i] = level;
    }
  };
}
