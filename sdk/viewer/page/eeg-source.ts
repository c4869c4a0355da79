// The viewer's page of EEG: what the user chose to see of it, and fetching that from the worker.
import { button, choice, element } from "../../report/charts/dom.js";
import type { EegPage, EegSource } from "../../report/charts/eeg-panel.js";
import type { View } from "../../report/charts/view.js";
import type { Opened } from "../tasks.js";
import { askForm, checkbox } from "./dialog.js";
import type { ViewerWorker } from "./session.js";

/** In seconds. */
const PAGE_LENGTHS = [2, 5, 10, 20, 30, 60];
/** More than these, and the ECG, would push the charts off a laptop's screen. */
const MOST_UNASKED = 4;

/** It lasts as long as the recording is open, like the view. */
export interface EegChoices {
  conditioned: boolean;
  /** By index, once the user has chosen. The scored channel is always shown. */
  channels?: number[];
}

function usualChannels({ channels, asked }: Opened, scored: number): number[] {
  const ofKind = (wanted: string): number[] => channels.filter(({ kind }) => kind === wanted).map(({ index }) => index);
  const eeg =
    asked.length > 1
      ? asked
      : [...new Set([scored, ...(asked.length > 0 ? [] : ofKind("eeg"))])].slice(0, MOST_UNASKED);
  return [...eeg, ...ofKind("ecg").slice(0, 1)];
}

async function askChannels({ channels }: Opened, shown: number[]): Promise<number[] | undefined> {
  const boxes = channels.map(({ index, name }) => checkbox("shown", String(index), shown.includes(index), name));
  const list = element("fieldset", { className: "columns", ariaLabel: "Channels" }, ...boxes);
  const setAll = (checked: boolean) => () => {
    for (const box of list.querySelectorAll("input")) box.checked = checked;
  };
  const shortcuts = element("p", {}, button("All", "", setAll(true)), " ", button("None", "", setAll(false)));
  const hint = element(
    "p",
    { className: "note" },
    "The scored channel is always shown. File options adds derivations.",
  );
  const form = await askForm("Channels to show", [list, shortcuts, hint], "Show");
  return form?.getAll("shown").map(Number);
}

export class ViewerEeg implements EegSource {
  readonly title = "EEG";
  readonly controls: HTMLElement[];
  onSelect: EegSource["onSelect"];
  /** Ends the search for the other channels' events. */
  signal: AbortSignal | undefined;
  private readonly worker: ViewerWorker;
  private readonly view: View;
  private readonly choices: EegChoices;
  private readonly shown: () => number[];
  private isSearching = false;
  private channelsSearched = 0;

  constructor(worker: ViewerWorker, opened: Opened, scored: number, view: View, choices: EegChoices) {
    this.worker = worker;
    this.view = view;
    this.choices = choices;
    this.shown = () => [...new Set([scored, ...(choices.channels ?? usualChannels(opened, scored))])];
    const lengths = PAGE_LENGTHS.map((seconds) => [seconds, `${seconds} s`] as const);
    const length = choice("Page length", lengths, (seconds) => view.setPageLength(Number(seconds)));
    const signal = choice("Signal", Object.entries({ conditioned: "Conditioned", raw: "Raw" }), (value) => {
      choices.conditioned = value === "conditioned";
      view.changed();
    });
    length.value = String(view.pageLength);
    signal.value = choices.conditioned ? "conditioned" : "raw";
    const turn = (text: string, name: string, key: string, direction: number): HTMLElement =>
      Object.assign(
        button(text, `${name} (${key})`, () => view.shift(direction * view.pageLength)),
        { ariaLabel: name },
      );
    const channels = button("Channels…", "Choose the channels to show", async () => {
      choices.channels = (await askChannels(opened, this.shown())) ?? choices.channels;
      view.changed();
    });
    this.controls = [
      turn("‹", "Page back", "Page Up", -1),
      length,
      turn("›", "Page on", "Page Down", 1),
      ...(opened.channels.length > 1 ? [channels] : []),
      signal,
    ];
  }

  wanted(): string {
    const { pageStart, pageLength } = this.view;
    return [pageStart, pageLength, this.choices.conditioned, this.channelsSearched, this.shown()].join();
  }

  async read(): Promise<EegPage> {
    const { conditioned } = this.choices;
    const span = { start: this.view.pageStart, end: this.view.pageStart + this.view.pageLength };
    const channels = this.shown();
    const strips = await this.worker.run("page", { ...span, channels, conditioned });
    const waiting = channels.filter((_, place) => strips[place].isEeg && !strips[place].events);
    if (waiting.length > 0 && !this.isSearching) void this.findEvents(waiting[0]);
    const note = conditioned ? "Filtered as for scoring" : "Unfiltered";
    return { ...span, strips, note, caution: waiting.length > 0 ? "Not all channels are shaded yet." : "" };
  }

  /** The page is then read again, which asks for the next channel. After an error, none is asked for. */
  private async findEvents(channel: number): Promise<void> {
    this.isSearching = true;
    let isDone = false;
    while (!isDone && !this.signal?.aborted) isDone = await this.worker.run("findEvents", channel);
    this.isSearching = false;
    this.channelsSearched++;
    this.view.changed();
  }
}
