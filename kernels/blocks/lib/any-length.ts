// The real FFT of any length. A plan starts with a header, and is followed by the room that a transform needs.
import { meanOf } from "../../spectral/lib/passes";
import { chirpPlanBytes, chirpWorkBytes, planChirp, runChirp } from "./chirp";
import { isSmooth, passWorkBytes, planPasses, runPasses } from "./mixed-radix";

/** It holds the plan's size, and whether the length is smooth. */
export const HEADER: usize = 64;

export function planBytes<T>(n: usize): usize {
  return HEADER + (isSmooth(n) ? planPasses<T>(n, 0) : chirpPlanBytes<T>(n));
}

export function workBytes<T>(n: usize): usize {
  return isSmooth(n) ? passWorkBytes<T>(n) : chirpWorkBytes<T>(n);
}

export function buildPlan<T>(n: usize, plan: usize): void {
  store<usize>(plan, planBytes<T>(n));
  store<bool>(plan, isSmooth(n), 4);
  if (isSmooth(n)) planPasses<T>(n, plan + HEADER);
  else planChirp<T>(n, plan + HEADER);
}

export function workOf(plan: usize): usize {
  return plan + load<usize>(plan);
}

/**
 * With a `taper` (else 0) the samples are multiplied by it, after losing their mean if `centred`. `out` may be `x`, and
 * gets a row of bins, or of their `powers`.
 */
export function transform<T>(
  x: usize,
  n: usize,
  taper: usize,
  centred: bool,
  powers: bool,
  plan: usize,
  out: usize,
): void {
  const mean = centred ? meanOf<T>(x, n) : (0 as T);
  if (load<bool>(plan, 4)) runPasses<T>(x, n, mean, taper, plan + HEADER, workOf(plan), out, powers);
  else runChirp<T>(x, n, mean, taper, plan + HEADER, workOf(plan), out, powers);
}
