// The two filters between the resampler and the measures. The quality judge sits between them, so that it sees no
// mains, and so that an artefact leaves no tail in the slow high-pass.

import { SectionFilter, type Sections } from "../../bindings/filter.js";
import { cos, tan } from "../../bindings/math.js";
import { filterRuns, meanOf } from "../engine/filtered.js";
import { LIVE } from "../engine/resampling.js";
import type { Series } from "../engine/series.js";
import { RATE, type Step } from "../engine/signal.js";
import { butterworth } from "../signal/filter/butterworth.js";

export const CONDITIONED_TOP_HZ = 47;
/** The low-pass leaves too much of a line below this. */
export const STOPPED_FROM_HZ = 49;

/** Elliptic, order 8: within 0.02 dB up to 47 Hz, and 57 dB down from 49.9 Hz, which takes 50 and 60 Hz mains. */
const LOW_PASS = [
  [0.18101807705999404, 0.3560440246590693, 0.18101807705999404, 1, 0.3981765086302158, 0.10530656798082726],
  [1, 1.7810777264641564, 1, 1, 0.8584889251372445, 0.5022810676844152],
  [1, 1.6158516476887634, 1, 1, 1.1893362394143492, 0.7925018260547168],
  [1, 1.5397906877693268, 1, 1, 1.3465870142503193, 0.9445082644318117],
];

/** Low enough to leave 99% of the power at 0.5 Hz. */
const HIGH_PASS_HZ = 0.16;

const highPass = (): Sections => butterworth({ order: 2, sampleRate: RATE, highpass: HIGH_PASS_HZ });

/** Both filters, for a signal at 128 Hz that is not judged in between. */
export const conditioningSections = (): Sections => [...LOW_PASS, ...highPass()];

export function removeMains(samples: Series, state: Series): Step {
  const passes = (row: number): boolean => state.get(row) === LIVE;
  return filterRuns(new SectionFilter(LOW_PASS), samples, { passes, levelOf: (second) => second[0] });
}

/** The width of a notch over its frequency, and its least width in Hz: the higher it lies, the less EEG there is to lose. */
const NOTCH_WIDTH = 0.08;
const NARROWEST_NOTCH = 0.5;

/** Notches the line out of the seconds in which it is there. */
export function removeLine(samples: Series, state: Series, hertz: number, isThere: (row: number) => boolean): Step {
  const half = tan((Math.PI * Math.max(NARROWEST_NOTCH, NOTCH_WIDTH * hertz)) / RATE);
  const middle = -2 * cos((2 * Math.PI * hertz) / RATE);
  const notch = new SectionFilter([[1, middle, 1, 1 + half, middle, 1 - half]]);
  return filterRuns(notch, samples, { passes: (row) => isThere(row) && state.get(row) === LIVE, levelOf: meanOf });
}

/** Takes out offset and drift, and gives zeros in the seconds that are not intact. */
export function removeDrift(samples: Series, intact: Series): Step {
  const passes = (row: number): boolean => intact.get(row) === 1;
  return filterRuns(new SectionFilter(highPass()), samples, { passes, levelOf: meanOf, otherwise: 0 });
}
