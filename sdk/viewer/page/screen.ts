// What the viewer shows: the welcome, progress, an error, or a scored channel.
import type { Warning } from "../../errors/error.js";
import { element } from "../../report/charts/dom.js";
import type { Stack } from "../../report/charts/stack.js";
import { counted, figure, firstOf, span, warningLines } from "../../report/text.js";
import type { Opened } from "../tasks.js";
import { inViewerWords } from "./file-options.js";
import type { MarkBook } from "./mark-book.js";

export const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

export class Screen {
  private readonly title = document.title;
  private stack: Stack | undefined;

  get hasCharts(): boolean {
    return this.stack?.root.isConnected === true;
  }

  /** Takes away the charts and, unless it is the `sameRecording`, its name and controls. */
  showOpening(sameRecording: boolean): void {
    this.stack?.close();
    if (!sameRecording) {
      byId("name").textContent = document.title = this.title;
      byId("facts").textContent = "";
      byId("recording-controls").hidden = true;
    }
    byId("progress").removeAttribute("value");
    this.showOnly(["busy"], "Opening…");
  }

  showOpened({ name, format, duration, channels }: Opened, chosen: number | undefined, notes: string[]): void {
    const scored = channels.find(({ index }) => index === chosen);
    document.title = `${name} · ${this.title}`;
    byId("name").textContent = name;
    const facts = [format, span(duration), scored && `${scored.name} at ${figure(scored.sampleRate)} Hz`, ...notes];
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

  showCharts(makeStack: () => Stack, warnings: readonly Pick<Warning, "channel" | "message">[]): void {
    const items = firstOf(warningLines(warnings)).map((text) => element("li", {}, inViewerWords(text)));
    byId("warnings").replaceChildren(...items);
    this.showOnly(items.length > 0 ? ["warnings"] : []);
    this.stack?.close();
    this.stack = makeStack();
    this.stack.showAfter(byId("warnings"));
    if (document.activeElement !== byId("channel"))
      this.stack.surface.focus({ preventScroll: true, focusVisible: false });
    byId<HTMLButtonElement>("download").disabled = false;
  }

  showMarks({ marks, hasUnsaved }: MarkBook): void {
    const save = byId<HTMLButtonElement>("save-marks");
    save.disabled = marks.length === 0 && !hasUnsaved;
    save.classList.toggle("primary", hasUnsaved);
    save.title = `${counted(marks.length, "mark")}${hasUnsaved ? ", not yet saved" : ""}`;
  }

  showWelcome(status = ""): void {
    this.showOnly(["welcome"], status);
  }

  /** Leaves whatever else is shown. */
  showError(message: string): void {
    byId("problem").textContent = inViewerWords(message);
    byId("error").hidden = false;
    byId("error").scrollIntoView({ block: "nearest" });
  }

  private showOnly(ids: string[], status = ""): void {
    for (const id of ["welcome", "busy", "error", "warnings"]) byId(id).hidden = !ids.includes(id);
    byId("status").textContent = status;
    byId<HTMLButtonElement>("download").disabled = true;
  }
}
