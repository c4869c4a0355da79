// One row of the stack: a plot on a time axis, with its title and readings beside it as on a monitor.
import uPlot from "uplot";
import { element } from "./dom.js";
import { axis, cssPixels } from "./theme.js";
import type { View } from "./view.js";

/** An entry of a saved image's legend. Several colours make a gradient. */
export interface LegendEntry {
  label: string;
  colours: string[];
}

export interface Panel {
  readonly title: string;
  readonly root: HTMLElement;
  readonly plot: uPlot;
  /** Whether its time axis has labels. */
  readonly showsTime: boolean;
  legend(): LegendEntry[];
  /** Draws what is in view. */
  draw(): void;
  /** Shows the values at the cursor. */
  read(): void;
}

export interface Frame {
  title: string;
  /** The style sheet sets the plot's height by this class. */
  look: string;
  view: View;
  showsTime: boolean;
  readings: HTMLElement[];
  valueAxis: uPlot.Axis;
  valueRange(): uPlot.Range.MinMax;
  /** By default, the view's. */
  timeRange?(): uPlot.Range.MinMax;
  series?: uPlot.Series[];
  /** These draw under and over the series. */
  behind?: Painter;
  before?: Painter;
}

export type Painter = (plot: uPlot, context: CanvasRenderingContext2D) => void;

/** In CSS pixels. */
export const TIME_AXIS_HEIGHT = 22;
const HALF_TIME_LABEL = 28;

const MINUTE_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60);
const DAY_STEPS = [1, 2, 7, 30, 365].map((days) => days * 86_400);
const TIME_STEPS = [1, 2, 5, 10, 15, 30, ...MINUTE_STEPS, ...DAY_STEPS];

/** Without `labelled`, only its grid lines. These fall on round times of the clock that is shown. */
function timeAxis(view: View, labelled: boolean): uPlot.Axis {
  const fits = (plot: uPlot, time: number): boolean =>
    time >= 0 && plot.valToPos(time, "x", true) / uPlot.pxRatio + HALF_TIME_LABEL <= plot.width + 1;
  return axis({
    size: labelled ? TIME_AXIS_HEIGHT : 8,
    gap: 7,
    space: 66,
    incrs: TIME_STEPS,
    splits(_plot, _axis, from, to, step) {
      const offset = view.clockOffset ?? 0;
      const first = Math.ceil((from + offset) / step) * step - offset;
      return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, tick) => first + tick * step);
    },
    values: (plot, times) => times.map((time) => (labelled && fits(plot, time) ? view.format(time) : "")),
  });
}

/** The plot's size follows its box at each `fitBox`. Its margins are the style sheet's, so that all panels align. */
export function framePanel(frame: Frame): Pick<Panel, "title" | "root" | "plot" | "showsTime"> {
  const { title, view, showsTime, series = [{}], timeRange = () => [view.from, view.to] } = frame;
  const box = element("div", { className: "plot" });
  const side = element("div", { className: "readings" }, element("h3", { title }, title), ...frame.readings);
  const root = element("section", { className: `panel ${frame.look}` }, box, side);
  const hook = (painter?: Painter) => (plot: uPlot) => paint(plot, (context) => painter?.(plot, context));
  const options: uPlot.Options = {
    width: 600,
    height: 100,
    padding: [7, () => cssPixels("margin"), 0, 0],
    legend: { show: false },
    cursor: { show: false },
    series: [{}, ...series],
    scales: { x: { time: false, range: timeRange }, y: { range: frame.valueRange } },
    axes: [timeAxis(view, showsTime), axis({ size: () => cssPixels("gutter"), ...frame.valueAxis })],
    hooks: { drawAxes: [hook(frame.behind)], draw: [hook(frame.before)] },
  };
  return { title, root, plot: new uPlot(options, undefined, box), showsTime };
}

/** Narrower than this, a box is hidden or not yet laid out. */
const LEAST_WIDTH = 100;

export function fitBox(plot: uPlot): void {
  const { clientWidth: width = 0, clientHeight: height = 0 } = plot.root.parentElement ?? {};
  if (width > LEAST_WIDTH && (width !== plot.width || height !== plot.height)) plot.setSize({ width, height });
}

/** Draws on a plot's canvas within its axes, in device pixels. */
function paint(plot: uPlot, draw: (context: CanvasRenderingContext2D) => void): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  draw(ctx);
  ctx.restore();
}

export interface Reading {
  root: HTMLElement;
  set(value: string): void;
}

export function reading(marker: HTMLElement | string, name: string, description = name): Reading {
  const value = element("b");
  const root = element("p", { className: "reading", title: description }, marker, element("span", {}, name), value);
  return { root, set: (text) => setText(value, text) };
}

/** Spares the browser a layout where nothing has changed. The title shows what the box cuts off. */
export function setText(box: HTMLElement, text: string): void {
  if (box.textContent !== text) Object.assign(box, { textContent: text, title: text });
}
