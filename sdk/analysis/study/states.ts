// What each row truly is: a number, or one of some classes in order, and perhaps positive or negative.

import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { isMissing } from "../../formats/text/numbers.js";
import type { Direction } from "../statistics/pk.js";
import { type Levels, levelsOf } from "../statistics/ranks.js";
import { insufficient } from "../statistics/samples.js";
import { codesFor, joinRowLists, keepRows, type Labels, labelAt, labelsFrom, type Rows } from "../tables/labels.js";
import { numberTest, parseCondition } from "./conditions.js";
import { labelKey, listed, tidy } from "./names.js";
import { type Names, namesOf, type StudyOptions } from "./options.js";
import type { Study } from "./study.js";

export interface StateOptions extends StudyOptions {
  /** The column that holds the truth: classes, or numbers such as a monitor's index. */
  state: string;
  /** The classes from the lowest to the highest; `a=b` share a level. Rows of other classes are excluded. */
  order?: Names;
  /** The classes to detect, or a condition such as `>60`. With two classes, the default is the higher. */
  positive?: Names;
  /** The class of rows that no interval of the second table covers. By default they have none. */
  otherwise?: string;
  /** The column that tells patients apart. The default is `patient`, or else each recording is a patient. */
  patient?: string;
}

export const STATE_OPTIONS = ["state", "order", "positive", "otherwise", "patient"];

export interface States {
  name: string;
  /** The number, or the level of the class. None for a row that has no state, or whose class is excluded. */
  levels: Levels;
  isNumber: boolean;
  /** The name of each level. */
  order?: string[];
  /** A row of no class has the code after the last. */
  classes?: Labels;
  /** 1 for a positive row, 0 for a negative one, −1 for one without a state. */
  positive?: { name: string; ofRow: Int8Array };
  /** The rows to use, for each channel. */
  used: Map<string | undefined, Rows>;
  rows: { total: number; excluded: number; withoutState: number; used: number };
  patient: Labels;
  /** The columns that say something else than a measurement. */
  bookkeeping: string[];
}

/** A column of numbers with no more values than this is a scale of classes, like OAA/S. */
const MOST_NUMBERED_CLASSES = 10;

/** 1, 1.0 and 01 are one class. */
const keyOf = (text: string): string => (text.trim() !== "" && Number.isFinite(+text) ? String(+text) : labelKey(text));

type Classes = Pick<States, "order" | "classes"> & { level: Float64Array; isKnown(row: number): boolean };

interface Named {
  order: string[][];
  positive: string[];
  otherwise?: string;
}

function rankedClasses(name: string, present: string[], { order, positive, otherwise }: Named): string[][] {
  if (order.length > 0) return order;
  if (present.every((each) => Number.isFinite(+each)))
    return present.toSorted((a, b) => Number(a) - Number(b)).map((each) => [each]);
  const isPositive = (each: string): boolean => positive.some((wanted) => keyOf(wanted) === keyOf(each));
  if (positive.length > 0) return [present.filter((each) => !isPositive(each)), present.filter(isPositive)];
  const isDenial = (each: string): boolean =>
    present.some((other) => keyOf(each).replace(/^no[tn]?[ -]/, "¬") === `¬${keyOf(other)}`);
  const rank = (each: string): string =>
    keyOf(each) === keyOf(otherwise ?? "none") || isDenial(each) ? "" : keyOf(each);
  if (present.length <= 2) return present.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).map((each) => [each]);
  const advice = "Give them from the lowest to the highest with --order, or those to detect with --positive";
  throw new EegDepthError("invalid-argument", `${name} has the classes ${listed(present, 20)}. ${advice}.`);
}

function classesOf(study: Study, name: string, texts: Labels, given: Named): Classes {
  const { order, positive } = given;
  const named = [...order.flat(), ...positive];
  const spellings = new Map<string, string>();
  const keys = new Map<string, string>();
  for (const text of texts.names) {
    const key = keyOf(text);
    const isClass = !isMissing(text) || key === "none" || named.some((each) => keyOf(each) === key);
    if (isClass) keys.set(text, key);
    if (isClass && !spellings.has(key)) spellings.set(key, tidy(text));
  }
  const present = [...spellings.values()];
  const absent = new Set(named.filter((each) => !spellings.has(keyOf(each))));
  if (absent.size > 0 && present.length > 0) {
    const message = `${name} has no class ${listed(absent)}. It has ${listed(present, 20)}.`;
    const noneOf = (names: string[]): boolean => names.length > 0 && names.every((each) => absent.has(each));
    if (noneOf(positive) || noneOf(order.flat())) throw insufficient(message);
    study.warnings.add({ code: "unknown-class", message });
  }
  const levels = rankedClasses(name, present, given);
  const names = levels.flat();
  const places = new Map(names.map((each, place) => [keyOf(each), place]));
  if (places.size < names.length) throw invalid("order (--order)", "a list that has each class once", names.join(","));
  const left = present.filter((each) => !places.has(keyOf(each)));
  if (left.length > 0) {
    study.warnings.add({
      code: "excluded-class",
      message: `Rows of ${listed(left)} are excluded, as --order does not name them.`,
    });
  }
  const levelOfPlace = levels.flatMap((level, rank) => level.map(() => rank));
  const { codes } = texts;
  const placeOfCode = texts.names.map((text) => places.get(keys.get(text) as string) ?? names.length);
  const isKnown = texts.names.map((text) => keys.has(text));
  const placeOfRow = codesFor(names.length + 1, codes.length).map((_, row) => placeOfCode[codes[row]]);
  return {
    level: new Float64Array(codes.length).map((_, row) => levelOfPlace[placeOfRow[row]] ?? NaN),
    order: levels.map((level) => level.join("=")),
    classes: { names, codes: placeOfRow },
    isKnown: (row) => isKnown[codes[row]],
  };
}

