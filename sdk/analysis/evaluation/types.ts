import type { Warning } from "../../errors/error.js";
import type { TestResult } from "../statistics/distributions.js";
import type { Direction, Estimate, Interval } from "../statistics/pk.js";
import type { PkDifference } from "../statistics/pk-comparison.js";
import type { RocPoint } from "../statistics/roc.js";

/** One quantity with two accounts of its error. */
export interface Judged {
  value: number;
  /** Takes rows to be independent, as the papers do. Too narrow for successive seconds. */
  overRows: Estimate;
  /** Leaves out one patient at a time. NaN with a single patient. */
  overPatients: Estimate;
}

export interface PatientPk {
  patient: string;
  n: number;
  /** In the direction of the pooled Pk. NaN where the patient has one state only. */
  pk: number;
}

/** A row of Särkelä's table 3. */
export interface ClassSummary {
  name: string;
  /** Rows with a value. */
  n: number;
  /** The share of the class's rows in which the index has no value. */
  missing: number;
  median: number;
  quartiles: Interval;
  mean: number;
  sd: number;
  /** Kolmogorov-Smirnov against a normal distribution. */
  normality?: TestResult;
  /** Wilcoxon's signed-rank test against the class before, on the means of the patients who have both. */
  againstPrevious?: TestResult & { patients: number };
}

export interface Detection {
  area: number;
  /** At most 500 points of the ROC curve, from (0, 1) to (1, 0). The first has no finite cutoff. */
  curve: RocPoint[];
  /** Whether a detection is a value at or above (`rises`) or at or below (`falls`) the cutoff. */
  direction: Direction;
  /** The one given, or else the one nearest the corner. */
  cutoff: number;
  positives: number;
  negatives: number;
  sensitivity: Judged;
  specificity: Judged;
  /** Any-overlap: an event is a run of positive rows, detected if any of its rows is. */
  events: { count: number; detected: number; sensitivity: number; interval: Interval };
}

/** Of the index less the reference. */
export interface Agreement {
  bias: Judged;
  sd: number;
  /** Bland and Altman's limits: the bias ± 1.96 SD. */
  limits: Interval;
  meanAbsoluteError: number;
  rootMeanSquareError: number;
  pearson: number;
  spearman: number;
  /** Lin's concordance correlation. */
  concordance: number;
  /** index = intercept + slope × reference. */
  intercept: number;
  slope: number;
}

export interface IndexEvaluation {
  index: string;
  /** Set where recordings have several channels, which are then judged apart. */
  channel?: string;
  n: number;
  /** Rows with a state, but no value of this index. */
  dropped: number;
  /** Which way the index runs as the state rises. Where it `falls`, every Pk here is 1 − Smith's. */
  direction: Direction;
  pk: number;
  /** Smith's Pk, never turned round. */
  rawPk: number;
  /** Over rows, as in the papers. */
  jackknife: Estimate;
  overPatients: Estimate;
  patients: PatientPk[];
  /** Of the patients' own Pk. */
  patientMean: number;
  patientSd: number;
  spearman: number;
  /** Where the state has classes. */
  classes?: ClassSummary[];
  kruskalWallis?: TestResult;
  /** Where the state has two classes, or `positive` makes two. */
  detection?: Detection;
  agreement?: Agreement;
  /** For charts, on request and where the state is a number: at most 1500 rows, evenly picked. */
  points?: { state: number[]; index: number[] };
}

export interface Comparison {
  /** Two indices, or one index in two groups. */
  first: string;
  second: string;
  channel?: string;
  kind: "paired" | "independent";
  /** Each in its own direction, on the rows compared. */
  pk: [number, number];
  overRows: PkDifference;
  overPatients: PkDifference;
}

export interface Evaluation {
  state: string;
  /** Seconds by which the state was taken to be late. */
  lag?: number;
  /** The classes from the lowest state to the highest; `a=b` share a level. Absent for a continuous state. */
  order?: string[];
  /** What counts as positive, where there is a ROC curve. */
  positive?: string;
  /** The rows that came, and those dropped before any index was looked at. */
  rows: { total: number; excluded: number; withoutState: number; used: number };
  patients: number;
  indices: IndexEvaluation[];
  comparisons: Comparison[];
  warnings: Warning[];
}
