// From one recording to what the fit needs of it.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { isDepthIndex } from "../../formats/channel-kind.js";
import { matchChannels, selectChannels } from "../../formats/montage.js";
import type { Recording } from "../../formats/types.js";
import { createRandom } from "../../signal/random.js";
import { insufficient } from "../statistics/samples.js";
import { type Examples, examplesOfChannel, examplesWhere, type Readings } from "./examples.js";
import { asleepLessons, awakeLessons, type Lessons, lessonsAmong, lessonsWhere, type Source } from "./lessons.js";

export interface PatientOptions {
  trend?: string;
  channels?: readonly (string | number)[];
  lead: number;
}

export interface Patient {
  name: string;
  /** Every reading, to judge a fit by. */
  all: Examples;
  /** Those to learn from: as recorded, and in altered clips. */
  recorded: Lessons;
  asleep: Lessons;
  awake: Lessons;
  warnings: Warning[];
}

/** Seconds between the readings that are used. Nearer ones say the same. */
const READING_INTERVAL = 5;
const LEAST_LESSONS = 12;
/** The altered clips of each recording. */
const CLIPS = 32;
const CAUSES = ["band-unavailable", "suspect-unit"];

function trendIndex(recording: Recording, trend: string | undefined): number {
  if (trend !== undefined) return matchChannels(recording, [trend.replace(/^trend_/, "")])[0];
  const found = recording.channels.findIndex(({ label, kind }) => kind === "trend" && isDepthIndex(label));
  if (found >= 0) return found;
  const labels = recording.channels.map(({ name }) => name).join(", ");
  const problem = `${recording.name} has no channel that is known as a depth monitor's index`;
  throw new EegDepthError("unknown-channel", `${problem}. Name one with --trend, from: ${labels}.`);
}

export async function readingsOf(recording: Recording, index: number, lead: number): Promise<Readings> {
  const { sampleRate } = recording.channels[index];
  const trend = await recording.read(index);
  const stride = Math.max(1, Math.round(READING_INTERVAL * sampleRate));
  const readings = new Float32Array(Math.ceil(trend.length / sampleRate)).fill(Number.NaN);
  for (let i = 0; i < trend.length; i += stride) {
    const second = Math.round(i / sampleRate - lead);
    if (second > 0 && trend[i] >= 0 && trend[i] <= 100) readings[second - 1] = trend[i];
  }
  return readings;
}

/** Alters so many `clips` of anaesthesia, and a quarter as many of waking. It does not depend on those read before. */
export async function patientOf(source: Source, clips: number): Promise<Patient> {
  const { recording, index, readings } = source;
  const { examples, warnings } = await examplesOfChannel(recording, index, readings);
  const random = createRandom(readings.length);
  return {
    name: recording.name,
    all: examples,
    recorded: lessonsAmong(examples),
    asleep: await asleepLessons(source, clips, random),
    awake: await awakeLessons(source, clips / 4, random),
    warnings: [...recording.warnings, ...warnings],
  };
}

export async function readPatient(recording: Recording, options: PatientOptions): Promise<Patient> {
  const trend = trendIndex(recording, options.trend);
  const [index] = selectChannels(recording, options.channels);
  const patient = await patientOf(
    { recording, index, readings: await readingsOf(recording, trend, options.lead) },
    CLIPS,
  );
  const { length } = patient.recorded.readings;
  if (length >= LEAST_LESSONS) return patient;
  const found = `${length} readings of ${recording.channels[trend].name} from 0 to 100`;
  const cause = patient.warnings.find(({ code }) => CAUSES.includes(code))?.message ?? "";
  throw insufficient(
    `${recording.name} has ${found} beside usable EEG, and ${LEAST_LESSONS} are needed. ${cause}`.trim(),
  );
}

/** Keeps every second reading of a long recording. */
export function thinned(patient: Patient): Patient {
  const keeps =
    ({ readings }: Examples | Lessons) =>
    (row: number) =>
      readings.length < 4 * LEAST_LESSONS || row % 2 === 0;
  const half = (lessons: Lessons): Lessons => lessonsWhere(lessons, keeps(lessons));
  const { all, recorded, asleep, awake } = patient;
  return {
    ...patient,
    all: examplesWhere(all, keeps(all)),
    recorded: half(recorded),
    asleep: half(asleep),
    awake: half(awake),
  };
}
