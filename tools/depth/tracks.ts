// The public recordings of docs/data.md, a channel at a time.
import { readdirSync } from "node:fs";
import type { Readings } from "../../sdk/analysis/calibration/examples.js";
import type { Source } from "../../sdk/analysis/calibration/lessons.js";
import { readingsOf } from "../../sdk/analysis/calibration/patient.js";
import { selectChannels } from "../../sdk/formats/montage.js";
import { openRecording } from "../../sdk/formats/open-node.js";
import { assembleRecording } from "../../sdk/formats/recording.js";
import type { Filters, OpenOptions } from "../../sdk/formats/types.js";
import { simulate } from "../../sdk/simulation/simulate.js";
import { dataPath } from "../data-folder.js";

export type Device = "surgeries" | "arithmetic" | "blinking" | "muse" | "eyes open" | "induction" | "simulator";

export interface Track {
  device: Device;
  /** Nobody is on both sides of a fold. */
  person: string;
  name: string;
  samples: Float64Array;
  sampleRate: number;
  range?: readonly [number, number];
  filters?: Filters;
  readings: Readings;
}

const LEAD = 15;
/** What stands for a reading in recordings without a monitor. */
export const AWAKE = 95;
const ASLEEP = 40;
/** Case 24 is in counts from 0 to 4095. This gives it the range of most other cases, ±125 µV. */
const MICROVOLTS_A_COUNT = 250 / 4096;
/** In seconds: the drug begins to show after the first, and the second is 20 s after consciousness is lost. */
const INDUCTION_AWAKE_UNTIL = 200;
const INDUCTION_ASLEEP_FROM = 320;
const SIMULATED_SEEDS = [11, 12, 13, 14, 15, 16, 17, 18];
const SIMULATED_SECONDS = 900;
const ASLEEP_STAGES = ["maintenance", "monophasic", "spikes"];

const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(dataPath(folder))
    .filter((name) => name.endsWith(ending))
    .sort();

/** With a `readingAt`, the recording has no monitor. */
async function tracksOf(
  path: string,
  who: Pick<Track, "device" | "person">,
  options: OpenOptions,
  readingAt?: (second: number) => number,
): Promise<Track[]> {
  const recording = await openRecording(dataPath(path), options);
  const tracks: Track[] = [];
  for (const index of selectChannels(recording, options.channels)) {
    const { name, sampleRate, range } = recording.channels[index];
    const samples = await recording.read(index);
    const readings = readingAt
      ? Float32Array.from({ length: samples.length / sampleRate }, (_, second) => readingAt(second))
      : await readingsOf(recording, 1, LEAD);
    tracks.push({ ...who, name: `${path} ${name}`, samples, sampleRate, range, readings });
  }
  await recording.close();
  return tracks;
}

export async function readSurgeries(): Promise<Track[]> {
  const tracks: Track[] = [];
  for (const person of filesIn("surgeries", ".edf")) {
    tracks.push(...(await tracksOf(`surgeries/${person}`, { device: "surgeries", person }, {})));
  }
  const who = { device: "surgeries", person: "case24" } as const;
  const [counts] = await tracksOf("surgeries-original/case24.mat", who, { sampleRate: 125 });
  return [...tracks, { ...counts, samples: counts.samples.map((count) => count * MICROVOLTS_A_COUNT) }];
}

export async function readWaking(): Promise<Track[]> {
  const tracks: Track[] = [];
  const add = async (path: string, device: Device, person: string, options: OpenOptions): Promise<number> =>
    tracks.push(...(await tracksOf(`awake/${path}`, { device, person }, options, () => AWAKE)));
  for (const name of filesIn("awake/arithmetic", ".edf")) {
    const channels = ["Fp1", "Fp2", "F7", "F8", "Fp1-F7", "Fp2-F8"];
    await add(`arithmetic/${name}`, "arithmetic", name.slice(0, 2), { channels });
  }
  const channels = ["Fp1", "Fp2", "Af7", "F7", "F8", "Fp1-F7", "Fp2-F8", "Fpz-Ft7"];
  await add("blinking.edf", "blinking", "blinking", { channels });
  // Which run is whose is not recorded, so the two people count as one.
  for (const name of filesIn("awake/muse", ".csv.gz")) {
    await add(`muse/${name}`, "muse", "muse", { channels: ["AF7", "AF8", "TP9"] });
  }
  await add("eyes-open-200Hz.csv", "eyes open", "eyes open", { sampleRate: 200, unit: "uV" });
  return tracks;
}

export function readInduction(): Promise<Track[]> {
  const who = { device: "induction", person: "induction" } as const;
  return tracksOf("induction/propofol-induction.mat", who, { unit: "uV" }, (second) =>
    second < INDUCTION_AWAKE_UNTIL ? AWAKE : second >= INDUCTION_ASLEEP_FROM ? ASLEEP : Number.NaN,
  );
}

/** Anaesthesia with the texture of steady noise, and a narrower alpha peak than any patient's. The demo's seed is 1. */
export function simulatedTracks(): Track[] {
  return SIMULATED_SEEDS.map((seed) => {
    const { eeg, sampleRate, stages } = simulate({ seed, duration: SIMULATED_SECONDS });
    const readings = new Float32Array(SIMULATED_SECONDS).fill(Number.NaN);
    for (const { stage, onset, duration } of stages) {
      if (ASLEEP_STAGES.includes(stage)) readings.fill(ASLEEP, onset, onset + duration);
    }
    return { device: "simulator", person: `seed ${seed}`, name: `seed ${seed}`, samples: eeg[0], sampleRate, readings };
  });
}

export function sourceOf({ name, samples, sampleRate, range, readings }: Track): Source {
  const read = async (first: number, count: number): Promise<Float64Array> => samples.slice(first, first + count);
  const channel = { label: "EEG", sampleRate, sampleCount: samples.length, unit: "µV", range, read };
  return {
    recording: assembleRecording(name, { format: "samples", channels: [channel], warnings: [] }),
    index: 0,
    readings,
  };
}
