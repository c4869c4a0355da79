// What a file may leave unsaid, asked for in a form or given in the page's address.
import type { OpenOptions } from "../../formats/types.js";
import { element } from "../../report/charts/dom.js";
import { askForm, field, listOf } from "./dialog.js";

interface Question {
  key: keyof OpenOptions;
  /** The command's flag, by which an error says that this is what it lacks. */
  flag: string;
  label: string;
  choices?: [value: string, text: string][];
  input?: Partial<HTMLInputElement>;
  parse?(text: string): unknown;
}

const QUESTIONS: Question[] = [
  {
    key: "sampleRate",
    flag: "--rate",
    label: "Sample rate, Hz",
    input: { type: "number", min: "0", step: "any" },
    parse: Number,
  },
  {
    key: "unit",
    flag: "--unit",
    label: "Unit",
    choices: [
      ["uV", "µV"],
      ["mV", "mV"],
      ["V", "V"],
      ["nV", "nV"],
    ],
  },
  {
    key: "channels",
    flag: "--channels",
    label: "Channel or derivation",
    input: { placeholder: "such as Fp2-A2" },
    parse: (text) => text.split(",").map((name) => name.trim()),
  },
  {
    key: "join",
    flag: "join them",
    label: "Several files",
    choices: [["true", "Join by their start times"]],
    parse: Boolean,
  },
];

/** The options that a form or an address names. */
export function optionsFrom(given: FormData | URLSearchParams): OpenOptions {
  const entries = QUESTIONS.flatMap(({ key, parse = String }) => {
    const text = String(given.get(key) ?? "").trim();
    return text ? [[key, parse(text)]] : [];
  });
  return Object.fromEntries(entries);
}

const questionsIn = (message: string): Question[] => QUESTIONS.filter(({ flag }) => message.includes(flag));

/** Whether some option could settle the error that has this message. */
export const canBeSettled = (message: string): boolean => questionsIn(message).length > 0;

/** Asks for what the message of an error lacks or, without one, for everything. */
export async function askFileOptions(options: OpenOptions, message?: string): Promise<OpenOptions | undefined> {
  const asked = message ? questionsIn(message) : QUESTIONS;
  const fields = asked.map(({ key, label, choices, input }) => {
    const value = String(options[key] ?? "");
    const unset: [string, string] = ["", message ? "Choose…" : "As the file says"];
    const control = choices
      ? listOf(key, [unset, ...choices], value)
      : element("input", { ...input, name: key, value });
    return field(label, Object.assign(control, { required: asked.length === 1 }));
  });
  const explanation = message ?? "A rate or unit given here is used only where the file states none.";
  const form = await askForm(message ? "This file leaves something open" : "File options", [
    element("p", {}, explanation),
    ...fields,
  ]);
  const kept = Object.entries(options).filter(([key]) => !asked.some((question) => question.key === key));
  return form && { ...Object.fromEntries(kept), ...optionsFrom(form) };
}
