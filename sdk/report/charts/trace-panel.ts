// Measures and trends as lines.
import uPlot from "uplot";
import { figure, tick } from "../text.js";
import type { Timeline } from "../timeline.js";
import type { Trace, TraceGroup } from "./layout.js";
import { framePanel, GUTTER, type Panel, paint, reading, timeAxis, timeScale } from "./panel.js";
import { groupsIn, reduce, timesOf, valueAt } from "./reduce.js";
import { axis, colour, swatch } from "./theme.js";
import type { View } from "./view.js";

const SPREAD_OPACITY = 0.16;
/** A mean over two pixels is calm enough to follow, and the spread behind it hides nothing. */
const PIXELS_PER_GROUP = 2;

/** Taken from the whole recording, so that the scale holds still while the view moves. */
function rangeOf({ traces, lowestCut = 0 }: TraceGroup, cutoffs: number[]): uPlot.Range.MinMax {
  const ends = traces.flatMap(({ series }) => {
    const sorted = series.values.filter(Number.isFinite).sort();
    return sorted.length > 0 ? [sorted[Math.floor(lowestCut * sorted.length)], sorted[sorted.length - 1]] : [];
  });
  const all = [...ends, ...cutoffs];
  return all.length > 0 ? uPlot.rangeNum(Math.min(...all), Math.max(...all), 0.05, true) : [0, 1];
}

export function tracePanel(group: TraceGroup, timeline: Timeline, view: View): Panel {
  const { title, height, traces, ticks, shaded } = group;
  const cutoffOf = ({ series }: Trace): number | undefined =>
    Object.hasOwn(timeline.cutoffs, series.name) ? timeline.cutoffs[series.name] : undefined;
  const range =
    group.range ??
    rangeOf(
      group,
      traces.flatMap((trace) => cutoffOf(trace) ?? []),
    );
  // The first trace is drawn last, on top.
  const layers = traces.toReversed();
  let spreads: ReturnType<typeof reduce>[] = [];

  const readings = traces.map((trace) => {
    const cutoff = cutoffOf(trace);
    const label = cutoff === undefined ? trace.label : `${trace.label}, cutoff ${figure(cutoff, 2)}`;
    const made = reading(swatch(trace.colour), label, `${trace.series.name}: ${trace.series.description}`);
    made.root.classList.toggle("chief", trace.chief === true);
    return made;
  });

  function drawBehind(plot: uPlot, context: CanvasRenderingContext2D): void {
    const y = (value: number): number => plot.valToPos(value, "y", true);
    context.fillStyle = colour("band");
    if (shaded) context.fillRect(plot.bbox.left, y(shaded[1]), plot.bbox.width, y(shaded[0]) - y(shaded[1]));
    const width = PIXELS_PER_GROUP * uPlot.pxRatio;
    const xs = Array.from(plot.data[0], (time) => plot.valToPos(time, "x", true) - width / 2);
    context.globalAlpha = SPREAD_OPACITY;
    for (const [layer, [, highs, lows]] of spreads.entries()) {
      context.fillStyle = colour(layers[layer].colour);
      context.beginPath();
      for (const [i, high] of highs.entries()) {
        if (high !== null && high !== lows[i]) context.rect(xs[i], y(high), width, y(lows[i] ?? high) - y(high));
      }
      context.fill();
    }
  }

  function drawCutoffs(plot: uPlot, context: CanvasRenderingContext2D): void {
    context.lineWidth = uPlot.pxRatio;
    context.setLineDash([6 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
    for (const trace of traces) {
      const cutoff = cutoffOf(trace);
      if (cutoff === undefined) continue;
      const y = Math.round(plot.valToPos(cutoff, "y", true)) + 0.5;
      context.strokeStyle = colour(trace.colour);
      context.stroke(new Path2D(`M${plot.bbox.left} ${y}h${plot.bbox.width}`));
    }
  }

  const line = (trace: Trace): uPlot.Series => ({
    stroke: () => colour(trace.colour),
    width: trace.chief ? 2 : 1.2,
    points: { show: false },
  });
  const valueAxis = axis({ size: GUTTER, space: 22, values: (_, values) => values.map(tick) });
  const { root, plot } = framePanel({
    title,
    height,
    readings: readings.map((made) => made.root),
    options: {
      scales: { x: timeScale(view), y: { range: () => range } },
      axes: [timeAxis(group.showsTime === true), ticks ? { ...valueAxis, splits: ticks, space: 10 } : valueAxis],
      series: [{}, ...layers.map(line)],
      hooks: {
        drawAxes: [(plot) => paint(plot, (context) => drawBehind(plot, context))],
        draw: [(plot) => paint(plot, (context) => drawCutoffs(plot, context))],
      },
    },
  });

  return {
    root,
    plot,
    draw() {
      const pixels = (plot.width - GUTTER) / PIXELS_PER_GROUP;
      const groups = groupsIn(view, timeline.interval, traces[0].series.values.length, pixels);
      spreads = layers.map(({ series }) => reduce(series.values, groups));
      plot.setData([timesOf(groups, timeline), ...spreads.map(([means]) => means)]);
    },
    read() {
      for (const [place, trace] of traces.entries()) {
        const value = valueAt(trace.series.values, timeline, view.cursor);
        readings[place].set(figure(value, trace.decimals));
      }
    },
  };
}
