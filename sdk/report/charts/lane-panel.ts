// Events, artefacts and markers, a lane for each.
import uPlot from "uplot";
import { figure, shortened } from "../text.js";
import { isArtefact, type Timeline, valueAt } from "../timeline.js";
import { whyUnjudged } from "../withheld.js";
import { element } from "./dom.js";
import { drawLabel, drawMarkers, LABEL_HEIGHT } from "./labels.js";
import { framePanel, type Panel, reading, setText } from "./panel.js";
import { coverage } from "./reduce.js";
import { colour, isNarrow } from "./theme.js";
import { covers, type Marker, type Track } from "./tracks.js";
import type { View } from "./view.js";

/** In characters, which is what the gutter holds. */
const LONGEST_NAME = 12;
/** In CSS pixels: how near a click or the cursor must come to what has no width of its own. */
const REACH = 5;
/** The opacity of a pixel that an event only touches. */
const FAINTEST = 0.25;

export interface LanePanel extends Panel {
  /** The event that a click at this time and height is on, or near. */
  eventAt(time: number, clientY: number): { track: Track; item: Marker } | undefined;
}

const distance = ({ onset, duration }: Marker, time: number): number =>
  Math.max(0, onset - time, time - onset - duration);

export function lanePanel(tracks: readonly Track[], timeline: Timeline, view: View): LanePanel {
  const lanes = tracks.length > 0 ? [...new Set(tracks.map(({ lane }) => lane))] : ["none"];
  const quality = timeline.series.find(({ name }) => name === "quality");
  const qualityReading = reading("", "Signal quality", quality?.description);
  const here = element("p", { className: "here" });
  const why = element("p", { className: "why" });
  const reach = (): number => (REACH * uPlot.pxRatio * view.length) / frame.plot.bbox.width;

  function drawLanes(plot: uPlot, context: CanvasRenderingContext2D): void {
    const { left, width } = plot.bbox;
    const height = LABEL_HEIGHT * uPlot.pxRatio;
    const pitch = plot.bbox.height / lanes.length;
    for (const [place, lane] of lanes.entries()) {
      // Where there is no gutter to hold a lane's name, it stands above the lane.
      const top = Math.round(plot.bbox.top + place * pitch + (pitch - height) / (isNarrow() ? 1 : 2));
      if (isNarrow()) drawLabel(context, lane, "muted", { left, top: top - height, room: width });
      context.globalAlpha = 1;
      context.fillStyle = colour("band");
      context.fillRect(left, top, width, height);
      for (const track of tracks.filter((each) => each.lane === lane)) {
        if (track.kind === undefined) drawMarkers(plot, track.items, track.colour, top, view.now);
        else drawEvents(plot, track, top, height);
      }
    }
  }

  function drawEvents({ ctx, bbox }: uPlot, track: Track, top: number, height: number): void {
    ctx.fillStyle = colour(track.colour);
    for (const [pixel, share] of coverage(track.items, view, Math.floor(bbox.width / uPlot.pxRatio)).entries()) {
      if (share === 0) continue;
      ctx.globalAlpha = FAINTEST + (1 - FAINTEST) * Math.min(1, share);
      ctx.fillRect(bbox.left + pixel * uPlot.pxRatio, top, uPlot.pxRatio, height);
    }
  }

  const frame = framePanel({
    title: "Events",
    look: "lanes",
    view,
    showsTime: true,
    readings: [...(quality ? [qualityReading.root] : []), here, why],
    valueRange: () => [-lanes.length, 0],
    valueAxis: {
      space: 1,
      grid: { show: false },
      splits: lanes.map((_, place) => -place - 0.5),
      values: () => lanes.map((lane) => (isNarrow() ? "" : shortened(lane, LONGEST_NAME))),
    },
    before: drawLanes,
  });
  frame.root.style.setProperty("--lanes", String(lanes.length));

  function atCursor({ name, kind, items }: Track): string[] {
    if (kind === undefined) {
      const within = reach();
      return items
        .filter((item) => distance(item, view.cursor) <= (item.duration > 0 ? 0 : within))
        .map(({ text }) => `“${text}”`);
    }
    if (!items.some((item) => covers(item, view.cursor))) return [];
    return [isArtefact(kind) ? `set aside: ${name}` : name];
  }

  return {
    ...frame,
    legend: () => [],
    draw: () => frame.plot.setData([[], []]),
    read() {
      qualityReading.set(figure(quality && valueAt(quality.values, timeline, view.cursor), 0));
      setText(here, tracks.flatMap(atCursor).slice(0, 6).join(", "));
      setText(why, whyUnjudged(timeline, view.cursor));
    },
    eventAt(time, clientY) {
      const { top, height } = frame.plot.over.getBoundingClientRect();
      const lane = lanes[Math.floor(((clientY - top) / height) * lanes.length)];
      const within = reach();
      const near = tracks
        .filter((track) => track.lane === lane)
        .flatMap((track) =>
          track.items.filter((item) => distance(item, time) <= within).map((item) => ({ track, item })),
        );
      return near.sort((a, b) => distance(a.item, time) - distance(b.item, time))[0];
    },
  };
}
