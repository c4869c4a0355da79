// Epileptiform waves of the kinds that Särkelä 2007 describes under sevoflurane, with no background EEG.
import { checkChoice, checkInteger, checkNumber, checkPositive } from "../errors/checks.js";
import { createRandom, MAX_SEED, type Random } from "../signal/random.js";

const PATTERNS = ["monophasic", "spikes", "periodic discharges"] as const;

export type DischargePattern = (typeof PATTERNS)[number];

/** A smooth hump that peaks at `time` with `height`, and is zero beyond `rise` and `fall` seconds from there. */
interface Lobe {
  time: number;
  rise: number;
  fall: number;
  height: number;
}

type Between = (low: number, high: number) => number;

/** A surface-negative lobe from `start`, then a slower positive one of the same area, so that the mean stays zero. */
function withAfterWave(start: number, rise: number, fall: number, height: number, afterWave: number): Lobe[] {
  const time = start + rise;
  const rebound = (height * (rise + fall)) / afterWave;
  return [
    { time, rise, fall, height: -height },
    { time: time + fall / 2 + afterWave / 2, rise: afterWave / 2, fall: afterWave / 2, height: rebound },
  ];
}

type Range = [low: number, high: number];

/** In seconds. A spike lasts about 70 ms or less, by definition; a monophasic wave has a steep front and a slow back. */
const SPIKE_RISE: Range = [0.02, 0.03];
const SPIKE_FALL: Range = [0.03, 0.045];
const SPIKE_AFTER_WAVE: Range = [0.25, 0.35];
const WAVE_RISE: Range = [0.07, 0.1];
const WAVE_FALL: Range = [0.3, 0.45];

const spike = (start: number, height: number, between: Between): Lobe[] =>
  withAfterWave(start, between(...SPIKE_RISE), between(...SPIKE_FALL), height, between(...SPIKE_AFTER_WAVE));

/** For each pattern: the seconds from one complex to the next, and a complex that peaks at about 1. */
const COMPLEXES: Record<DischargePattern, { gap: Range; lobes(start: number, between: Between): Lobe[] }> = {
  monophasic: {
    gap: [0.9, 1.7],
    lobes: (start, between) => withAfterWave(start, between(...WAVE_RISE), between(...WAVE_FALL), between(0.7, 1.2), 1),
  },
  spikes: {
    gap: [0.5, 1.6],
    lobes: (start, between) => spike(start, between(0.6, 1.3), between),
  },
  "periodic discharges": {
    gap: [1.3, 1.6],
    lobes: (start, between) => [
      ...spike(start, between(0.85, 1.15), between),
      ...spike(start + between(0.07, 0.09), between(0.4, 0.7), between),
      ...spike(start + between(0.15, 0.18), between(0.15, 0.35), between),
    ],
  },
};

/** No complex lasts longer, in seconds. */
const LONGEST = 1.4;

export function addLobe(
  out: Float64Array,
  first: number,
  sampleRate: number,
  { time, rise, fall, height }: Lobe,
): void {
  const end = Math.min(out.length, Math.ceil((time + fall) * sampleRate) - first);
  for (let i = Math.max(0, Math.ceil((time - rise) * sampleRate) - first); i < end; i++) {
    const offset = (first + i) / sampleRate - time;
    const away = offset / (offset < 0 ? rise : fall);
    const dome = 1 - away * away;
    out[i] += height * dome * dome * dome;
  }
}

export interface DischargeTrain {
  pattern: DischargePattern;
  /** The typical peak, in µV. */
  amplitude: number;
  /** Every complex lies whole within this stretch, in seconds. */
  onset: number;
  duration: number;
}

/** Returns a function that adds the train to successive blocks, each starting at sample `first`. */
export function createDischarges(train: DischargeTrain, sampleRate: number, random: Random) {
  const between: Between = (low, high) => low + (high - low) * random();
  const { gap, lobes } = COMPLEXES[train.pattern];
  let next = train.onset + between(0, gap[0]);
  let active: Lobe[] = [];
  return (out: Float64Array, first: number): void => {
    const end = (first + out.length) / sampleRate;
    for (; next < end && next + LONGEST <= train.onset + train.duration; next += between(...gap)) {
      active.push(...lobes(next, between).map((lobe) => ({ ...lobe, height: lobe.height * train.amplitude })));
    }
    for (const lobe of active) addLobe(out, first, sampleRate, lobe);
    active = active.filter(({ time, fall }) => time + fall > end);
  };
}

export interface DischargeOptions {
  sampleRate: number;
  /** In seconds. */
  duration: number;
  /** The typical peak, in µV. Default 100. */
  amplitude?: number;
  /** Default 1. */
  seed?: number;
}

/** Synthetic epileptiform waves alone, in µV and with zero mean, to be added to any EEG. */
export function simulateDischarges(pattern: DischargePattern, options: DischargeOptions): Float64Array {
  const sampleRate = checkNumber("sampleRate", options?.sampleRate, 50, 100_000);
  const train = {
    pattern: checkChoice("pattern", pattern, PATTERNS),
    amplitude: checkPositive("amplitude", options.amplitude ?? 100),
    onset: 0,
    duration: checkNumber("duration", options.duration, 0, Math.floor(1e8 / sampleRate)),
  };
  const random = createRandom(checkInteger("seed", options.seed ?? 1, 0, MAX_SEED));
  const samples = new Float64Array(Math.round(train.duration * sampleRate));
  createDischarges(train, sampleRate, random)(samples, 0);
  return samples;
}
