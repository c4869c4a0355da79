// Draws a plot. uPlot gives the axes; the marks are drawn here, since loops and curves need not rise in x.
import uPlot from "uplot";
import type { Mark, Plot, PlotAxis } from "../plot.js";
import { figure } from "../text.js";
import { element } from "./dom.js";
import { fitWidth, paint } from "./panel.js";
import { axis, type Colour, colour, onAppearanceChange, PALETTE, swatch } from "./theme.js";

const HEIGHT = 300;
/** More dots than this are drawn smaller and fainter, so that their density shows. */
const FEW_DOTS = 200;
const BOX_HALF_WIDTH = 0.22;
const LINE_WIDTHS = { line: 2, thin: 1, dashed: 1.2, dots: 0, rings: 2, box: 1.5 };

const colourOf = (mark: Mark): Colour => (mark.colour === "grey" ? "muted" : PALETTE[mark.colour % PALETTE.length]);

function rangeOf({ range, categories }: PlotAxis, values: Float32Array[]): uPlot.Range.MinMax {
  if (categories) return [-0.5, categories.length - 0.5];
  const all = Float32Array.from(values.flatMap((some) => [...some].filter(Number.isFinite))).sort();
  return range ?? (all.length > 0 ? uPlot.rangeNum(all[0], all[all.length - 1], 0.04, true) : [0, 1]);
}

function axisOf({ label, categories }: PlotAxis, size: number, space: number): uPlot.Axis {
  const common = { label, labelSize: 18, size, space };
  if (categories) return axis({ ...common, space: 1, splits: [...categories.keys()], values: categories });
  return axis({ ...common, values: (_, values) => values.map((value) => figure(value)) });
}

function pathOf(plot: uPlot, { style, x, y }: Mark): Path2D {
  const across = (value: number): number => plot.valToPos(value, "x", true);
  const xs = Array.from(x, across);
  const ys = Array.from(y, (value) => plot.valToPos(value, "y", true));
  if (style === "box") {
    const [left, right] = [across(x[0] - BOX_HALF_WIDTH), across(x[0] + BOX_HALF_WIDTH)];
    return new Path2D(`M${left} ${ys[0]}H${right}V${ys[2]}H${left}ZM${left} ${ys[1]}H${right}`);
  }
  const path = new Path2D();
  const radius = (style === "rings" ? 4.5 : x.length > FEW_DOTS ? 1.8 : 2.4) * uPlot.pxRatio;
  for (let i = 0; i < xs.length; i++) {
    if (!Number.isFinite(xs[i] + ys[i])) continue;
    if (style === "dots" || style === "rings") {
      path.moveTo(xs[i] + radius, ys[i]);
      path.arc(xs[i], ys[i], radius, 0, 2 * Math.PI);
    } else if (Number.isFinite(xs[i - 1] + ys[i - 1])) path.lineTo(xs[i], ys[i]);
    else path.moveTo(xs[i], ys[i]);
  }
  return path;
}

function drawMark(plot: uPlot, context: CanvasRenderingContext2D, mark: Mark): void {
  const path = pathOf(plot, mark);
  context.strokeStyle = context.fillStyle = colour(colourOf(mark));
  context.globalAlpha = mark.style !== "dots" ? 0.2 : mark.x.length > FEW_DOTS ? 0.45 : 0.7;
  if (mark.style === "dots" || mark.style === "box") context.fill(path);
  if (mark.style === "dots") return;
  context.globalAlpha = 1;
  context.lineJoin = "round";
  context.lineWidth = LINE_WIDTHS[mark.style] * uPlot.pxRatio;
  context.setLineDash(mark.style === "dashed" ? [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] : []);
  context.stroke(path);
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
