import { checkInteger, checkOptions, invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import type { Recording } from "../../formats/types.js";
import { depthModel } from "../../measures/depth/measure.js";
import { LIKELY_ASLEEP } from "../../measures/depth/networks.js";
import { builtInWeights } from "../../measures/depth/weights.js";
import { extent, insufficient } from "../statistics/samples.js";
import { type Agreement, agreementOf, type Comparison, compare } from "./agreement.js";
import { type Patient, readPatient, thinned } from "./patient.js";
import { fitScale } from "./scale.js";

export interface CalibrationOptions {
  /** The label of the monitor's index. By default, the first channel that is known as one. */
  trend?: string;
  /** As for scoring. The first channel that they choose is used. */
  channels?: readonly (string | number)[];
  /** `depth` is fitted to the reading so many seconds later, since monitors lag. Default 15. */
  lead?: number;
  /** The recordings are dealt into so many groups, and each is judged by a fit to the others. Default 5. */
  folds?: number;
  /** Hears of each recording that cannot be used, which is then left out. Without this, the error is thrown. */
  onError?(error: EegDepthError, recording: string): void;
}

/** What `score` takes in `models`. It names no recording. */
export interface DepthModel {
  format: "eeg-depth/depth";
  version: 2;
  recordings: number;
  lead: number;
  folds: number;
  /** On recordings that were left out of the fit. */
  leftOut: Agreement;
  /** Of the network that follows the monitor. */
  weights: number[];
  /** Of the network that keeps waking EEG from reading low. */
  guard: number[];
  /** Added to the natural log of its odds: 0, or less where it took anaesthesia in the recordings for waking. */
  guardShift: number;
}

export interface Calibration {
  /** Fitted on all the recordings. */
  model: DepthModel;
  /** How the built-in `depth` does on the same readings. */
  builtIn: Agreement;
  recordings: { name: string; leftOut: Agreement; builtIn: Agreement; warnings: Warning[] }[];
  warnings: Warning[];
}

/** Beyond so many readings in all, every recording is thinned, which keeps memory near 250 MB. */
const MOST_READINGS = 160_000;
const MOST_THINNINGS = 16;
const ENOUGH_RECORDINGS = 10;
/** Readings should reach below the first and above the second. */
const DEEP = 45;
const AWAKE = 80;
/** The guard may take this share of the readings below ANAESTHETISED for waking. Beyond it, its odds are lowered. */
const GUARD_ERRORS = 0.05;
const ANAESTHETISED = 60;

type Recordings = Iterable<Recording> | AsyncIterable<Recording>;

async function readPatients(recordings: Recordings, options: CalibrationOptions): Promise<Patient[]> {
  const patientOptions = { ...options, lead: leadOf(options) };
  let patients: Patient[] = [];
  let thinnings = 0;
  for await (const recording of recordings) {
    if (typeof recording?.read !== "function") throw invalid("Each recording", "what openRecording gives", recording);
    try {
      let patient = await readPatient(recording, patientOptions);
      for (let i = 0; i < thinnings; i++) patient = thinned(patient);
      patients.push(patient);
    } catch (error) {
      if (!(error instanceof EegDepthError && options.onError)) throw error;
      options.onError(error, recording.name);
    }
    const kept = patients.reduce((count, { all, asleep }) => count + all.readings.length + asleep.readings.length, 0);
    if (kept > MOST_READINGS && thinnings < MOST_THINNINGS) {
      patients = patients.map(thinned);
      thinnings++;
    }
  }
  return patients;
}

const leadOf = ({ lead = 15 }: CalibrationOptions): number => checkInteger("lead", lead, 0, 300);

/** The guard is not refitted, since it holds what many waking people taught. But it must not overrule these recordings. */
function guardShift(patients: readonly Patient[]): number {
  const asleep = patients.flatMap(({ all }) => [
    ...all.odds.filter((odds, row) => all.readings[row] < ANAESTHETISED && Number.isFinite(odds)),
  ]);
  const high = Float64Array.from(asleep).sort()[Math.floor((1 - GUARD_ERRORS) * asleep.length)];
  return high > LIKELY_ASLEEP ? Math.round(100 * (LIKELY_ASLEEP - high)) / 100 : 0;
}

function warningsOf(patients: readonly Patient[], shift: number): Warning[] {
  const warnings: Warning[] = [];
  if (patients.length < ENOUGH_RECORDINGS) {
    const message = `${patients.length} recordings are few to fit on or to judge by. Use ${ENOUGH_RECORDINGS} or more.`;
    warnings.push({ code: "few-recordings", message });
  }
  const [least, greatest] = extent(patients.flatMap(({ recorded }) => extent(recorded.readings)));
  if (least > DEEP || greatest < AWAKE) {
    const message = `The readings run only from ${+least.toFixed(1)} to ${+greatest.toFixed(1)}, and the model is not fitted beyond that range. Add recordings that go from waking to deep anaesthesia.`;
    warnings.push({ code: "narrow-range", message });
  }
  if (shift < 0) {
    const message =
      "Anaesthesia in these recordings looks like waking EEG, as it does under noise. The model allows for that, and so may read low in waking people who have little muscle tone.";
    warnings.push({ code: "guard-lowered", message });
  }
  return warnings;
}

/**
 * Refits `depth` to a monitor's index, on recordings that hold both it and the EEG, one recording a patient. The same
 * recordings in the same order give the same model, to the bit. The caller closes the recordings.
 *
 * @throws EegDepthError `insufficient-data` with fewer than two usable recordings.
 */
export async function calibrateDepth(recordings: Recordings, options: CalibrationOptions = {}): Promise<Calibration> {
  checkOptions(options, ["trend", "channels", "lead", "folds", "onError"]);
  const mostFolds = checkInteger("folds", options.folds ?? 5, 2);
  const patients = await readPatients(recordings, options);
  if (patients.length < 2) {
    throw insufficient(
      `Calibrating needs at least 2 usable recordings, so that one can be left out, and has ${patients.length}.`,
    );
  }
  const folds = Math.min(mostFolds, patients.length);
  const leftOut: Comparison[] = [];
  for (let fold = 0; fold < folds; fold++) {
    const others = patients.filter((_, i) => i % folds !== fold);
    const scale = fitScale(others);
    const shift = guardShift(others);
    for (let i = fold; i < patients.length; i += folds) leftOut[i] = compare(scale, shift, patients[i].all);
  }
  const { scale, guard } = builtInWeights();
  const builtIn = patients.map(({ all }) => compare(scale, 0, all));
  const shift = guardShift(patients);
  return {
    model: {
      format: depthModel.format,
      version: depthModel.version,
      recordings: patients.length,
      lead: leadOf(options),
      folds,
      leftOut: agreementOf(leftOut),
      weights: fitScale(patients),
      guard: Array.from(guard),
      guardShift: shift,
    },
    builtIn: agreementOf(builtIn),
    recordings: patients.map(({ name, warnings }, i) => ({
      name,
      leftOut: agreementOf([leftOut[i]]),
      builtIn: agreementOf([builtIn[i]]),
      warnings,
    })),
    warnings: warningsOf(patients, shift),
  };
}
