// Both rules ask for a wave that is smooth as well as large, which spares spikes and the bursts of burst suppression.
import type { Activity } from "../activity.js";
import type { Background } from "../background.js";

/** The eyes swing the signal by at least so many µV, and so many times the amplitude of the EEG between blinks. */
const LEAST_BLINK = 40;
const BLINK_OVER_CALM = 4;
/** In µV. The largest blinks, just above the eye, stay under this. */
const GREATEST_BLINK = 700;
/** A blink raises middle power by less than this factor, or by less than its slow power over the next. */
const BLINK_MIDDLE_RISE = 4;
const BLINK_SMOOTHNESS = 15;

/** In µV. No EEG swings so far within a second, and only a child's slow waves as far as the next. */
const BEYOND_EEG = 1500;
const LEAST_SWAY = 400;
/** A sway's square is so many times the slow power of the background, and of its own second. */
const SWAY_OVER_BACKGROUND = 150;
const SWAY_SMOOTHNESS = 50;
/** A lurch bends the baseline by so many µV, so many times the usual bend, and so many times the usual swing. */
const LEAST_LURCH = 80;
const LURCH_OVER_BEND = 6;
const LURCH_OVER_SWING = 2;
/** Its square is so many times the middle power, as that of a sharp wave is not. */
const LURCH_SMOOTHNESS = 20;

/**
 * A blink or a glance. It is measured against the EEG between blinks, which a train of them does not raise. The same
 * wave under anaesthesia is a slow wave, a K-complex or a monophasic wave, and stays.
 */
export function isBlink({ swing, middle, slow }: Activity, background: Background): boolean {
  const { isAlert, calmSlow } = background.wakefulness;
  const large = swing > Math.max(LEAST_BLINK, BLINK_OVER_CALM * calmSlow) && swing < GREATEST_BLINK;
  return large && isAlert && middle < Math.max(BLINK_MIDDLE_RISE * background.middle, slow / BLINK_SMOOTHNESS);
}

/** A lurch of the baseline, from the head, a lead or an electrode. */
export function isMovement({ swing, bend, middle, slow }: Activity, background: Background): boolean {
  const sways =
    swing > LEAST_SWAY && swing * swing > Math.max(SWAY_OVER_BACKGROUND * background.slow, SWAY_SMOOTHNESS * slow);
  const lurches =
    bend > Math.max(LEAST_LURCH, LURCH_OVER_BEND * background.bend, LURCH_OVER_SWING * background.swing) &&
    bend * bend > LURCH_SMOOTHNESS * middle;
  return swing > BEYOND_EEG || sways || (lurches && background.settled);
}
