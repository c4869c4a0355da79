// Words on a canvas, and markers with their text.
import uPlot from "uplot";
import { shortened } from "../text.js";
import { type Colour, colour, FONT_FAMILY } from "./theme.js";
import type { Marker } from "./tracks.js";

/** In CSS pixels. */
export const LABEL_HEIGHT = 13;
const LABEL_MARGIN = 4;
/** The opacity of the bar that shows how long a marker lasts. */
const BAR_OPACITY = 0.22;

/** Writes from `left` as much as fits in `room`, with a rim that keeps it legible over a trace. In device pixels. */
export function drawLabel(
  context: CanvasRenderingContext2D,
  text: string,
  ink: Colour,
  { left, top, room }: { left: number; top: number; room: number },
): void {
  const margin = LABEL_MARGIN * uPlot.pxRatio;
  if (room < 5 * margin) return;
  context.save();
  context.font = `${10 * uPlot.pxRatio}px ${FONT_FAMILY}`;
  context.textAlign = "left";
  context.textBaseline = "middle";
  context.globalAlpha = 1;
  context.lineJoin = "round";
  context.lineWidth = 2.5 * uPlot.pxRatio;
  context.strokeStyle = colour("paper");
  context.fillStyle = colour(ink);
  const fitting = Math.floor((text.length * (room - 2 * margin)) / context.measureText(text).width);
  const middle = top + (LABEL_HEIGHT / 2 + 0.5) * uPlot.pxRatio;
  for (const method of ["strokeText", "fillText"] as const) {
    if (fitting > 1) context[method](shortened(text, fitting), left + margin, middle);
  }
  context.restore();
}

/** In a row from `top`: a tick for each marker in sight, a bar for its length, and its text up to the next. */
export function drawMarkers(plot: uPlot, markers: readonly Marker[], usual: Colour, top: number, now: number): void {
  const { ctx, bbox } = plot;
  const { min = 0, max = 0 } = plot.scales.x;
  const x = (time: number): number => Math.max(bbox.left, Math.round(plot.valToPos(time, "x", true)));
  const shown = markers.filter(({ onset, duration }) => onset + duration >= min && onset <= Math.min(max, now));
  const height = LABEL_HEIGHT * uPlot.pxRatio;
  for (const [place, { onset, duration, text = "", colour: ink = usual }] of shown.entries()) {
    const left = x(onset);
    const right = x(Math.min(onset + duration, now));
    const next = place + 1 < shown.length ? x(shown[place + 1].onset) : Infinity;
    // Of thousands of markers, the last in each pixel is enough.
    if (next === left && right - left < 1) continue;
    ctx.fillStyle = colour(ink);
    ctx.globalAlpha = BAR_OPACITY;
    ctx.fillRect(left, top, right - left, height);
    ctx.globalAlpha = 1;
    if (onset >= min) ctx.fillRect(left - uPlot.pxRatio, top, 2 * uPlot.pxRatio, height);
    drawLabel(ctx, text, ink, { left, top, room: Math.min(next, bbox.left + bbox.width) - left });
  }
}
