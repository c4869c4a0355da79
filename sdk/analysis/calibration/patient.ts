// From one recording to what the fit needs of it.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { isDepthIndex } from "../../formats/channel-kind.js";
import { matchChannels, selectChannels } from "../../formats/montage.js";
import type { Recording } from "../../formats/types.js";
import { FEATURES } from "../../measures/depth/features.js";
import { createRandom } from "../../signal/random.js";
import { insufficient, pick, rowsWhere } from "../statistics/samples.js";
import { type Examples, examplesOf, examplesWhere, type Readings } from "./examples.js";
import { channelInputs } from "./inputs.js";
import { discharges, overlaid, whiteNoise } from "./overlays.js";

export interface PatientOptions {
  trend?: string;
  channels?: readonly (string | number)[];
  lead: number;
}

export interface Patient {
  name: string;
  /** Every reading, to judge a fit by. */
  all: Examples;
  /** Those to learn from: as recorded, under added noise, and under added discharges. */
  lessons: [Examples, Examples, Examples];
  warnings: Warning[];
}

/** Seconds between the readings that are used. Nearer ones say the same. */
const READING_INTERVAL = 5;
const LEAST_LESSONS = 12;
/** Beyond this `bsr`, a reading says more of the monitor's rule for suppression than of the spectrum. */
const MOST_BSR = 20;
/** Discharges are laid only over readings below this, since they belong to deep anaesthesia. */
const ASLEEP = 60;

function trendIndex(recording: Recording, trend: string | undefined): number {
  if (trend !== undefined) return matchChannels(recording, [trend.replace(/^trend_/, "")])[0];
  const found = recording.channels.findIndex(({ label, kind }) => kind === "trend" && isDepthIndex(label));
  if (found >= 0) return found;
  const labels = recording.channels.map(({ name }) => name).join(", ");
  const problem = `${recording.name} has no channel that is known as a depth monitor's index`;
  throw new EegDepthError("unknown-channel", `${problem}. Name one with --trend, from: ${labels}.`);
}

async function readingsOf(recording: Recording, index: number, lead: number): Promise<Readings> {
  const { sampleRate } = recording.channels[index];
  const trend = await recording.read(index);
  const stride = Math.max(1, Math.round(READING_INTERVAL * sampleRate));
  const used = rowsWhere(trend.length, (i) => i % stride === 0 && trend[i] >= 0 && trend[i] <= 100);
  return { seconds: Float64Array.from(used, (i) => Math.round(i / sampleRate - lead)), values: pick(trend, used) };
}

function lessonsAmong(examples: Examples, below = Infinity): Examples {
  const { features, bsr, readings } = examples;
  return examplesWhere(
    examples,
    (row) => !Number.isNaN(features[row * FEATURES]) && !(bsr[row] > MOST_BSR) && readings[row] < below,
  );
}

/** Returns a function that reads one recording. What it gives does not depend on those read before. */
export function createPatientReader({ trend, channels, lead }: PatientOptions) {
  const [noise, spikes] = [whiteNoise(createRandom(1)), discharges()];
  return async (recording: Recording): Promise<Patient> => {
    const index = trendIndex(recording, trend);
    const readings = await readingsOf(recording, index, lead);
    const { rows, warnings } = await channelInputs(recording, selectChannels(recording, channels)[0]);
    const all = examplesOf(rows, readings);
    const plain = lessonsAmong(all);
    if (plain.readings.length < LEAST_LESSONS) {
      const found = `${plain.readings.length} readings of ${recording.channels[index].name} from 0 to 100`;
      const cause = warnings.find(({ code }) => code === "band-unavailable" || code === "suspect-unit")?.message ?? "";
      throw insufficient(
        `${recording.name} has ${found} beside usable EEG, and ${LEAST_LESSONS} are needed. ${cause}`.trim(),
      );
    }
    const random = createRandom(rows.length);
    const noisy = lessonsAmong(examplesOf(overlaid(rows, noise, random), readings));
    const spiky = lessonsAmong(examplesOf(overlaid(rows, spikes, random), readings), ASLEEP);
    return {
      name: recording.name,
      all,
      lessons: [plain, noisy, spiky],
      warnings: [...recording.warnings, ...warnings],
    };
  };
}

/** Keeps every second reading of a long recording. */
export function thinned(patient: Patient): Patient {
  const half = (examples: Examples): Examples =>
    examples.readings.length < 4 * LEAST_LESSONS ? examples : examplesWhere(examples, (row) => row % 2 === 0);
  const [plain, noisy, spiky] = patient.lessons.map(half);
  return { ...patient, all: half(patient.all), lessons: [plain, noisy, spiky] };
}
