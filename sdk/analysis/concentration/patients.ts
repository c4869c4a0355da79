// A patient's age, weight, height and sex, from options or from any table.
import { checkNumber, invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { isMissing } from "../../formats/text/numbers.js";
import { cellsOf } from "../study/join.js";
import { labelKey } from "../study/names.js";
import type { SecondTables } from "../study/second-tables.js";
import type { Sheet } from "../study/sheet.js";
import type { Warnings } from "../study/warnings.js";
import { labelAt } from "../tables/labels.js";
import { type Compartments, isPastLeanPeak, type Patient, type PkModel } from "./models.js";

/** Each stands over what a table says. */
export interface PatientOptions extends Partial<Omit<Patient, "sex">> {
  sex?: string;
  /** Of the syringe, for doses in mL: `"1%"`, `"50 ug/mL"`, or a number of mg/mL (propofol) or µg/mL (remifentanil). */
  strength?: string | number;
}

export const PATIENT_OPTIONS = ["age", "weight", "height", "sex", "opioids", "strength"];

const MEASURES = {
  age: {
    name: /^(age|alter)/,
    unit: "years",
    possible: [0, 120],
    scales: { y: 1, yr: 1, yrs: 1, year: 1, years: 1, jahre: 1, months: 1 / 12 },
  },
  weight: {
    name: /^(bodyweight|weight|wt|tbw|bw|gewicht)/,
    unit: "kg",
    possible: [0.3, 400],
    scales: { kg: 1, lb: 0.45359237, lbs: 0.45359237 },
  },
  height: {
    name: /^(bodyheight|height|ht|größe|groesse)/,
    unit: "cm",
    possible: [20, 260],
    scales: { cm: 1, m: 100, in: 2.54, inches: 2.54 },
  },
} as const;
/** Nobody is this few centimetres tall, so the height is in metres. */
const TALLEST_METRES = 2.6;

const SEXES = {
  male: /^(m|male|man|männlich|masculin[oe]?)$/,
  female: /^(f|female|woman|w|weiblich|f[eé]m[ei]nin[oe]?)$/,
};
const YES = /^(1|y|yes|true|ja)$/;
const NO = /^(0|n|no|none|false|nein)$/;

const keyOf = (name: string): string => labelKey(name).replace(/[^\p{L}%]/gu, "");

/** Looks up what the tables say of a recording. */
export class PatientTables {
  private readonly seconds: SecondTables;
  private readonly sheets: readonly Sheet[];

  constructor(seconds: SecondTables, sheets: readonly Sheet[]) {
    this.seconds = seconds;
    this.sheets = sheets;
  }

  /** From the first column that `isIt` accepts and that has a value for the recording. */
  find(recording: string, isIt: (key: string) => boolean) {
    for (const sheet of this.sheets) {
      for (const found of sheet.columns.filter(({ name }) => isIt(keyOf(name)))) {
        const column = this.seconds.hold(found).written;
        const row = this.seconds.rowOfRecording(
          sheet,
          { recording, channel: "" },
          cellsOf({ ...column, numeric: false }),
        );
        if (row === undefined)
          throw new EegDepthError("ambiguous", `${sheet.name} has several values of ${column.name} for ${recording}.`);
        const text = row < 0 ? "" : labelAt(column.labels(), row);
        if (!isMissing(text)) return { column, text };
      }
    }
  }

  measure(recording: string, what: keyof typeof MEASURES): number | undefined {
    const { name, scales } = MEASURES[what];
    const scaleOf = (unit: string): number | undefined =>
      unit === "" ? 1 : (scales as Record<string, number>)[unit.replace(/^in(?=.{2}$)/, "")];
    const found = this.find(recording, (key) => name.test(key) && scaleOf(key.replace(name, "")) !== undefined);
    if (!found) return undefined;
    const [, digits = "", typed = ""] = /^(\d*[.,]?\d+)\s*(\p{L}*)$/u.exec(found.text.normalize("NFKC")) ?? [];
    const scale = scaleOf(keyOf(typed || keyOf(found.column.name).replace(name, "") || found.column.unit));
    if (digits === "" || scale === undefined) throw invalid(found.column.name, "a number", found.text);
    return Number(digits.replace(",", ".")) * scale;
  }
}

function sexOf(text: string | undefined): Patient["sex"] | undefined {
  if (text === undefined) return undefined;
  const sex = (["male", "female"] as const).find((each) => SEXES[each].test(labelKey(String(text))));
  if (!sex) throw invalid("sex (--sex)", "male or female, or m or f", text);
  return sex;
}

function opioidsOf(text: string | undefined): boolean {
  if (text !== undefined && !YES.test(labelKey(text)) && !NO.test(labelKey(text)))
    throw invalid("opioids", "yes or no", text);
  return YES.test(labelKey(text ?? ""));
}

/** What the model does not need may be NaN. */
export function patientOf(recording: string, model: PkModel, tables: PatientTables, options: PatientOptions): Patient {
  const measured = (what: keyof typeof MEASURES): number => {
    const { possible, unit } = MEASURES[what];
    const value = options[what] ?? tables.measure(recording, what);
    if (value === undefined) return NaN;
    const converted = what === "height" && value < TALLEST_METRES ? 100 * value : value;
    return checkNumber(`${what} in ${unit} (--${what})`, converted, possible[0], possible[1]);
  };
  const written = (name: RegExp): string | undefined => tables.find(recording, (key) => name.test(key))?.text;
  const patient = {
    age: measured("age"),
    weight: measured("weight"),
    height: measured("height"),
    sex: sexOf(options.sex ?? (model.needs.includes("sex") ? written(/^(sex|gender|geschlecht)(mf)?$/) : undefined)),
    opioids: options.opioids ?? opioidsOf(written(/^opioids?$/)),
  };
  const lacking = model.needs.filter((what) => patient[what] === undefined || Number.isNaN(patient[what]));
  if (lacking.length === 0) return patient as Patient;
  const advice = `Give ${lacking.map((what) => `--${what}`).join(", ")}, or such columns in a table after --with.`;
  throw new EegDepthError("invalid-argument", `The model needs the patient's ${lacking.join(", ")}. ${advice}`);
}

/** Warns of a patient outside the model's range, and throws where it then gives nothing that could be. */
export function compartmentsOf(
  recording: string,
  name: string,
  model: PkModel,
  patient: Patient,
  warnings: Warnings,
): Compartments {
  for (const [what, [least, most]] of Object.entries(model.range)) {
    const { [what as keyof typeof MEASURES]: value } = patient;
    const range = `${least} to ${most} ${MEASURES[what as keyof typeof MEASURES].unit}`;
    if (value < least || value > most) {
      warnings.addAbout(
        `${recording} (${Number(value.toPrecision(4))})`,
        "outside-model",
        `The ${what} is outside the range of ${name}, ${range}, in`,
      );
    }
  }
  if (model.usesJames && isPastLeanPeak(patient)) {
    warnings.addAbout(
      recording,
      "outside-model",
      `The body mass index is outside the range of ${name}, whose lean mass fails in severe obesity, in`,
    );
  }
  const compartments = model.compartments(patient);
  if ([...compartments.volumes, ...compartments.clearances, compartments.ke0].every((value) => value > 0))
    return compartments;
  throw new EegDepthError(
    "unsupported",
    `This patient is so far outside the range of ${name} that it gives a negative volume or clearance.`,
  );
}
