// What a file may leave unsaid, asked for in a form or given in the page's address.
import type { OpenOptions } from "../../formats/types.js";
import { element } from "../../report/charts/dom.js";
import { askForm, field, listOf } from "./dialog.js";

interface Question {
  label: string;
  choices?: Record<string, string>;
  input?: Partial<HTMLInputElement>;
  parse?(text: string): unknown;
}

const QUESTIONS: Record<keyof OpenOptions, Question> = {
  sampleRate: { label: "Sample rate, Hz", input: { type: "number", min: "0", step: "any" }, parse: Number },
  unit: { label: "Unit", choices: { uV: "µV", mV: "mV", V: "V", nV: "nV" } },
  channels: {
    label: "Channel or derivation",
    input: { placeholder: "such as Fp2-A2" },
    parse: (text) => text.split(",").map((name) => name.trim()),
  },
  join: { label: "Several files", choices: { true: "Join by their start times" }, parse: (text) => text === "true" },
  variables: { label: "Variables that hold the signal", parse: (text) => text.split(/\s*,\s*/) },
  timeColumn: { label: "Time column or variable", input: { placeholder: "a name, or none" } },
  decimal: { label: "Decimal mark", choices: { ".": "Point", ",": "Comma" } },
  dateOrder: { label: "Dates", choices: { dmy: "Day first", mdy: "Month first" } },
  encoding: { label: "Code page", input: { placeholder: "such as windows-1251" } },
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
  const flagOf = (key: string): string => `with --${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
  return message.endsWith("join them.") ? ["join"] : KEYS.filter((key) => message.includes(flagOf(key)));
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
export function optionsFrom(given: FormData | URLSearchParams): OpenOptions {
  const entries = KEYS.flatMap((key) => {
    const text = String(given.get(key) ?? "").trim();
    return text ? [[key, (QUESTIONS[key].parse ?? String)(text)]] : [];
  });
  return Object.fromEntries(entries);
}

/** Asks for what could settle a problem or, without one, for everything. */
export async function askFileOptions(options: OpenOptions, problem?: Problem): Promise<OpenOptions | undefined> {
  const asked = problem ? optionsFor(problem) : KEYS;
  const fields = asked.map((key, place) => {
    const { label, choices, input } = QUESTIONS[key];
    const value = String(options[key] ?? "");
    const required = problem !== undefined && place === 0;
    const unset = required ? "Choose…" : "As the file says";
    const control = choices
      ? listOf(key, Object.entries({ "": unset, ...choices }), value)
      : element("input", { ...input, name: key, value });
    return field(label, Object.assign(control, { required }));
  });
  const explanation =
    (problem && inViewerWords(problem.message).replace(/\. [^.]* under File options[^.]*\./, ".")) ??
    "A rate or unit given here is used only where the file states none.";
  const title = problem ? "This file leaves something open" : "File options";
  const form = await askForm(title, [element("p", {}, explanation), ...fields]);
  const kept = Object.entries(options).filter(([key]) => !asked.includes(key as keyof OpenOptions));
  return form && { ...Object.fromEntries(kept), ...optionsFrom(form) };
}
