// The exact solution of a three-compartment model with an effect site. After a bolus, the plasma's concentration is a
// sum of three exponentials; each is carried from one change of dose to the next in closed form.
import { MINUTE } from "../study/stamps.js";
import type { Compartments } from "./models.js";

/** At `time`, in seconds: a bolus in mg, and a rise or fall of the infusion in mg a minute. */
export interface Change {
  time: number;
  bolus: number;
  rateChange: number;
}

interface Mode {
  /** Per minute. */
  decay: number;
  /** Its part of the concentration after 1 mg, in mg/L. */
  weight: number;
  plasma: number;
  effectSite: number;
}

function modesOf({ volumes, clearances }: Compartments): Mode[] {
  const [k10, k12, k13] = clearances.map((clearance) => clearance / volumes[0]);
  const k21 = clearances[1] / volumes[1];
  const k31 = clearances[2] / volumes[2];
  // The decays are the roots of x³ − a x² + b x − c, all real and positive.
  const a = k10 + k12 + k13 + k21 + k31;
  const b = k10 * (k21 + k31) + k12 * k31 + k13 * k21 + k21 * k31;
  const c = k10 * k21 * k31;
  const radius = Math.sqrt(a * a - 3 * b) / 3;
  const angle = Math.acos(Math.min(1, (2 * a ** 3 - 9 * a * b + 27 * c) / (54 * radius ** 3)));
  const decays = [0, 1, 2].map((root) => a / 3 + 2 * radius * Math.cos((angle + 2 * Math.PI * root) / 3));
  return decays.map((decay, i) => {
    const apart = (decays[(i + 1) % 3] - decay) * (decays[(i + 2) % 3] - decay);
    return { decay, weight: ((k21 - decay) * (k31 - decay)) / (apart * volumes[0]), plasma: 0, effectSite: 0 };
  });
}

/** ∫ e^(−first·s) e^(−second·(minutes − s)) ds, which stays exact where the two rates are alike. */
function convolved(first: number, second: number, minutes: number): number {
  const gap = Math.abs(first - second);
  return Math.exp(-Math.min(first, second) * minutes) * (gap === 0 ? minutes : -Math.expm1(-gap * minutes) / gap);
}

function advance(modes: readonly Mode[], ke0: number, rate: number, minutes: number): void {
  for (const mode of modes) {
    const steady = (mode.weight * rate) / mode.decay;
    const excess = mode.plasma - steady;
    mode.effectSite +=
      (mode.effectSite - steady) * Math.expm1(-ke0 * minutes) + ke0 * excess * convolved(mode.decay, ke0, minutes);
    mode.plasma += excess * Math.expm1(-mode.decay * minutes);
  }
}

/** In mg/L at times in rising order. A bolus counts from its own time on. */
export function concentrationsAt(model: Compartments, changes: readonly Change[], time: Float64Array) {
  const modes = modesOf(model);
  const pending = changes.toSorted((a, b) => b.time - a.time);
  const plasma = new Float64Array(time.length);
  const effectSite = new Float64Array(time.length);
  let now = Math.min(pending.at(-1)?.time ?? Infinity, time[0]);
  let rate = 0;
  const reach = (moment: number): void => {
    advance(modes, model.ke0, rate, (moment - now) / MINUTE);
    now = moment;
  };
  for (let row = 0; row < time.length; row++) {
    while (pending.length > 0 && pending[pending.length - 1].time <= time[row]) {
      const change = pending.pop() as Change;
      reach(change.time);
      rate += change.rateChange;
      for (const mode of modes) mode.plasma += mode.weight * change.bolus;
    }
    reach(time[row]);
    for (const mode of modes) {
      plasma[row] += mode.plasma;
      effectSite[row] += mode.effectSite;
    }
  }
  return { plasma, effectSite };
}