function hasFewValues(values: Float64Array): boolean {
  const seen = new Set<number>();
  return values.every((value) => Number.isNaN(value) || seen.add(value).size <= MOST_NUMBERED_CLASSES);
}

function patientsOf(study: Study, option: string | undefined): { patient: Labels; name?: string } {
  const { recording, rowCount } = study.first.sheet;
  if (option === undefined && !study.has("patient")) return { patient: recording };
  const column = study.column(option ?? "patient", "--patient");
  const named = column.labels();
  return { name: column.name, patient: labelsFrom(rowCount, (row) => labelAt(named, row) || labelAt(recording, row)) };
}

function rowsOf(study: Study, name: string, { level, isKnown, order }: Classes): Pick<States, "used" | "rows"> {
  const rows = { total: 0, excluded: 0, withoutState: 0, used: 0 };
  const used: States["used"] = new Map();
  const seen = new Set<number>();
  const included = study.included();
  for (const [channel, tracks] of study.byChannel()) {
    const kept = keepRows(joinRowLists(tracks.map((track) => track.rows)), (row) => {
      const fate = !isKnown(row) ? "withoutState" : included[row] && !Number.isNaN(level[row]) ? "used" : "excluded";
      rows.total++;
      rows[fate]++;
      if (fate === "used" && seen.size < 2) seen.add(level[row]);
      return fate === "used";
    });
    used.set(channel, kept);
  }
  const dropped = `Of ${rows.total} rows, ${rows.withoutState} have no ${name} and ${rows.excluded} are excluded.`;
  if (seen.size === 0) throw insufficient(`No row is left to use. ${dropped}`);
  if (seen.size === 1) {
    const [only] = seen;
    const advice =
      rows.withoutState > 0 ? " If rows outside the intervals are a class too, name it with --otherwise." : "";
    throw insufficient(
      `${name} has one class only, ${order?.[only] ?? only}, and at least two are needed. ${dropped}${advice}`,
    );
  }
  return { used, rows };
}

export function statesOf(study: Study, options: StateOptions): States {
  const order = namesOf("order", options.order).map((level) => level.split("=").map((each) => each.trim()));
  const given = namesOf("positive", options.positive);
  const [otherwise] = namesOf("otherwise", options.otherwise);
  const parsed = given.length === 1 ? parseCondition(given[0]) : undefined;
  const threshold = parsed?.column === "" ? numberTest("--positive", parsed) : undefined;
  const positive = threshold ? [] : given;
  const named = new Set([...order.flat(), ...positive].map(keyOf));
  const wanted = named.size > 0 ? (text: string) => named.has(keyOf(text)) : undefined;
  const column = study.column(options.state, "--state", { isReference: true, wanted });
  const { name } = column;

  const numbers = column.numeric || threshold ? column.numbers() : undefined;
  const isContinuous = numbers && named.size === 0 && otherwise === undefined && !hasFewValues(numbers);
  const written = numbers ? undefined : column.labels();
  const textAt = (row: number): string => (written ? labelAt(written, row) : String(numbers?.[row]));
  const texts = (): Labels =>
    labelsFrom(study.first.sheet.rowCount, (row) =>
      otherwise !== undefined && column.uncovered(row) ? otherwise : textAt(row),
    );
  const states: Classes = isContinuous
    ? { level: numbers, isKnown: (row) => !Number.isNaN(numbers[row]) }
    : classesOf(study, name, texts(), { order, positive, otherwise });
  const { classes } = states;
  // Numbered classes in their own order keep their numbers, for agreement.
  const keepsNumbers =
    classes && numbers && order.length === 0 && classes.names.every((each) => Number.isFinite(+each));
  const level = keepsNumbers ? states.level.map((rank) => Number(classes.names[rank])) : states.level;
  const counted = rowsOf(study, name, states);

  const higher = states.order?.length === 2 ? states.order[1].split("=") : [];
  const detected = new Set((positive.length > 0 ? positive : higher).map(keyOf));
  const isDetected = classes?.names.map((each) => (threshold ? threshold(Number(each)) : detected.has(keyOf(each))));
  const isPositive = (row: number): boolean =>
    (classes ? isDetected?.[classes.codes[row]] : threshold?.(level[row])) ?? false;
  const ofRow = new Int8Array(level.length).map((_, row) => (Number.isNaN(level[row]) ? -1 : Number(isPositive(row))));
  const positiveName = threshold
    ? `${name} ${given[0]}`
    : classes?.names.filter((_, place) => isDetected?.[place]).join(", ");
  if (given.length > 0) {
    const has = (truth: number): boolean =>
      [...counted.used.values()].some((rows) => rows.some((row) => ofRow[row] === truth));
    if (!has(0) || !has(1)) {
      throw insufficient(
        `There is one class only: ${has(1) ? "every" : "no"} row in use is positive (${given.join(", ")}).`,
      );
    }
  }
  const { patient, name: patientName } = patientsOf(study, options.patient);
  return {
    name,
    levels: levelsOf(level),
    isNumber: !classes || Boolean(keepsNumbers),
    order: states.order,
    classes,
    positive: positiveName ? { name: positiveName, ofRow } : undefined,
    ...counted,
    patient,
    bookkeeping: [name, patientName ?? ""],
  };
}

/** Turns a direction as the state rises into one towards the positive class, or back. They differ if that is low. */
export function directionAlong({ levels: { codes }, positive }: States, rows: Rows, direction: Direction): Direction {
  const highest = rows.reduce((best, row) => (codes[row] > codes[best] ? row : best), rows[0]);
  return (positive?.ofRow[highest] === 1) === (direction === "rises") ? "rises" : "falls";
}
