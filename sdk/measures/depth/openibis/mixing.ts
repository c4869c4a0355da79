import { exp } from "../../../../bindings/math.js";

/** The straight line from (x0, y0) to (x1, y1), level beyond them. */
export const ramp = (x: number, x0: number, x1: number, y0: number, y1: number): number =>
  y0 + (y1 - y0) * Math.min(1, Math.max(0, (x - x0) / (x1 - x0)));

const sigmoid = (x: number, top: number, fall: number, middle: number, width: number): number =>
  top - fall / (1 + exp((x - middle) / width));

/** The index, from its three components in dB and its suppression ratio. */
export function mixIndex(c1: number, c2: number, c3: number, bsr: number): number {
  const suppressed = 50 - bsr / 2;
  const suppressedShare = ramp(bsr, 10, 50, 0, 1);
  // Deep suppression may leave no epoch to take components from.
  if (suppressedShare === 1) return suppressed;
  const sedation = sigmoid(c1, 104.4, 49.4, -13.9, 5.29);
  const general = ramp(c2, -60.89, -30, -40, 43.1) + (c2 >= -30 ? sigmoid(c2, 61.3, 72.6, -24, 3.55) : 0);
  const mixed = sedation + (general < sedation ? ramp(c3, 0, 5, 0.5, 1) : 0) * (general - sedation);
  const bounded = mixed < 10 ? ramp(mixed, -40, 10, 0, 10) : mixed > 97 ? ramp(mixed, 97, 110, 97, 100) : mixed;
  return bounded + suppressedShare * (suppressed - bounded);
}
