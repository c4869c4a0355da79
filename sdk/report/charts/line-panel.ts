// Measures and trends as lines.
import uPlot from "uplot";
import { figure, tick } from "../text.js";
import { type Timeline, valueAt } from "../timeline.js";
import { whyWithheld } from "../withheld.js";
import { element } from "./dom.js";
import type { Line, LineGroup } from "./layout.js";
import { framePanel, type Panel, reading, setText } from "./panel.js";
import { groupsIn, reduce, timesOf } from "./reduce.js";
import { colour, swatch } from "./theme.js";
import type { View } from "./view.js";

const SPREAD_OPACITY = 0.16;
/** A mean over two pixels is calm enough to follow, and the spread behind it hides nothing. */
const PIXELS_PER_GROUP = 2;

/** Taken from the whole recording, so that the scale holds still while the view moves. */
function rangeOf({ lines, lowestCut = 0 }: LineGroup, cutoffs: number[]): uPlot.Range.MinMax {
  const ends = lines.flatMap(({ series }) => {
    const sorted = series.values.filter(Number.isFinite).sort();
    return sorted.length > 0 ? [sorted[Math.floor(lowestCut * sorted.length)], sorted[sorted.length - 1]] : [];
  });
  const all = [...ends, ...cutoffs];
  return all.length > 0 ? uPlot.rangeNum(Math.min(...all), Math.max(...all), 0.05, true) : [0, 1];
}

export function linePanel(group: LineGroup, timeline: Timeline, view: View): Panel {
  const { title, look, lines, ticks, band } = group;
  const cutoffOf = ({ series }: Line): number | undefined =>
    Object.hasOwn(timeline.cutoffs, series.name) ? timeline.cutoffs[series.name] : undefined;
  const range =
    group.range ??
    rangeOf(
      group,
      lines.flatMap((line) => cutoffOf(line) ?? []),
    );
  // The first line is drawn last, on top.
  const layers = lines.toReversed();
  let spreads: ReturnType<typeof reduce>[] = [];

  function labelOf(line: Line): string {
    const cutoff = cutoffOf(line);
    return cutoff === undefined ? line.label : `${line.label}, cutoff ${figure(cutoff, 2)}`;
  }

  const why = element("p", { className: "why" });
  const readings = lines.map((line) => {
    const made = reading(swatch(line.colour), labelOf(line), `${line.series.name}: ${line.series.description}`);
    made.root.classList.toggle("chief", line.chief === true);
    return made;
  });

  function drawBehind(plot: uPlot, context: CanvasRenderingContext2D): void {
    const y = (value: number): number => plot.valToPos(value, "y", true);
    context.fillStyle = colour("band");
    if (band) context.fillRect(plot.bbox.left, y(band[1]), plot.bbox.width, y(band[0]) - y(band[1]));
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
    for (const line of lines) {
      const cutoff = cutoffOf(line);
      if (cutoff === undefined) continue;
      const y = Math.round(plot.valToPos(cutoff, "y", true)) + 0.5;
      context.strokeStyle = colour(line.colour);
      context.stroke(new Path2D(`M${plot.bbox.left} ${y}h${plot.bbox.width}`));
    }
  }

  const seriesOf = (line: Line): uPlot.Series => ({
    stroke: () => colour(line.colour),
    width: line.chief ? 2 : 1.2,
    points: { show: false },
  });
  const frame = framePanel({
    title,
    look,
    view,
    showsTime: group.showsTime === true,
    readings: [...readings.map((made) => made.root), why],
    valueRange: () => range,
    valueAxis: { space: ticks ? 1 : 20, ...(ticks && { splits: ticks }), values: (_, values) => values.map(tick) },
    series: layers.map(seriesOf),
    behind: drawBehind,
    before: drawCutoffs,
  });
  frame.root.style.setProperty("--lines", String(lines.length));

  return {
    ...frame,
    legend: () => lines.map((line) => ({ label: labelOf(line), colours: [colour(line.colour)] })),
    draw() {
      const pixels = frame.plot.width / PIXELS_PER_GROUP;
      const groups = groupsIn(view, timeline, lines[0].series.values.length, pixels);
      spreads = layers.map(({ series }) => reduce(series.values, groups));
      frame.plot.setData([timesOf(groups, timeline), ...spreads.map(([means]) => means)]);
    },
    read() {
      for (const [place, line] of lines.entries()) {
        readings[place].set(figure(valueAt(line.series.values, timeline, view.cursor), line.decimals));
      }
      const [reason] = lines.flatMap(({ series }) => whyWithheld(series, timeline, view.cursor) ?? []);
      setText(why, reason ? `No value: ${reason}` : "");
    },
  };
}
