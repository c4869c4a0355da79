// Opening a table beside the recording, and asking for what it leaves open.
import { PK_MODELS } from "../../analysis/concentration/models.js";
import { element } from "../../report/charts/dom.js";
import type { Overlay, TableOptions } from "../overlay.js";
import { askForm } from "./dialog.js";
import { answersFrom, fieldFor, flagOf, NUMBER, type Question, TEXT_QUESTIONS } from "./questions.js";
import type { ViewerWorker } from "./session.js";

/** It is read again after each scoring, whose channel and rows may differ. */
export interface AddedTable {
  file: File;
  options: TableOptions;
}

const asChoices = (values: readonly string[]) => Object.fromEntries(values.map((value) => [value, value]));

const PATIENT: Record<string, Question> = {
  pk: { label: "Model of concentrations", choices: asChoices(PK_MODELS), unset: "None: show the doses alone" },
  age: { label: "Age, years", ...NUMBER },
  weight: { label: "Weight, kg", ...NUMBER },
  height: { label: "Height, cm", ...NUMBER },
  sex: { label: "Sex", choices: asChoices(["female", "male"]) },
  opioids: { label: "Opioids given, for eleveld", choices: { true: "Yes" }, parse: (text) => text === "true" },
  strength: { label: "Strength, for doses in mL", input: { placeholder: "such as 10 mg/mL" } },
};

const LAYOUT: Record<string, Question> = {
  timeUnit: {
    label: "Times are in",
    choices: asChoices(["ms", "s", "min", "h", "mm:ss", "hh:mm", "elapsed", "clock"]),
  },
  recordingStart: { label: "The recording starts at", input: { placeholder: "such as 08:30:00" } },
  timeColumn: { label: "Column of times" },
  endColumn: { label: "Column of ends" },
  bolusUnit: { label: "Unit of boluses", input: { placeholder: "such as mg" } },
  rateUnit: { label: "Unit of rates", input: { placeholder: "such as mg/kg/h" } },
  ...TEXT_QUESTIONS,
};

/** The address's `timeColumn` is the recording's. */
export function tableOptionsFrom(address: URLSearchParams): TableOptions {
  const { timeColumn: _, ...shared } = LAYOUT;
  return answersFrom({ ...PATIENT, ...shared }, address);
}

/** Those that the message advises by their flags. The patient is asked for as a whole. */
function questionsFor(message: string, wantsPatient: boolean): Record<string, Question> {
  const advised = (all: object) => Object.entries(all).filter(([key]) => message.includes(flagOf(key)));
  return { ...((wantsPatient || advised(PATIENT).length > 0) && PATIENT), ...Object.fromEntries(advised(LAYOUT)) };
}

async function askOptions(
  { file, options }: AddedTable,
  message: string,
  questions: Record<string, Question>,
): Promise<TableOptions | undefined> {
  const current: Record<string, unknown> = { ...options };
  const explanation = element("p", {}, message.replace(/ Give --(age|weight|height|sex)[^.]*\./, ""));
  const fields = Object.entries(questions).map(([key, question]) => fieldFor(key, question, current[key]));
  const caution = questions.pk ? "Concentrations are a population's. They are for analysis, and never for dosing." : "";
  const form = await askForm(file.name, [explanation, ...fields, element("p", { className: "note" }, caution)], "Show");
  const kept = Object.entries(current).filter(([key]) => !Object.hasOwn(questions, key));
  return form && { ...Object.fromEntries(kept), ...answersFrom(questions, form) };
}

/**
 * Reads a table, asking about whatever stops that, and then once about what is in doubt. With `asksPatient` a table of
 * doses asks for a model. Gives undefined if the user backs out.
 */
export async function openTable(
  worker: ViewerWorker,
  given: AddedTable,
  asksPatient: boolean,
): Promise<{ table: AddedTable; overlays: Overlay[] } | undefined> {
  // A copy, since the browser refuses to read a file again that has changed.
  const file = new File([await given.file.arrayBuffer()], given.file.name);
  let options: TableOptions | undefined = given.options;
  for (let hasDoubted = false; options; ) {
    const table: AddedTable = { file, options };
    const outcome = await worker.run("overlays", table).catch((error: Error) => error);
    const failed = outcome instanceof Error;
    const message = (failed ? [outcome] : outcome.flatMap(({ warnings }) => warnings))
      .map((each) => each.message)
      .join(" ");
    const questions = questionsFor(message, asksPatient && !failed && outcome.some(({ hasDoses }) => hasDoses));
    const hasQuestions = Object.keys(questions).length > 0;
    if (failed && !hasQuestions) throw outcome;
    if (!failed && (hasDoubted || !hasQuestions)) return { table, overlays: outcome };
    hasDoubted ||= !failed;
    options = await askOptions(table, message, questions);
  }
  return undefined;
}
