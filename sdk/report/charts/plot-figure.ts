// Draws a plot. uPlot gives the axes; the marks are drawn here, since loops and curves need not rise in x.
import uPlot from "uplot";
import type { Mark, Plot, PlotAxis } from "../plot.js";
import { shortened, tick } from "../text.js";
import { element } from "./dom.js";
import { fitWidth, paint } from "./panel.js";
import { axis, type Colour, colour, onAppearanceChange, PALETTE, swatch } from "./theme.js";

const HEIGHT = 290;
/** More dots than this are drawn smaller and fainter, so that their density shows. */
const FEW_DOTS = 200;
const LONGEST_CATEGORY = 20;
const CHARACTER_WIDTH = 6.2;
const WHOLE_STEPS = [1, 10, 100, 1000, 10_000].flatMap((power) => [power, 2 * power, 5 * power]);
const BOX_HALF_WIDTH = 0.22;
const LINE_WIDTHS = { line: 2, thin: 1, dashed: 1.2, rings: 2, box: 1.5 };

const colourOf = (mark: Mark): Colour => (mark.colour === "grey" ? "muted" : PALETTE[mark.colour % PALETTE.length]);

function rangeOf({ range, categories }: PlotAxis, values: Float32Array[]): uPlot.Range.MinMax {
  if (categories) return [-0.5, categories.length - 0.5];
  const all = Float32Array.from(values.flatMap((some) => [...some].filter(Number.isFinite))).sort();
  return range ?? (all.length > 0 ? uPlot.rangeNum(all[0], all[all.length - 1], 0.04, true) : [0, 1]);
}

function axisOf({ label, categories, whole }: PlotAxis, size: number, space: number): uPlot.Axis {
  const common = { label, labelSize: 18, size, space, ...(whole && { incrs: WHOLE_STEPS }) };
  if (!categories) return axis({ ...common, values: (_, values) => values.map(tick) });
  const values = categories.map((name) => shortened(name, LONGEST_CATEGORY));
  const longest = values.reduce((most, { length }) => Math.max(most, length), 0);
  return axis({ ...common, size: 12 + CHARACTER_WIDTH * longest, space: 1, splits: [...values.keys()], values });
}

/** Dots are painted one by one, so that they darken where they crowd. */
function pathsOf(plot: uPlot, { style, x, y }: Mark): Path2D[] {
  const up = (value: number): number => plot.valToPos(value, "y", true);
  const [xs, ys] = [Array.from(x, (value) => plot.valToPos(value, "x", true)), Array.from(y, up)];
  if (style === "box") {
    const [bottom, top] = [up(y[0] - BOX_HALF_WIDTH), up(y[0] + BOX_HALF_WIDTH)];
    return [new Path2D(`M${xs[0]} ${bottom}V${top}H${xs[2]}V${bottom}ZM${xs[1]} ${bottom}V${top}`)];
  }
  const isPresent = (point: number): boolean => Number.isFinite(xs[point] + ys[point]);
  const points = [...xs.keys()].filter(isPresent);
  if (style !== "dots" && style !== "rings") {
    return [new Path2D(points.map((i) => `${isPresent(i - 1) ? "L" : "M"}${xs[i]} ${ys[i]}`).join(""))];
  }
  const radius = (style === "rings" ? 4.5 : x.length > FEW_DOTS ? 1.8 : 2.4) * uPlot.pxRatio;
  return points.map((i) => {
    const circle = new Path2D();
    circle.arc(xs[i], ys[i], radius, 0, 2 * Math.PI);
    return circle;
  });
}

function drawMark(plot: uPlot, context: CanvasRenderingContext2D, mark: Mark): void {
  const { style } = mark;
  const paths = pathsOf(plot, mark);
  context.strokeStyle = context.fillStyle = colour(colourOf(mark));
  context.globalAlpha = style === "box" ? 0.2 : mark.x.length > FEW_DOTS ? 0.4 : 0.7;
  if (style === "dots" || style === "box") for (const path of paths) context.fill(path);
  if (style === "dots") return;
  context.globalAlpha = 1;
  context.lineJoin = "round";
  context.lineWidth = LINE_WIDTHS[style] * uPlot.pxRatio;
  context.setLineDash(style === "dashed" ? [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] : []);
  for (const path of paths) context.stroke(path);
}

export function plotFigure({ title, caption = "", x, y, marks }: Plot): HTMLElement {
  const box = element("div", { className: "plot", role: "img", ariaLabel: `${title}: ${y.label} against ${x.label}` });
  const keys = marks.flatMap((mark) =>
    mark.label ? element("li", {}, swatch(colourOf(mark), mark.style), mark.label) : [],
  );
  const [xRange, yRange] = [
    rangeOf(
      x,
      marks.map((mark) => mark.x),
    ),
    rangeOf(
      y,
      marks.map((mark) => mark.y),
    ),
  ];
  const drawMarks = (plot: uPlot): void => {
    for (const mark of marks) paint(plot, (context) => drawMark(plot, context, mark));
  };
  const options: uPlot.Options = {
    width: 400,
    height: HEIGHT,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    series: [{}, {}],
    scales: { x: { time: false, range: () => xRange }, y: { range: () => yRange } },
    axes: [axisOf(x, 24, 50), axisOf(y, 42, 34)],
    hooks: { draw: [drawMarks] },
  };
  const plot = new uPlot(options, [[], []], box);
  onAppearanceChange(box, () => {
    fitWidth(plot);
    plot.setData([[], []]);
  });
  const legend = element("ul", { className: "legend" }, ...keys);
  return element("figure", {}, element("h3", {}, title), box, legend, element("figcaption", {}, caption));
}
