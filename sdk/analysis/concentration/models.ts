// Published three-compartment models. Volumes are in litres, clearances in litres a minute, and ke0 is per minute.

export type Drug = "propofol" | "remifentanil";

export interface Patient {
  /** In years. */
  age: number;
  /** In kg. */
  weight: number;
  /** In cm. */
  height: number;
  sex: "male" | "female";
  /** Opioids were given too. Only Eleveld's model asks. */
  opioids: boolean;
}

export interface Compartments {
  volumes: [central: number, fast: number, slow: number];
  clearances: [elimination: number, fast: number, slow: number];
  ke0: number;
}

export interface PkModel {
  drug: Drug;
  needs: readonly Exclude<keyof Patient, "opioids">[];
  /** Of the people that it was made for. */
  range: Partial<Record<"age" | "weight" | "height", [number, number]>>;
  /** Whether it rests on James's lean mass, which falls as a very obese patient gains weight. */
  usesJames?: boolean;
  compartments(patient: Patient): Compartments;
}

const JAMES = { male: [1.1, 128], female: [1.07, 148] };

function leanMass({ weight, height, sex }: Patient): number {
  const [linear, square] = JAMES[sex];
  return linear * weight - square * (weight / height) ** 2;
}

export const isPastLeanPeak = (patient: Patient): boolean =>
  leanMass({ ...patient, weight: patient.weight + 0.1 }) < leanMass(patient);

function marsh(ke0: number): PkModel {
  return {
    drug: "propofol",
    needs: ["weight"],
    // It knows neither age nor build, so these only mark off adults of a usual size.
    range: { age: [16, 100], weight: [30, 150] },
    compartments({ weight }) {
      const central = 0.228 * weight;
      const clearances: Compartments["clearances"] = [0.119 * central, 0.112 * central, 0.0419 * central];
      return { volumes: [central, clearances[1] / 0.055, clearances[2] / 0.0033], clearances, ke0 };
    },
  };
}

const ALL_DETAILS = ["age", "weight", "height", "sex"] as const;

const schnider: PkModel = {
  drug: "propofol",
  needs: ALL_DETAILS,
  range: { age: [25, 81], weight: [44, 123], height: [155, 196] },
  usesJames: true,
  compartments(patient) {
    const { age, weight, height } = patient;
    const elimination = 1.89 + 0.0456 * (weight - 77) - 0.0681 * (leanMass(patient) - 59) + 0.0264 * (height - 177);
    return {
      volumes: [4.27, 18.9 - 0.391 * (age - 53), 238],
      clearances: [elimination, 1.29 - 0.024 * (age - 53), 0.836],
      ke0: 0.456,
    };
  },
};

const sigmoid = (x: number, half: number, slope = 1): number => x ** slope / (half ** slope + x ** slope);

/** Al-Sallami's. */
function fatFreeMass({ age, weight, height, sex }: Patient): number {
  const bmi = weight / (height / 100) ** 2;
  return sex === "male"
    ? ((0.88 + 0.12 * sigmoid(age, 13.4, 12.7)) * 9270 * weight) / (6680 + 216 * bmi)
    : ((1.11 - 0.11 * sigmoid(age, 7.1, 1.1)) * 9270 * weight) / (8780 + 244 * bmi);
}

const ELEVELD_REFERENCE: Patient = { age: 35, weight: 70, height: 170, sex: "male", opioids: false };
/** Weeks since the mother's last period, for a birth at term. */
const weeksOf = ({ age }: Patient): number => 52 * age + 40;

/** For arterial concentrations. */
const eleveld: PkModel = {
  drug: "propofol",
  needs: ALL_DETAILS,
  range: { age: [0, 88], weight: [0.68, 160] },
  compartments(patient) {
    const { age, weight, sex, opioids } = patient;
    const relative = (of: (someone: Patient) => number): number => of(patient) / of(ELEVELD_REFERENCE);
    const withOpioids = (perYear: number): number => (opioids ? Math.exp(perYear * age) : 1);
    const maturity = (someone: Patient): number => sigmoid(weeksOf(someone), 68.3);
    const size = weight / 70;
    const fast = size * Math.exp(-0.0156 * (age - 35));
    const slow = relative(fatFreeMass) * withOpioids(-0.0138);
    const liver = relative((someone) => sigmoid(weeksOf(someone), 42.3, 9.06));
    return {
      volumes: [6.28 * relative((someone) => sigmoid(someone.weight, 33.6)), 25.5 * fast, 273 * slow],
      clearances: [
        (sex === "male" ? 1.79 : 2.1) * size ** 0.75 * liver * withOpioids(-0.00286),
        1.75 * fast ** 0.75 * (1 + 1.3 * (1 - maturity(patient))),
        1.11 * slow ** 0.75 * relative(maturity),
      ],
      ke0: 0.146 * size ** -0.25,
    };
  },
};

const minto: PkModel = {
  drug: "remifentanil",
  needs: ALL_DETAILS,
  range: { age: [20, 85], weight: [45, 106], height: [156, 193] },
  usesJames: true,
  compartments(patient) {
    const age = patient.age - 40;
    const lean = leanMass(patient) - 55;
    return {
      volumes: [5.1 - 0.0201 * age + 0.072 * lean, 9.82 - 0.0811 * age + 0.108 * lean, 5.42],
      clearances: [2.6 - 0.0162 * age + 0.0191 * lean, 2.05 - 0.0301 * age, 0.076 - 0.00113 * age],
      ke0: 0.595 - 0.007 * age,
    };
  },
};

export const MODELS = { marsh: marsh(0.26), "marsh-modified": marsh(1.2), schnider, eleveld, minto };

export type PkName = keyof typeof MODELS;
export const PK_MODELS = Object.keys(MODELS) as PkName[];

/** How each drug's concentration is quoted, and how many of that a mg/L is. */
export const CONCENTRATION_UNITS: Record<Drug, { unit: string; scale: number }> = {
  propofol: { unit: "µg/mL", scale: 1 },
  remifentanil: { unit: "ng/mL", scale: 1000 },
};
