import { element } from "../../report/charts/dom.js";
import type { ScoreSettings } from "../../scoring/types.js";
import type { ScoringChoices } from "../choices.js";
import { askForm, field, listOf } from "./dialog.js";

function checkbox(name: string, value: string, checked: boolean, title: string, note: string): HTMLElement {
  const box = element("input", { type: "checkbox", name, value, checked });
  return element(
    "label",
    { className: "check" },
    box,
    element("b", {}, title),
    element("span", { className: "note" }, note),
  );
}

/** Asks what to score. A choice of exactly the default measures is stored as none, as the command would have it. */
export async function askSettings(
  { measures, presets }: ScoringChoices,
  now: ScoreSettings,
): Promise<ScoreSettings | undefined> {
  const defaults = measures.filter(({ isDefault }) => isDefault).map(({ name }) => name);
  const boxes = measures.map(({ name, description }) =>
    checkbox("measures", name, (now.measures ?? defaults).includes(name), name, description),
  );
  const list = element("fieldset", { ariaLabel: "Measures" }, ...boxes);
  const inputs = [...list.querySelectorAll("input")];
  list.onchange = () =>
    inputs[0].setCustomValidity(inputs.some(({ checked }) => checked) ? "" : "Choose at least one measure.");
  const preset = listOf("preset", [["", "None"], ...presets.map((name) => [name, name] as const)], now.preset);
  // A preset brings its own measures.
  list.disabled = preset.value !== "";
  preset.onchange = () => list.toggleAttribute("disabled", preset.value !== "");
  const form = await askForm("Measures", [
    list,
    checkbox("raw", "on", now.raw === true, "Raw", "No filtering, and artefacts are not set aside."),
    field("A paper's own settings", preset),
  ]);
  if (!form) return undefined;
  const chosen = form.getAll("measures").map(String);
  return {
    measures: list.disabled || chosen.join() === defaults.join() ? undefined : chosen,
    raw: form.has("raw") || undefined,
    preset: String(form.get("preset")) || undefined,
  };
}
