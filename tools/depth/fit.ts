// Fits both networks of the built-in depth.

import { exp } from "../../bindings/math.js";
import { between, oneOf, ramp } from "../../sdk/analysis/calibration/draw.js";
import { examplesOfChannel } from "../../sdk/analysis/calibration/examples.js";
import {
  AWAKE_ABOVE,
  awakeLessons,
  joinLessons,
  type Lessons,
  lessonsAmong,
  lessonsWhere,
} from "../../sdk/analysis/calibration/lessons.js";
import { type Patient, patientOf } from "../../sdk/analysis/calibration/patient.js";
import { fitScale } from "../../sdk/analysis/calibration/scale.js";
import { train } from "../../sdk/analysis/calibration/train.js";
import { BANDS, FEATURES, LASTING, SETTLED, YOUTH } from "../../sdk/measures/depth/layout.js";
import { GUARD } from "../../sdk/measures/depth/networks.js";
import { createRandom, type Random } from "../../sdk/signal/random.js";
import { asOtherMonitors } from "./other-monitors.js";
import { type Device, simulatedTracks, sourceOf, type Track } from "./tracks.js";

export interface Teachers {
  patients: (Patient & { person: string })[];
  simulated: Patient[];
  volunteers: { person: string; device: Device; lessons: Lessons }[];
}

export interface Fit {
  weights: number[];
  guard: number[];
}

/** The altered clips of each surgery, and of each volunteer: more of those who are alone on their amplifier. */
const SURGERY_CLIPS = 72;
const SIMULATED_CLIPS = 12;
const ARITHMETIC_CLIPS = 12;
const OTHER_CLIPS = 36;
/** Seconds between a volunteer's examples. */
const INTERVAL = 2;

/** The spectra of other monitors that each patient is moved to. */
const OTHER_SPECTRA = 24;

/** After waking, the lasting shape may hold this share of the anaesthetic one, which was louder by up to this, in nepers. */
const GREATEST_LAG = 0.6;
const GREATEST_FALL = 1.2;

export const GUARD_GRAIN = 1 / 32;
/** Where the EEG could be either, two fits disagree by a whole unit of odds. So the guard is the mean of these seeds. */
const GUARD_HALVES = [1, 2];
const GUARD_STEPS = 8000;
const GUARD_DECAY = 0.0003;
/** Between these readings, a patient counts as partly awake. */
const WAKING_FROM = 72;
const WAKING_TO = 88;

export async function teachersOf(surgeries: readonly Track[], waking: readonly Track[]): Promise<Teachers> {
  const teachers: Teachers = { patients: [], simulated: [], volunteers: [] };
  for (const track of surgeries) {
    teachers.patients.push({ ...(await patientOf(sourceOf(track), SURGERY_CLIPS)), person: track.person });
  }
  for (const track of simulatedTracks()) teachers.simulated.push(await patientOf(sourceOf(track), SIMULATED_CLIPS));
  const random = createRandom(1);
  for (const person of new Set(waking.map((track) => track.person))) {
    const own = waking.filter((track) => track.person === person);
    const { device } = own[0];
    const parts: Lessons[] = [];
    for (const track of own) {
      const readings = track.readings.map((reading, second) => (second % INTERVAL === 0 ? reading : Number.NaN));
      const source = sourceOf({ ...track, readings });
      const { examples } = await examplesOfChannel(source.recording, 0, readings);
      const clips = (device === "arithmetic" ? ARITHMETIC_CLIPS : OTHER_CLIPS) / own.length;
      parts.push(lessonsAmong(examples, Infinity), await awakeLessons(source, clips, random));
    }
    teachers.volunteers.push({ person, device, lessons: joinLessons(parts) });
  }
  return teachers;
}

/** Waking as it is within a minute or two of anaesthesia, when the lasting shape has not yet followed. */
function justWoken(waking: Lessons, patients: readonly Patient[], random: Random): Lessons {
  const features = waking.features.slice();
  for (let at = 0; at < features.length; at += FEATURES) {
    const { recorded } = oneOf(random, patients);
    const before = FEATURES * Math.floor(random() * recorded.readings.length);
    const lag = between(random, 0, GREATEST_LAG);
    const louder = between(random, 0, GREATEST_FALL);
    for (let band = 0; band < BANDS; band++) {
      const change = recorded.features[before + SETTLED + band] + louder - features[at + SETTLED + band];
      features[at + LASTING + band] += lag * change;
    }
    features[at + YOUTH] = 0;
  }
  return { features, readings: waking.readings };
}

/** One network whose output is the sum of two, each of so many `units`. */
function sideBySide(first: number[], second: number[], units: number): number[] {
  const weights: number[] = [];
  const last = first.length - 1;
  for (let at = 0; at < last; at += units)
    weights.push(...first.slice(at, at + units), ...second.slice(at, at + units));
  return [...weights, first[last] + second[last]];
}

function fitGuard({ patients, simulated, volunteers }: Teachers, strictness: number): number[] {
  const whileAwake = ({ recorded, awake }: Patient): Lessons =>
    joinLessons([lessonsWhere(recorded, (row) => recorded.readings[row] > AWAKE_ABOVE), awake]);
  const resting = (isArithmetic: boolean): Lessons[] =>
    volunteers.filter(({ device }) => (device === "arithmetic") === isArithmetic).map(({ lessons }) => lessons);
  const random = createRandom(1);
  const subjects = [
    { people: patients.map(({ recorded }) => recorded), weight: 0.25, share: 0.5, tense: true },
    { people: patients.map(({ asleep }) => asleep), weight: 0.27, share: 0.7, tense: true },
    {
      people: patients.map((patient) => asOtherMonitors(patient, OTHER_SPECTRA, random)),
      weight: 0.27,
      share: 0.4,
      tense: true,
    },
    { people: simulated.flatMap(({ recorded, asleep }) => [recorded, asleep]), weight: 0.05, share: 0.15, tense: true },
    {
      people: simulated.map((one) => asOtherMonitors(one, OTHER_SPECTRA, random, 0)),
      weight: 0.02,
      share: 0.4,
      tense: true,
    },
    { people: patients.map(whileAwake), weight: 0.13, share: 0.7, tense: true },
    { people: resting(true), weight: 0.28, share: 0.6, tense: false },
    {
      people: resting(true).map((lessons) => justWoken(lessons, patients, random)),
      weight: 0.05,
      share: 0.5,
      tense: false,
    },
    { people: resting(false), weight: 0.08, share: 0.5, tense: false },
  ];
  // The logistic loss.
  const slopeAt = (odds: number, reading: number): number =>
    1 / (1 + exp(-odds)) - ramp(reading, WAKING_FROM, WAKING_TO);
  const course = {
    network: { ...GUARD, units: GUARD.units / GUARD_HALVES.length },
    subjects,
    steps: GUARD_STEPS,
    decay: strictness * GUARD_DECAY,
    slopeAt,
  };
  const [first, second] = GUARD_HALVES.map((seed) =>
    train({ ...course, seed, centre: 0, spread: 0.5, grain: GUARD_GRAIN }),
  );
  return sideBySide(first, second, course.network.units);
}

/** `strictness` multiplies the decay of the weights. */
export const fitBoth = (teachers: Teachers, strictness = 1): Fit => ({
  weights: fitScale(teachers.patients, strictness),
  guard: fitGuard(teachers, strictness),
});

export const teachersWhere = (
  { patients, simulated, volunteers }: Teachers,
  keep: (person: string) => boolean,
): Teachers => ({
  simulated,
  patients: patients.filter(({ person }) => keep(person)),
  volunteers: volunteers.filter(({ person }) => keep(person)),
});
