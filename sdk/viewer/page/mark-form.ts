import { element } from "../../report/charts/dom.js";
import { timeIn } from "../../report/charts/time-field.js";
import type { View } from "../../report/charts/view.js";
import type { Mark } from "../marks.js";
import { askForm, checkbox, field } from "./dialog.js";

/** Asks what a stretch is. `labels` are offered, and any other may be typed. */
export async function askMark(draft: Omit<Mark, "origin">, labels: string[], view: View): Promise<Mark | undefined> {
  const offered = element("datalist", { id: "labels" }, ...labels.map((label) => new Option(label)));
  const label = element("input", { value: draft.label, required: true, pattern: ".*\\S.*", autocomplete: "off" });
  label.setAttribute("list", offered.id);
  label.onfocus = () => label.select();
  const start = element("input", { value: view.format(draft.start) });
  const end = element("input", { value: view.format(draft.end) });
  start.oninput = end.oninput = () => {
    if (timeIn(start, view) >= timeIn(end, view)) end.setCustomValidity("The end must come after the start.");
  };
  const everywhere = checkbox("everywhere", "on", false, "All channels", `Otherwise, ${draft.channel} alone.`);
  const content = [field("Label", label), offered, field("From", start), field("To", end), everywhere];
  const form = await askForm("Add a mark", content, "Add");
  if (!form) return undefined;
  // A time that was left alone is not read back: on a recording of several days, a time of day is not unique.
  const timeOf = (input: HTMLInputElement, given: number): number =>
    input.value === view.format(given) ? given : timeIn(input, view);
  return {
    channel: form.has("everywhere") ? "" : draft.channel,
    start: timeOf(start, draft.start),
    end: timeOf(end, draft.end),
    label: label.value.trim(),
    origin: "added",
  };
}
