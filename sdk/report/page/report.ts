// The script of a report: it draws the charts whose data the page holds.
import { choice, element } from "../charts/dom.js";
import type { EegSource } from "../charts/eeg-panel.js";
import { plotFigure } from "../charts/plot-figure.js";
import { Stack } from "../charts/stack.js";
import { unpack } from "../payload.js";
import type { ChannelCharts } from "../recording-report.js";
import { EXCERPT_SECONDS, type Excerpt } from "../timeline.js";
import "./page.css";

function nearestOf(excerpts: Excerpt[]): EegSource {
  const endOf = ({ start }: Excerpt): number => start + EXCERPT_SECONDS;
  return {
    title: "EEG, nearest excerpt",
    async read(time) {
      const away = (excerpt: Excerpt): number => Math.abs(endOf(excerpt) - EXCERPT_SECONDS / 2 - time);
      const excerpt = excerpts.reduce((best, other) => (away(other) < away(best) ? other : best));
      return { excerpt, end: endOf(excerpt) };
    },
  };
}

/** Shows one channel at a time, and unpacks no other. */
function showChannels(sections: HTMLElement[]): void {
  let stack: Stack | undefined;
  function show(place: number): void {
    for (const [other, section] of sections.entries()) section.hidden = other !== place;
    const data = sections[place].querySelector("[data-chart=timeline]") as HTMLElement;
    const { timeline, excerpts } = unpack<ChannelCharts>(data.textContent);
    const before = stack?.view;
    stack?.close();
    stack = new Stack(timeline, excerpts.length > 0 ? nearestOf(excerpts) : undefined);
    data.after(stack.root);
    if (before) stack.view.follow(before);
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
