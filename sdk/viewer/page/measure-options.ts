import { element } from "../../report/charts/dom.js";
import { parseSettingValue } from "../../scoring/setting-text.js";
import type { ScoreSettings } from "../../scoring/types.js";
import { askForm, checkbox, field, listOf } from "./dialog.js";
import type { ViewerWorker } from "./session.js";

const SECONDS = [
  ["step", "Seconds between rows"],
  ["start", "From second"],
  ["end", "To second"],
] as const;

function setFrom(text: string): ScoreSettings["set"] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const entries = lines.map((line) => {
    const [name, ...value] = line.split("=");
    if (value.length === 0) throw new Error(`“${line}” is not measure.parameter=value, such as bsr.threshold=10.`);
    return [name.trim(), parseSettingValue(value.join("=").trim())];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function modelBox(model: { name?: unknown; format?: unknown }, place: number): HTMLElement {
  return checkbox("models", String(place), true, String(model.name ?? model.format), "Your model.");
}

/** Asks what to score. A choice of exactly the default measures is stored as none, as the command would have it. */
export async function askSettings(worker: ViewerWorker, now: ScoreSettings): Promise<ScoreSettings | undefined> {
  const { measures, presets } = await worker.run("choices", undefined);
  const defaults = measures.filter(({ isDefault }) => isDefault).map(({ name }) => name);
  // Settings from a file may name single columns, and measures that are scored only by name.
  const chosenNow = (now.measures ?? defaults).flatMap((name) => (name === "default" ? defaults : name));
  const unlisted = chosenNow.filter((name) => !measures.some((measure) => measure.name === name));
  const boxes = [...measures, ...unlisted.map((name) => ({ name, description: "" }))].map(({ name, description }) =>
    checkbox("measures", name, chosenNow.includes(name), name, description),
  );
  const list = element("fieldset", { ariaLabel: "Measures" }, ...boxes);
  const inputs = [...list.querySelectorAll("input")];
  list.onchange = () =>
    inputs[0].setCustomValidity(inputs.some(({ checked }) => checked) ? "" : "Choose at least one measure.");
  const preset = listOf("preset", [["", "None"], ...presets.map((name) => [name, name] as const)], now.preset);
  // A preset brings its own measures.
  list.disabled = preset.value !== "";
  preset.onchange = () => list.toggleAttribute("disabled", preset.value !== "");
  const lines = Object.entries(now.set ?? {}).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const content = [
    list,
    ...(now.models ?? []).map(modelBox),
    checkbox("raw", "on", now.raw === true, "Raw", "No filtering, and artefacts are not set aside."),
    field("A paper's own settings", preset),
    ...SECONDS.map(([name, label]) =>
      field(label, element("input", { name, type: "number", step: "any", value: `${now[name] ?? ""}` })),
    ),
    field(
      "Settings, one a line",
      element("textarea", { name: "set", placeholder: "bsr.threshold=10" }, lines.join("\n")),
    ),
  ];

  function settingsFrom(form: FormData): ScoreSettings {
    const chosen = form.getAll("measures").map(String);
    return {
      measures: list.disabled || chosen.join() === defaults.join() ? undefined : chosen,
      raw: form.has("raw") || undefined,
      preset: String(form.get("preset")) || undefined,
      ...Object.fromEntries(SECONDS.map(([name]) => [name, Number(form.get(name)) || undefined])),
      set: setFrom(String(form.get("set"))),
      models: now.models?.filter((_, place) => form.getAll("models").includes(String(place))),
    };
  }

  const form = await askForm("Measures", content, "Score", async (entered) =>
    worker.run("checkSettings", settingsFrom(entered)),
  );
  return form && settingsFrom(form);
}
