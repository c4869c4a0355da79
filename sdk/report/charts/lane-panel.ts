// Events, rejected stretches and the file's own markers, a lane for each kind.
import uPlot from "uplot";
import { counted, figure, MISSING, shortened, span } from "../text.js";
import type { Lane, Timeline } from "../timeline.js";
import { element } from "./dom.js";
import { framePanel, GUTTER, type Panel, paint, reading, TIME_AXIS_HEIGHT, timeAxis, timeScale } from "./panel.js";
import { coverage, valueAt } from "./reduce.js";
import { axis, type Colour, colour } from "./theme.js";
import type { View } from "./view.js";

const LANE_HEIGHT = 16;
const LONGEST_NAME = 12;
/** A marker without a length is found within this share of the view. */
const REACH = 0.004;

/** The opacity of a pixel that an event only touches. */
const FAINTEST = 0.2;

const COLOURS = new Map<string, Colour>([
  ["suppression", "pink"],
  ["monophasic", "sky"],
  ["spike", "orange"],
]);

type Stretch = Lane["stretches"][number];

interface DrawnLane {
  name: string;
  colour: Colour;
  stretches: readonly Stretch[];
}

const nameOf = (kind: string): string => kind.replace(/[_-]/g, " ");

function drawnLanes({ lanes, annotations }: Timeline): DrawnLane[] {
  const drawn = lanes.map(({ kind, rejected, stretches }): DrawnLane => {
    return { name: nameOf(kind), colour: rejected ? "muted" : (COLOURS.get(kind) ?? "green"), stretches };
  });
  return annotations.length > 0 ? [...drawn, { name: "markers", colour: "blue", stretches: annotations }] : drawn;
}

/** The times that the keyboard jumps between. */
export function onsetsOf(timeline: Timeline): number[] {
  return drawnLanes(timeline)
    .flatMap(({ stretches }) => stretches.map(({ onset }) => onset))
    .sort((a, b) => a - b);
}

export function lanePanel(timeline: Timeline, view: View): Panel {
  const found = drawnLanes(timeline);
  const lanes: DrawnLane[] = found.length > 0 ? found : [{ name: "none", colour: "muted", stretches: [] }];
  const markers = timeline.annotations.toSorted((a, b) => a.onset - b.onset);
  const quality = timeline.series.find(({ name }) => name === "quality");
  const qualityReading = reading("", "Signal quality", quality?.description);
  const here = element("p", { className: "here" });
  const totals = timeline.lanes.map(
    ({ kind, count, seconds }) => `${nameOf(kind)}: ${counted(count, "event")}, ${span(seconds)}`,
  );

  function drawLanes(plot: uPlot, context: CanvasRenderingContext2D): void {
    const { left, width } = plot.bbox;
    const height = plot.bbox.height / lanes.length;
    for (const [place, lane] of lanes.entries()) {
      const top = Math.round(plot.bbox.top + (place + 0.15) * height);
      context.globalAlpha = 1;
      context.fillStyle = colour("band");
      context.fillRect(left, top, width, 0.7 * height);
      context.fillStyle = colour(lane.colour);
      const draw = lane.stretches === timeline.annotations ? drawMarkers : drawStretches;
      draw(plot, top, 0.7 * height, lane);
    }
  }

  function drawStretches({ ctx, bbox }: uPlot, top: number, height: number, { stretches }: DrawnLane): void {
    for (const [pixel, share] of coverage(stretches, view, Math.floor(bbox.width / uPlot.pxRatio)).entries()) {
      if (share === 0) continue;
      ctx.globalAlpha = FAINTEST + (1 - FAINTEST) * Math.min(1, share);
      ctx.fillRect(bbox.left + pixel * uPlot.pxRatio, top, uPlot.pxRatio, height);
    }
  }

  /** A tick for each marker, and its text where there is room before the next. */
  function drawMarkers(plot: uPlot, top: number, height: number): void {
    const { ctx, bbox } = plot;
    const x = (time: number): number => Math.round(plot.valToPos(time, "x", true));
    const shown = markers.filter(
      ({ onset, duration }) => onset + duration >= view.from && onset <= Math.min(view.to, view.now),
    );
    const margin = 4 * uPlot.pxRatio;
    Object.assign(ctx, {
      font: `${10 * uPlot.pxRatio}px system-ui, sans-serif`,
      textAlign: "left",
      textBaseline: "middle",
    });
    for (const [place, { onset, text }] of shown.entries()) {
      const next = place + 1 < shown.length ? x(shown[place + 1].onset) : bbox.left + bbox.width;
      if (next > x(onset) || place + 1 === shown.length)
        ctx.fillRect(x(onset) - uPlot.pxRatio, top, 2 * uPlot.pxRatio, height);
      const left = Math.max(x(onset), bbox.left) + margin;
      const fitting =
        next - left > 4 * margin ? Math.floor((text.length * (next - left - margin)) / ctx.measureText(text).width) : 0;
      if (fitting > 0) ctx.fillText(shortened(text, fitting), left, top + height / 2 + uPlot.pxRatio);
    }
  }

  const { root, plot } = framePanel({
    title: "Events; rejected in grey",
    height: Math.max(lanes.length, 3) * LANE_HEIGHT + TIME_AXIS_HEIGHT + 7,
    readings: quality ? [qualityReading.root, here] : [here],
    options: {
      scales: { x: timeScale(view), y: { range: () => [-lanes.length, 0] } },
      axes: [
        timeAxis(),
        axis({
          size: GUTTER,
          space: 1,
          grid: { show: false },
          splits: lanes.map((_, place) => -place - 0.5),
          values: lanes.map(({ name }) => shortened(name, LONGEST_NAME)),
        }),
      ],
      hooks: { draw: [(plot) => paint(plot, (context) => drawLanes(plot, context))] },
    },
  });
  root.title = totals.join("\n");

  function atCursor(): string[] {
    const covers = ({ onset, duration }: Stretch, reach = 0): boolean =>
      onset - reach <= view.cursor && view.cursor <= onset + duration + reach;
    const lanesHere = timeline.lanes.filter(({ stretches }) => stretches.some((stretch) => covers(stretch)));
    return [
      ...lanesHere.map(({ kind, rejected }) => (rejected ? `rejected: ${nameOf(kind)}` : nameOf(kind))),
      ...timeline.annotations.filter((marker) => covers(marker, REACH * view.length)).map(({ text }) => `“${text}”`),
    ];
  }

  return {
    root,
    plot,
    draw: () => plot.setData([[], []]),
    read() {
      qualityReading.set(figure(quality && valueAt(quality.values, timeline, view.cursor), 0));
      here.textContent = atCursor().slice(0, 4).join(", ") || MISSING;
    },
  };
}
