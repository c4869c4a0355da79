import { checkInteger, checkOptions, invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import type { Recording } from "../../formats/types.js";
import { depthModel } from "../../measures/depth/measure.js";
import { WEIGHTS } from "../../measures/depth/weights.js";
import { extent, insufficient } from "../statistics/samples.js";
import { type Agreement, agreementOf, type Comparison, compare } from "./agreement.js";
import { createPatientReader, type Patient, thinned } from "./patient.js";
import { train } from "./train.js";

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
  version: 1;
  recordings: number;
  lead: number;
  folds: number;
  /** On recordings that were left out of the fit. */
  leftOut: Agreement;
  weights: number[];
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
const ENOUGH_RECORDINGS = 10;

type Recordings = Iterable<Recording> | AsyncIterable<Recording>;

export async function readPatients(recordings: Recordings, options: CalibrationOptions): Promise<Patient[]> {
  const read = createPatientReader({ ...options, lead: leadOf(options) });
  let patients: Patient[] = [];
  let thinnings = 0;
  for await (const recording of recordings) {
    if (typeof recording?.read !== "function") throw invalid("Each recording", "what openRecording gives", recording);
    try {
      let patient = await read(recording);
      for (let i = 0; i < thinnings; i++) patient = thinned(patient);
      patients.push(patient);
    } catch (error) {
      if (!(error instanceof EegDepthError && options.onError)) throw error;
      options.onError(error, recording.name);
    }
    if (patients.reduce((count, { all }) => count + all.readings.length, 0) > MOST_READINGS && thinnings < 16) {
      patients = patients.map(thinned);
      thinnings++;
    }
  }
  return patients;
}

const leadOf = ({ lead = 15 }: CalibrationOptions): number => checkInteger("lead", lead, 0, 300);

function warningsOf(patients: readonly Patient[]): Warning[] {
  const warnings: Warning[] = [];
  if (patients.length < ENOUGH_RECORDINGS) {
    const message = `${patients.length} recordings are few to fit on or to judge by. Use ${ENOUGH_RECORDINGS} or more.`;
    warnings.push({ code: "few-recordings", message });
  }
  const [least, greatest] = extent(patients.flatMap(({ lessons }) => extent(lessons[0].readings)));
  if (least > 45 || greatest < 80) {
    const message = `The readings run only from ${+least.toFixed(1)} to ${+greatest.toFixed(1)}, and the model will not leave that range. Add recordings that go from waking to deep anaesthesia.`;
    warnings.push({ code: "narrow-range", message });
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
    const weights = train(patients.filter((_, i) => i % folds !== fold));
    for (let i = fold; i < patients.length; i += folds) leftOut[i] = compare(weights, patients[i].all);
  }
  const builtIn = patients.map(({ all }) => compare(WEIGHTS, all));
  return {
    model: {
      format: depthModel.format,
      version: depthModel.version,
      recordings: patients.length,
      lead: leadOf(options),
      folds,
      leftOut: agreementOf(leftOut),
      weights: train(patients),
    },
    builtIn: agreementOf(builtIn),
    recordings: patients.map(({ name, warnings }, i) => ({
      name,
      leftOut: agreementOf([leftOut[i]]),
      builtIn: agreementOf([builtIn[i]]),
      warnings,
    })),
    warnings: warningsOf(patients),
  };
}
