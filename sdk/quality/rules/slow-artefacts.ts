// Both rules ask for a wave that is smooth as well as large, which spares spikes and the bursts of burst suppression.
import type { Activity } from "../activity.js";
import type { Background } from "../background.js";

/** No EEG swings this far within a second, in µV. */
const BEYOND_EEG = 1500;

/** A blink or a glance. The same wave under anaesthesia is a K-complex or a monophasic wave, and stays. */
export function isBlink({ swing, middle, slow }: Activity, background: Background): boolean {
  const large = swing > Math.max(50, 2.5 * background.swing);
  return large && background.waking && middle < Math.max(4 * background.middle, slow / 15);
}

/** A lurch of the baseline, from the head, a lead or an electrode. */
export function isMovement({ swing, bend, middle, slow }: Activity, background: Background): boolean {
  const sways = swing > 400 && swing * swing > Math.max(150 * background.slow, 50 * slow);
  const lurches = bend > Math.max(80, 6 * background.bend, 2 * background.swing) && bend * bend > 20 * middle;
  return swing > BEYOND_EEG || sways || (lurches && background.settled);
}
