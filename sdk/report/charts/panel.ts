// One row of the stack: a plot on the shared time axis, with its title and readings beside it as on a monitor.
import uPlot from "uplot";
import { clock } from "../text.js";
import { element } from "./dom.js";
import { axis } from "./theme.js";
import type { View } from "./view.js";

export interface Panel {
  readonly root: HTMLElement;
  readonly plot: uPlot;
  /** Draws what is in view. */
  draw(): void;
  /** Shows the values at the cursor. */
  read(): void;
}

export interface Frame {
  title: string;
  /** Of the plot, in CSS pixels. */
  height: number;
  readings: HTMLElement[];
  options: Partial<uPlot.Options>;
}

/** Room left of every plot, so that all share one time axis. */
export const GUTTER = 84;
export const TIME_AXIS_HEIGHT = 22;

const TIME_STEPS = [
  1,
  2,
  5,
  10,
  15,
  30,
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60),
];
const DAY_STEPS = [1, 2, 7, 30, 365].map((days) => days * 86_400);

/** Without `labelled`, only its grid lines. */
export function timeAxis(labelled = true): uPlot.Axis {
  return axis({
    size: labelled ? TIME_AXIS_HEIGHT : 10,
    gap: 7,
    space: 72,
    incrs: [...TIME_STEPS, ...DAY_STEPS],
    values: (_, times) => times.map((time) => (labelled && time >= 0 ? clock(time) : "")),
  });
}

export const timeScale = (view: View): uPlot.Scale => ({ time: false, range: () => [view.from, view.to] });

/** The plot's width follows its box at each `fitWidth`. */
export function framePanel({ title, height, readings, options }: Frame): Pick<Panel, "root" | "plot"> {
  const box = element("div", { className: "plot" });
  const side = element("div", { className: "readings" }, element("h3", {}, title), ...readings);
  const root = element("section", { className: "panel" }, box, side);
  const fixed = { width: 600, height, legend: { show: false }, cursor: { show: false }, series: [{}, {}] };
  const plot = new uPlot({ ...fixed, padding: [7, 28, 0, 0], ...options }, undefined, box);
  return { root, plot };
}

export function fitWidth(plot: uPlot): void {
  const width = plot.root.parentElement?.clientWidth ?? 0;
  if (width > GUTTER && width !== plot.width) plot.setSize({ width, height: plot.height });
}

/** Draws on a plot's canvas within its axes, in device pixels. */
export function paint(plot: uPlot, draw: (context: CanvasRenderingContext2D) => void): void {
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
  return {
    root,
    set(text) {
      if (value.textContent !== text) value.textContent = text;
    },
  };
}
