// What the viewer shows: the welcome, progress, an error, or a scored channel.
import type { Warning } from "../../errors/error.js";
import { element } from "../../report/charts/dom.js";
import type { EegSource } from "../../report/charts/eeg-panel.js";
import { Stack } from "../../report/charts/stack.js";
import type { View } from "../../report/charts/view.js";
import { figure, firstOf, span, warningLines } from "../../report/text.js";
import type { Timeline } from "../../report/timeline.js";
import type { Opened } from "../tasks.js";
import { inViewerWords } from "./file-options.js";
import { Replay } from "./replay.js";

export const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

export class Screen {
  private readonly title = document.title;
  private shown: { stack: Stack; replay: Replay } | undefined;
  private lastView: View | undefined;

  /** Takes away the charts. With `samePlace` the next ones open where these were. */
  showOpening(samePlace: boolean): void {
    this.shown?.replay.end();
    this.shown?.stack.close();
    this.lastView = samePlace ? (this.shown?.stack.view ?? this.lastView) : undefined;
    this.shown = undefined;
    if (!samePlace) {
      byId("name").textContent = document.title = this.title;
      byId("facts").textContent = "";
      byId("recording-controls").hidden = true;
    }
    byId("progress").removeAttribute("value");
    this.showOnly(["busy"], "Opening…");
  }

  showOpened({ name, format, duration, channels }: Opened, chosen: number | undefined, notes: string[]): void {
    const rate = channels.find(({ index }) => index === chosen)?.sampleRate;
    document.title = `${name} · ${this.title}`;
    byId("name").textContent = name;
    const facts = [format, span(duration), rate && `${figure(rate)} Hz`, ...notes];
    byId("facts").textContent = facts.filter(Boolean).join(" · ");
    const list = byId<HTMLSelectElement>("channel");
    const textOf = ({ name, kind }: Opened["channels"][number]): string =>
      kind === "eeg" ? name : `${name} (not EEG)`;
    list.replaceChildren(...channels.map((channel) => new Option(textOf(channel), String(channel.index))));
    list.value = String(chosen);
    byId("recording-controls").hidden = false;
    byId("status").textContent = "Scoring…";
  }

  showProgress(fraction: number): void {
    byId<HTMLProgressElement>("progress").value = fraction;
  }

  showScores(timeline: Timeline, warnings: readonly Warning[], eeg: EegSource): void {
    const items = firstOf(warningLines(warnings)).map((text) => element("li", {}, inViewerWords(text)));
    byId("warnings").replaceChildren(...items);
    this.showOnly(items.length > 0 ? ["warnings"] : []);
    const stack = new Stack(timeline, eeg);
    const replay = new Replay(stack.view);
    stack.toolbar.lastElementChild?.before(replay.controls);
    stack.surface.addEventListener("keydown", (event) => {
      if (event.key === " ") replay.toggle();
      else if (event.key === "Escape") replay.end();
      else return;
      event.preventDefault();
    });
    byId("charts").append(stack.root);
    if (this.lastView) stack.view.follow(this.lastView);
    else stack.surface.focus({ preventScroll: true, focusVisible: false });
    this.shown = { stack, replay };
    byId<HTMLButtonElement>("download").disabled = false;
  }

  showWelcome(status = ""): void {
    this.showOnly(["welcome"], status);
  }

  /** Leaves whatever else is shown. */
  showError(message: string): void {
    Object.assign(byId("error"), { textContent: inViewerWords(message), hidden: false });
  }

  private showOnly(ids: string[], status = ""): void {
    for (const id of ["welcome", "busy", "error", "warnings"]) byId(id).hidden = !ids.includes(id);
    byId("status").textContent = status;
    byId<HTMLButtonElement>("download").disabled = true;
  }
}
