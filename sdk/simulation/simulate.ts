import { checkInteger } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { createRandom, MAX_SEED } from "../signal/random.js";
import { addNoise, createBackground } from "./background.js";
import { createBursts } from "./bursts.js";
import { type Course, planCourse, type Stage, type StageSpan } from "./course.js";
import { createDischarges, type DischargeTrain } from "./discharges.js";

export interface SimulationOptions {
  /** The same seed gives the same samples in every engine. Default 1. */
  seed?: number;
  /** Whole seconds, from a minute to a week. The stages stretch to fill it. Default 3600. */
  duration?: number;
  /** Whole Hz, from 100 to 2048. Default 128. */
  sampleRate?: number;
  /** The number of EEG channels, up to 256. Default 1. */
  channels?: number;
}

export interface Simulation {
  sampleRate: number;
  /** One array a channel, in µV. */
  eeg: Float64Array[];
  /** Sevoflurane in vol%, one value a second. */
  endTidal: Float64Array;
  /** The true stages, in order. */
  stages: StageSpan[];
}

export function checkSimulationOptions(options: SimulationOptions = {}): Required<SimulationOptions> {
  return {
    seed: checkInteger("seed", options.seed ?? 1, 0, MAX_SEED),
    duration: checkInteger("duration, in seconds,", options.duration ?? 3600, 60, 7 * 86_400),
    sampleRate: checkInteger("sampleRate", options.sampleRate ?? 128, 100, 2048),
    channels: checkInteger("channels", options.channels ?? 1, 1, 256),
  };
}

const DISCHARGES: Partial<Record<Stage, Pick<DischargeTrain, "pattern" | "amplitude">[]>> = {
  monophasic: [{ pattern: "monophasic", amplitude: 85 }],
  spikes: [
    { pattern: "monophasic", amplitude: 105 },
    { pattern: "spikes", amplitude: 40 },
  ],
  "periodic discharges": [{ pattern: "periodic discharges", amplitude: 125 }],
};

/** Neighbouring electrodes see much the same cortex: 64% of a channel's power is common to all. */
const [COMMON, OWN] = [0.8, 0.6];
/** In µV per √Hz. It is all that is left in a suppression. */
const AMPLIFIER_NOISE = 0.06;
/** Streams of the seed. Each channel has its own, so asking for more channels changes none of the first. */
const STREAM = { person: 0, common: 1, bursts: 2, discharges: 10, channels: 100 };

/** The EEG a second at a time, one array a channel. The arrays are used again for the next second. */
export function* simulateSeconds(options: Required<SimulationOptions>, course: Course): Generator<Float64Array[]> {
  const { seed, sampleRate, channels } = options;
  const person = createRandom(seed, STREAM.person);
  const tempo = 0.92 + 0.16 * person();
  const size = 0.9 + 0.2 * person();
  const addCommon = createBackground(tempo, sampleRate, createRandom(seed, STREAM.common));
  const fillGain = createBursts(sampleRate, createRandom(seed, STREAM.bursts));
  const electrodes = Array.from({ length: channels }, (_, channel) => {
    const random = createRandom(seed, STREAM.channels + channel);
    return { random, addOwn: createBackground(tempo, sampleRate, random) };
  });
  const [common, gain, discharges, ...eeg] = Array.from({ length: 3 + channels }, () => new Float64Array(sampleRate));
  const dischargeRandom = createRandom(seed, STREAM.discharges);

  for (const { stage, onset, duration } of course.stages) {
    const trains = (DISCHARGES[stage] ?? []).map((train) =>
      createDischarges({ ...train, onset, duration }, sampleRate, dischargeRandom),
    );
    for (let second = onset; second < onset + duration; second++) {
      const [from, to] = [course.effectSite[second], course.effectSite[second + 1]];
      addCommon(common.fill(0), from, to);
      fillGain(gain, stage === "burst suppression" ? from : undefined);
      discharges.fill(0);
      for (const addTrain of trains) addTrain(discharges, second * sampleRate);
      for (const [channel, { random, addOwn }] of electrodes.entries()) {
        const out = eeg[channel].fill(0);
        addOwn(out, from, to);
        for (let i = 0; i < sampleRate; i++) {
          out[i] = size * (gain[i] * (COMMON * common[i] + OWN * out[i]) + discharges[i]);
        }
        addNoise(out, AMPLIFIER_NOISE, sampleRate, random);
      }
      yield eeg;
    }
  }
}

const MOST_SAMPLES = 250e6;

/**
 * A synthetic sevoflurane anaesthetic as frontal EEG: awake, induction, maintenance, monophasic waves, spikes, periodic
 * discharges, burst suppression, emergence, and awake again. It is for trying and testing software, and is no evidence
 * about patients.
 */
export function simulate(options?: SimulationOptions): Simulation {
  const checked = checkSimulationOptions(options);
  const { duration, sampleRate, channels } = checked;
  if (duration * sampleRate * channels > MOST_SAMPLES) {
    throw new EegDepthError(
      "limit-exceeded",
      `simulate holds at most ${MOST_SAMPLES} samples, and this call asks for ${duration * sampleRate * channels}. Use simulateEdf, which streams.`,
    );
  }
  const course = planCourse(duration);
  const eeg = Array.from({ length: channels }, () => new Float64Array(duration * sampleRate));
  let first = 0;
  for (const second of simulateSeconds(checked, course)) {
    for (const [channel, samples] of second.entries()) eeg[channel].set(samples, first);
    first += sampleRate;
  }
  return { sampleRate, eeg, endTidal: course.endTidal, stages: course.stages };
}
