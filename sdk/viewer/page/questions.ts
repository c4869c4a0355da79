// Options as fields of a form, or of the page's address.
import { element } from "../../report/charts/dom.js";
import { field, listOf } from "./dialog.js";

export interface Question {
  label: string;
  choices?: Record<string, string>;
  /** What the list shows while nothing is chosen. */
  unset?: string;
  input?: Partial<HTMLInputElement>;
  parse?(text: string): unknown;
}

export const NUMBER = { input: { type: "number", min: "0", step: "any" }, parse: Number } satisfies Partial<Question>;

export const TEXT_QUESTIONS = {
  decimal: { label: "Decimal mark", choices: { ".": "Point", ",": "Comma" } },
  dateOrder: { label: "Dates", choices: { dmy: "Day first", mdy: "Month first" } },
  encoding: { label: "Code page", input: { placeholder: "such as windows-1251" } },
};

/** The command's flag for an option, by which messages advise it. */
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

export function fieldFor(name: string, question: Question, given: unknown, required = false): HTMLElement {
  const { label, choices, input, unset = required ? "Choose…" : "As the file says" } = question;
  const value = String(given ?? "");
  const control = choices
    ? listOf(name, Object.entries({ "": unset, ...choices }), value)
    : element("input", { ...input, name, value });
  return field(label, Object.assign(control, { required }));
}

/** Only what was answered. */
export function answersFrom(questions: Record<string, Question>, given: FormData | URLSearchParams): object {
  const entries = Object.entries(questions).flatMap(([name, { parse = String }]) => {
    const text = String(given.get(name) ?? "").trim();
    return text ? [[name, parse(text)]] : [];
  });
  return Object.fromEntries(entries);
}
