// The charts of a scored channel, with all that the viewer adds to a report's.
import { Stack } from "../../report/charts/stack.js";
import type { Track } from "../../report/charts/tracks.js";
import type { View } from "../../report/charts/view.js";
import type { Overlay } from "../overlay.js";
import { type EegChoices, ViewerEeg } from "./eeg-source.js";
import type { MarkBook } from "./mark-book.js";
import { Replay } from "./replay.js";
import { Review } from "./review.js";
import type { Scored, ViewerWorker } from "./session.js";

export interface ChartsContents {
  worker: ViewerWorker;
  scored: Scored;
  overlays: readonly Overlay[];
  view: View;
  choices: EegChoices;
  book: MarkBook;
}

function trackOf({ name, markers, hasDoses }: Overlay): Track[] {
  return markers.length > 0 ? [{ name, lane: name, colour: hasDoses ? "green" : "blue", items: markers }] : [];
}

export function viewerCharts({ worker, scored, overlays, view, choices, book }: ChartsContents): Stack {
  const { opened, index, timeline } = scored;
  const replay = new Replay(view);
  const review = new Review(book, timeline.channel, view);
  const eeg = new ViewerEeg(worker, opened, index, view, choices);
  eeg.onSelect = (start, end) => review.markStretch(start, end);
  const stack = new Stack({
    name: opened.name,
    timeline: { ...timeline, series: [...timeline.series, ...overlays.flatMap(({ series }) => series)] },
    view,
    eeg,
    readSpectra: (start, end) => worker.run("spectra", { start, end }),
    tracks: [...overlays.flatMap(trackOf), review.track],
    shortcuts: [...review.shortcuts, replay.shortcut],
    eventControls: review.controls,
    chartControls: replay.controls,
  });
  eeg.signal = stack.signal;
  review.attach(stack);
  stack.signal.addEventListener("abort", () => replay.end());
  return stack;
}
