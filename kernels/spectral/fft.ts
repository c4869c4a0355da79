import { POINT } from "./lib/butterflies";
import { buildPlan, isDirect, planBytes, pointsOf } from "./lib/fft-plan";

export function fftPlanBytes(n: i32): usize {
  return planBytes<f64>(n);
}

export function fftWorkBytes(n: i32): usize {
  return (isDirect(n) ? pointsOf(n) + 1 : 2 * pointsOf(n)) * POINT;
}

export function buildFftPlan(n: i32, plan: usize, work: usize): void {
  buildPlan<f64>(plan, n, work);
}
