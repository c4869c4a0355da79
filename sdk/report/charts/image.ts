// Panels as one picture that stands alone: with a heading, titles, legends and a time axis.
import uPlot from "uplot";
import { element } from "./dom.js";
import { type Panel, TIME_AXIS_HEIGHT } from "./panel.js";
import { colour, FONT_FAMILY } from "./theme.js";

/** In CSS pixels. */
const MARGIN = 10;
const LINE_HEIGHT = 20;
const SWATCH_WIDTH = 14;
const GRADIENT_WIDTH = 70;
const GAP = 6;

/** Writes the title and legend from `top` down, wrapping at `width`. Gives where they end. */
function drawLegend(context: CanvasRenderingContext2D, panel: Panel, top: number, width: number): number {
  let left = MARGIN;
  let middle = top + LINE_HEIGHT / 2;
  for (const [place, { label, colours }] of [{ label: panel.title, colours: [] }, ...panel.legend()].entries()) {
    context.font = `${place === 0 ? "bold " : ""}12px ${FONT_FAMILY}`;
    const swatch = [0, SWATCH_WIDTH][colours.length] ?? GRADIENT_WIDTH;
    const needed = swatch + GAP + context.measureText(label).width;
    if (left > MARGIN && left + needed > width) {
      left = MARGIN;
      middle += LINE_HEIGHT;
    }
    for (const [step, fill] of colours.entries()) {
      context.fillStyle = fill;
      context.fillRect(left + (step * swatch) / colours.length, middle - 4, swatch / colours.length + 0.5, 8);
    }
    context.fillStyle = colour("ink");
    context.fillText(label, left + (swatch && swatch + GAP), middle, width - 2 * MARGIN);
    left += needed + 2 * GAP;
  }
  return middle + LINE_HEIGHT / 2;
}

/** `ruler` lends the labels of its time axis where the last panel has none. */
export function imageOf(heading: string, panels: readonly Panel[], ruler: Panel): HTMLCanvasElement {
  const { width } = ruler.plot;
  const ratio = uPlot.pxRatio;
  const canvas = element("canvas", { width: width * ratio });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;

  /** Gives the height that it took. */
  function draw(): number {
    context.fillStyle = colour("paper");
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.textBaseline = "middle";
    context.font = `bold 14px ${FONT_FAMILY}`;
    context.fillStyle = colour("ink");
    context.fillText(heading, MARGIN, MARGIN + LINE_HEIGHT / 2, width - 2 * MARGIN);
    let top = MARGIN + LINE_HEIGHT;
    for (const panel of panels) {
      top = drawLegend(context, panel, top, width);
      context.drawImage(panel.plot.ctx.canvas, 0, top, width, panel.plot.height);
      top += panel.plot.height;
    }
    if (panels.at(-1)?.showsTime) return top + MARGIN;
    const axis = ruler.plot.ctx.canvas;
    const labels = TIME_AXIS_HEIGHT * ratio;
    context.drawImage(axis, 0, axis.height - labels, axis.width, labels, 0, top - GAP, width, TIME_AXIS_HEIGHT);
    return top + TIME_AXIS_HEIGHT;
  }

  canvas.height = draw() * ratio;
  draw();
  return canvas;
}
