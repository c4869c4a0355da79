// The script of the synthetic anaesthetic: which stage comes when, and at what concentration of sevoflurane.
import { exp, pow } from "../../bindings/math.js";

/** The `Stage` trend holds an index into this list. */
export const STAGES = [
  "awake",
  "induction",
  "maintenance",
  "monophasic",
  "spikes",
  "periodic discharges",
  "burst suppression",
  "emergence",
] as const;

export type Stage = (typeof STAGES)[number];

/** In whole seconds. */
export interface StageSpan {
  stage: Stage;
  onset: number;
  duration: number;
}

export interface Course {
  stages: StageSpan[];
  /** The equilibration rate, per minute, that links the two concentrations. */
  ke0: number;
  /** In vol%, at the start of each second and at the end of the last. */
  effectSite: Float64Array;
  /** In vol%, held through each second. */
  endTidal: Float64Array;
}

/** No fall is faster than the brain can wash out, so the end-tidal value that causes it is never negative. */
const SCRIPT: readonly (readonly [stage: Stage, untilPercent: number, reaching: number])[] = [
  ["awake", 7, 0],
  ["induction", 15, 1.9],
  ["maintenance", 41, 2.5],
  ["monophasic", 49, 3.2],
  ["spikes", 56, 3.7],
  ["periodic discharges", 63, 4.2],
  ["burst suppression", 76, 5.4],
  ["burst suppression", 79, 4.2],
  ["emergence", 95, 0.35],
  ["awake", 100, 0.15],
];

/** Ellerkmann 2004, for state entropy under sevoflurane. */
const KE0 = 0.33;
const HOUR = 3600;

export function planCourse(duration: number): Course {
  const stages: StageSpan[] = [];
  const effectSite = new Float64Array(duration + 1);
  let onset = 0;
  for (const [stage, untilPercent, to] of SCRIPT) {
    const length = Math.round((duration * untilPercent) / 100) - onset;
    const from = effectSite[onset];
    for (let second = 1; second <= length; second++) {
      const done = second / length;
      effectSite[onset + second] = to < from ? from * pow(to / from, done) : from + (to - from) * done;
    }
    const last = stages.at(-1);
    if (last?.stage === stage) last.duration += length;
    else stages.push({ stage, onset, duration: length });
    onset += length;
  }

  // A recording shorter than an hour is that hour sped up, the drug included.
  const ke0 = KE0 * Math.max(1, HOUR / duration);
  const closedInASecond = 1 - exp(-ke0 / 60);
  const endTidal = effectSite
    .subarray(0, duration)
    .map((now, second) => now + (effectSite[second + 1] - now) / closedInASecond);
  return { stages, ke0, effectSite, endTidal };
}
