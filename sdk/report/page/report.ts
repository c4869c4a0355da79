// The script of a report: it draws the charts whose data the page holds.
import { choice, element } from "../charts/dom.js";
import type { EegSource } from "../charts/eeg-panel.js";
import { plotFigure } from "../charts/plot-figure.js";
import { Stack } from "../charts/stack.js";
import { View } from "../charts/view.js";
import { unpack } from "../payload.js";
import type { ChannelCharts } from "../recording-report.js";
import { span } from "../text.js";
import { EXCERPT_SECONDS, type Strip } from "../timeline.js";
import "./page.css";

function nearestOf(excerpts: Strip[], view: View): EegSource {
  const away = ({ start }: Strip): number => Math.abs(start + EXCERPT_SECONDS / 2 - view.cursor) - EXCERPT_SECONDS / 2;
  return {
    title: "EEG excerpt",
    controls: [],
    wanted: () => String(view.cursor),
    async read() {
      const strip = excerpts.reduce((best, other) => (away(other) < away(best) ? other : best));
      const caution = away(strip) > 0 ? `Not at the cursor: the nearest excerpt is ${span(away(strip))} away.` : "";
      return { start: strip.start, end: strip.start + EXCERPT_SECONDS, strips: [strip], note: "Unfiltered", caution };
    },
  };
}

/** Shows one channel at a time, and unpacks no other. */
function showChannels(sections: HTMLElement[]): void {
  const name = document.querySelector("h1")?.textContent ?? "";
  let stack: Stack | undefined;
  let view: View | undefined;
  function show(place: number): void {
    for (const [other, section] of sections.entries()) section.hidden = other !== place;
    const data = sections[place].querySelector("[data-chart=timeline]") as HTMLElement;
    const { timeline, excerpts } = unpack<ChannelCharts>(data.textContent);
    if (!view?.isOf(timeline)) view = new View(timeline);
    stack?.close();
    stack = new Stack({ name, timeline, view, eeg: excerpts.length > 0 ? nearestOf(excerpts, view) : undefined });
    stack.showAfter(data);
  }
  const options = sections.map(({ dataset }, place) => [place, dataset.channel ?? ""] as const);
  const list = choice("Channel", options, (place) => show(Number(place)));
  if (sections.length > 1) document.querySelector("header")?.append(element("label", {}, "Channel ", list));
  // An index links to a channel by its place.
  list.value = location.hash.slice(1);
  list.value ||= "0";
  show(Number(list.value));
}

const channels = [...document.querySelectorAll<HTMLElement>("[data-channel]")];
if (channels.length > 0) showChannels(channels);

// An analysis of a thousand recordings has thousands of plots, so each waits until its section is opened.
for (const data of document.querySelectorAll("[data-chart=plot]")) {
  const draw = (): void => data.replaceWith(plotFigure(unpack(data.textContent)));
  const closed = data.closest("details:not([open])");
  if (closed) closed.addEventListener("toggle", draw, { once: true });
  else draw();
}
