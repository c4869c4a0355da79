import { checkChoice, checkOptions, checkPositive, invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { LIMITS } from "../../formats/limits.js";
import { extent, insufficient } from "../statistics/samples.js";
import { listed } from "../study/names.js";
import type { Tables } from "../study/options.js";
import { MINUTE } from "../study/stamps.js";
import { unusedTimes } from "../study/unused-times.js";
import { labelAt } from "../tables/labels.js";
import { checkRowsHeld } from "../tables/limits.js";
import { changesOf } from "./changes.js";
import { DOSE_TABLE_OPTIONS, type DoseStudy, type DoseTableOptions, openDoses } from "./dose-study.js";
import { type Dose, type DoseOptions, doseReader } from "./doses.js";
import { CONCENTRATION_UNITS, type Drug, MODELS, PK_MODELS, type PkName } from "./models.js";
import { compartmentsOf, PATIENT_OPTIONS, type PatientOptions, patientOf } from "./patients.js";
import { concentrationsAt } from "./solve.js";
import { hasStrengthUnit, LIKELY_STRENGTHS, strengthOf } from "./units.js";

export interface ConcentrationOptions extends DoseTableOptions, DoseOptions, PatientOptions {
  /** `marsh`, `marsh-modified`, `schnider` or `eleveld` for propofol; `minto` for remifentanil. */
  pk: PkName;
  /** Per minute, in place of the model's. */
  ke0?: number;
  /** The last second. By default the recording's, or else 30 minutes after the last dose. */
  until?: number;
  /** Seconds between rows. The default is 1. */
  step?: number;
}

interface Failure {
  recording: string;
  message: string;
}

export interface Concentrations {
  /** A row for each step of each patient, in the shape that `fitStudy` and `evaluate` take after `with`. */
  columns: { recording?: string[]; time_s: Float64Array; plasma: Float64Array; effect_site: Float64Array };
  /** `µg/mL` for propofol, `ng/mL` for remifentanil. */
  unit: string;
  /** The patients who have no rows, and why. */
  failures: Failure[];
  warnings: Warning[];
}

export interface PatientCourse {
  recording: string;
  time: Float64Array;
  plasma: Float64Array;
  effectSite: Float64Array;
}

const OPTIONS = ["pk", "ke0", "until", "step", "columns", "bolusUnit", "rateUnit"];
const USUAL_TAIL = 30 * MINUTE;
/** In mg/L at the effect site. Anaesthesia needs a fifth of this or less, so a unit is probably wrong. */
const UNLIKELY_LEVEL: Record<Drug, number> = { propofol: 40, remifentanil: 0.2 };

const isStrength = (key: string): boolean => /^(strength|dilution|syringe|conc(entration)?(%|[a-zμ]+ml)?$)/.test(key);

/** In mg/mL. A table of doses may give it for each row. */
function strengthFor(study: DoseStudy, recording: string, dose: Dose, drug: Drug, options: PatientOptions): number {
  const column = study.sheet.columns.find(({ name }) => isStrength(name.toLowerCase().replace(/[^\p{L}%]/gu, "")));
  const own = column && labelAt(study.seconds.hold(column).written.labels(), dose.row);
  const found =
    options.strength !== undefined
      ? { text: options.strength }
      : own
        ? { text: own, column }
        : study.patients.find(recording, isStrength);
  if (!found)
    throw new EegDepthError(
      "needs-unit",
      `${dose.column} is in ${dose.unit.name}. Give the syringe's --strength, or a column strength.`,
    );
  const heading = "column" in found ? `${found.column?.name}` : "";
  const strength = strengthOf(found.text, drug, heading);
  const [least, most] = LIKELY_STRENGTHS[drug];
  const hasUnit = [String(found.text), heading].some(hasStrengthUnit);
  if (strength > 0 && (hasUnit || (strength >= least && strength <= most))) return strength;
  throw invalid("strength (--strength)", 'given with its unit, as "10 mg/mL", "1%" or "50 ug/mL"', found.text);
}

/** Every step from the first after 0, or after an earlier dose, as in a table of scores. */
function timesOf(
  study: DoseStudy,
  recording: string,
  doses: readonly Dose[],
  { until, step = 1 }: ConcentrationOptions,
): Float64Array {
  const [earliest, latest] = extent(doses.flatMap(({ time, end = time }) => [time, end]));
  const last = until ?? study.seconds.cohort.spans.get(recording)?.duration ?? latest + USUAL_TAIL;
  if (earliest > last)
    study.warnings.addAbout(
      recording,
      "late-doses",
      "Every dose comes after the last row, so check --until and --time-unit, in",
    );
  const first = Math.floor(Math.min(0, earliest) / step) + 1;
  const length = Math.floor(last / step + 1e-9) - first + 1;
  checkRowsHeld(recording, length);
  return new Float64Array(length).map((_, row) =>
    Number.isInteger(step) ? (first + row) * step : Number(((first + row) * step).toPrecision(12)),
  );
}

/** Gives each patient's course in turn. One that fails is left to `fail`, unless it is the only one. */
export function* coursesOf(
  study: DoseStudy,
  options: ConcentrationOptions,
  fail: (failure: Failure) => void,
): Generator<PatientCourse> {
  const { sheet, warnings } = study;
  const model = MODELS[options.pk];
  const { drug } = model;
  const { scale } = CONCENTRATION_UNITS[drug];
  const { dosesIn, others, faulty } = doseReader(sheet, study.times, options, drug);
  for (const name of faulty)
    warnings.addAbout(name, "faulty-dose", `${sheet.name}: an error or an infinity counts as no dose in`);
  warnings.add(
    ...unusedTimes({ ...sheet, kind: "samples", columns: sheet.columns.filter(({ isClock }) => isClock) }, (column) =>
      /start/i.test(column.name),
    ),
  );
  for (const [recording, rows] of study.rows) {
    try {
      const doses = dosesIn(rows);
      if (doses.length === 0)
        throw insufficient(
          `${sheet.name} has no dose of ${drug}${others.size > 0 ? `, only of ${listed(others)}` : ""}.`,
        );
      const patient = patientOf(recording, model, study.patients, options);
      const compartments = compartmentsOf(recording, options.pk, model, patient, warnings);
      const milligramsOf = (dose: Dose): number =>
        (dose.unit.milligrams ?? strengthFor(study, recording, dose, drug, options)) *
        (dose.unit.isPerKilogram ? patient.weight : 1);
      const time = timesOf(study, recording, doses, options);
      const ke0 = options.ke0 ?? compartments.ke0;
      const { plasma, effectSite } = concentrationsAt(
        { ...compartments, ke0 },
        changesOf(sheet.name, doses, milligramsOf),
        time,
      );
      if (effectSite.some((level) => level > UNLIKELY_LEVEL[drug])) {
        warnings.addAbout(
          recording,
          "unlikely-dose",
          `The ${drug} reaches far more than anaesthesia needs, so check the drug and the units, in`,
        );
      }
      yield {
        recording,
        time,
        plasma: plasma.map((level) => level * scale),
        effectSite: effectSite.map((level) => level * scale),
      };
    } catch (error) {
      if (!(error instanceof EegDepthError) || study.rows.size === 1 || error.code === "needs-unit") throw error;
      fail({ recording, message: error.message });
    }
  }
  if (others.size > 0)
    warnings.add({ code: "other-drugs", message: `${sheet.name}: only ${drug} is used, and not ${listed(others)}.` });
}

export function checkConcentrationOptions(options: ConcentrationOptions): void {
  checkOptions(options, [...OPTIONS, ...PATIENT_OPTIONS, ...DOSE_TABLE_OPTIONS]);
  checkChoice("pk (--pk)", options.pk, PK_MODELS);
  for (const name of ["ke0", "until", "step"] as const) checkPositive(`${name} (--${name})`, options[name] ?? 1);
  const { until = options.step ?? 1, step = 1 } = options;
  if (until < step || until > LIMITS.duration.most)
    throw invalid("until (--until)", `from ${step} to ${LIMITS.duration.most}`, until);
}

/** The rows of one patient after another, for those who write them as they come. Ask for the warnings at the end. */
export function patientCourses(doses: Tables, options: ConcentrationOptions, fail: (failure: Failure) => void) {
  checkConcentrationOptions(options);
  const study = openDoses(doses, options);
  // A lone table that names nobody gives rows that name nobody.
  const namesPatients = !study.sheet.namedByFile || study.rows.size > 1;
  function* parts(): Generator<Concentrations["columns"]> {
    for (const { recording, time, plasma, effectSite } of coursesOf(study, options, fail)) {
      const names = namesPatients && { recording: new Array<string>(time.length).fill(recording) };
      yield { ...names, time_s: time, plasma, effect_site: effectSite };
    }
  }
  return { parts: parts(), warnings: () => study.warnings.gathered() };
}

/**
 * Plasma and effect-site concentrations from boluses and infusion rates, by the exact solution of a published model.
 * They are a population's, and for analysis only: never dose a patient by them.
 *
 * @example
 * concentrations({ time_s: [0], bolus_mg: [100] }, { pk: "marsh", weight: 70 }).columns.plasma[59]; // 4.785
 */
export function concentrations(doses: Tables, options: ConcentrationOptions): Concentrations {
  const failures: Failure[] = [];
  const courses = patientCourses(doses, options, (failure) => failures.push(failure));
  const parts = [...courses.parts];
  if (parts.length === 0)
    throw insufficient(`No patient has concentrations. ${failures[0].recording}: ${failures[0].message}`);
  const all = (name: "time_s" | "plasma" | "effect_site"): Float64Array =>
    Float64Array.from(parts.flatMap((part) => [...part[name]]));
  const names = parts[0].recording && { recording: parts.flatMap(({ recording = [] }) => recording) };
  return {
    columns: { ...names, time_s: all("time_s"), plasma: all("plasma"), effect_site: all("effect_site") },
    unit: CONCENTRATION_UNITS[MODELS[options.pk].drug].unit,
    failures,
    warnings: courses.warnings(),
  };
}
