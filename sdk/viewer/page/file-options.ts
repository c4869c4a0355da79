// What a file may leave unsaid, asked for in a form or given in the page's address.
import type { OpenOptions } from "../../formats/types.js";
import { element } from "../../report/charts/dom.js";
import { askForm } from "./dialog.js";
import { answersFrom, fieldFor, flagOf, NUMBER, type Question, TEXT_QUESTIONS } from "./questions.js";

const QUESTIONS: Record<keyof OpenOptions, Question> = {
  sampleRate: { label: "Sample rate, Hz", ...NUMBER },
  unit: { label: "Unit", choices: { uV: "µV", mV: "mV", V: "V", nV: "nV" } },
  channels: {
    label: "Channel or derivation",
    input: { placeholder: "such as Fp2-A2" },
    parse: (text) => text.split(",").map((name) => name.trim()),
  },
  join: { label: "Several files", choices: { true: "Join by their start times" }, parse: (text) => text === "true" },
  variables: { label: "Variables that hold the signal", parse: (text) => text.split(/\s*,\s*/) },
  timeColumn: { label: "Time column or variable", input: { placeholder: "a name, or none" } },
  ...TEXT_QUESTIONS,
};
const KEYS = Object.keys(QUESTIONS) as (keyof OpenOptions)[];

/** An error or a warning. */
export interface Problem {
  code: string;
  message: string;
}

/** The options that could settle a problem; the first of them must be given. */
export function optionsFor({ code, message }: Problem): (keyof OpenOptions)[] {
  if (code === "needs-rate") return ["sampleRate", "unit"];
  if (code === "needs-unit" || code === "unit-assumed") return ["unit"];
  if (code !== "ambiguous") return [];
  return message.endsWith("join them.") ? ["join"] : KEYS.filter((key) => message.includes(`with ${flagOf(key)}`));
}

/** Messages advise the command's flags, for which the page has controls. */
export function inViewerWords(message: string): string {
  return message
    .replace(/with --(rate|unit)( \([^)]*\))?/g, "under File options")
    .replace(/with --(decimal , or --decimal \.|date-order dmy or --date-order mdy)\.?/, "under File options.")
    .replace(/with --(variables|time-column)(?=\.)/, "under File options")
    .replace("with --channels", "under Channel");
}

/** The options that a form or an address names. */
export const optionsFrom = (given: FormData | URLSearchParams): OpenOptions => answersFrom(QUESTIONS, given);

/** Asks for what could settle a problem or, without one, for everything. */
export async function askFileOptions(options: OpenOptions, problem?: Problem): Promise<OpenOptions | undefined> {
  const asked = problem ? optionsFor(problem) : KEYS;
  const fields = asked.map((key, place) => fieldFor(key, QUESTIONS[key], options[key], problem && place === 0));
  const explanation =
    (problem && inViewerWords(problem.message).replace(/\. [^.]* under File options[^.]*\./, ".")) ??
    "A rate or unit given here is used only where the file states none.";
  const title = problem ? "This file leaves something open" : "File options";
  const form = await askForm(title, [element("p", {}, explanation), ...fields]);
  const kept = Object.entries(options).filter(([key]) => !asked.includes(key as keyof OpenOptions));
  return form && { ...Object.fromEntries(kept), ...optionsFrom(form) };
}
