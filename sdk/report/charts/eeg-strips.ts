// Draws a page of EEG: a strip for each channel, with that channel's events shaded behind it.
import uPlot from "uplot";
import type { Strip } from "../timeline.js";
import { drawLabel, LABEL_HEIGHT } from "./labels.js";
import { type Colour, colour } from "./theme.js";
import { colourOfKind, kindsOf, nameOfKind } from "./tracks.js";

const SHADE_OPACITY = 0.17;
/** In CSS pixels. Lower strips have no room to name their events, and the legend must do. */
const LEAST_LABELLED_HEIGHT = 56;
/** In CSS pixels. */
const KIND_LINE = 2;

/** The part of the canvas that a strip has, in device pixels. */
export interface Row {
  top: number;
  height: number;
}

const hasRoom = ({ height }: Row): boolean => height >= LEAST_LABELLED_HEIGHT * uPlot.pxRatio;

/**
 * Two tints over each other would be grey, like an artefact. So the more telling event gives the tint, and where
 * there is room each kind has a line of its own along the top.
 */
export function shadeEvents(plot: uPlot, { events = [] }: Strip, row: Row, now: number): void {
  const { ctx } = plot;
  const { top, height } = row;
  const x = (time: number): number => Math.round(plot.valToPos(Math.min(time, now), "x", true));
  const kinds = kindsOf(events);
  for (const [place, kind] of kinds.entries()) {
    for (const { onset, duration } of events.filter((event) => event.kind === kind)) {
      const fill = (ink: Colour, opacity: number, from: number, down: number): void => {
        ctx.fillStyle = colour(ink);
        ctx.globalAlpha = opacity;
        ctx.fillRect(x(onset), Math.round(from), x(onset + duration) - x(onset), Math.round(down));
      };
      ctx.globalCompositeOperation = "destination-over";
      fill(colourOfKind(kind), SHADE_OPACITY, top, height);
      fill("paper", 1, top, height);
      ctx.globalCompositeOperation = "source-over";
      if (hasRoom(row)) fill(colourOfKind(kind), 1, top + place * KIND_LINE * uPlot.pxRatio, KIND_LINE * uPlot.pxRatio);
    }
  }
}

/** Names each event at its start. One that begins under another's name takes the next line. */
export function nameEvents(plot: uPlot, { events = [] }: Strip, row: Row, now: number): void {
  if (!hasRoom(row)) return;
  const { left: edge, width } = plot.bbox;
  const x = (time: number): number => Math.max(edge, Math.min(edge + width, plot.valToPos(time, "x", true)));
  const lineEnds: number[] = [];
  for (const { kind, onset, duration } of events.toSorted((a, b) => a.onset - b.onset)) {
    const left = x(onset);
    const right = x(Math.min(onset + duration, now));
    const free = lineEnds.findIndex((end) => end <= left);
    const line = free < 0 ? lineEnds.length : free;
    lineEnds[line] = right;
    const top = row.top + (2 * KIND_LINE + line * LABEL_HEIGHT) * uPlot.pxRatio;
    drawLabel(plot.ctx, nameOfKind(kind), colourOfKind(kind), { left, top, room: right - left });
  }
}

/**
 * `gain` is the value at the strip's edge; larger waves run on into the neighbours, as on paper. Where a pixel holds
 * several samples the line goes through their least and greatest, so that no spike is lost.
 */
export function drawTrace(plot: uPlot, { start, sampleRate, samples }: Strip, row: Row, gain: number): void {
  const { ctx } = plot;
  const left = plot.valToPos(start, "x", true);
  const pixelsPerSample = (plot.valToPos(start + 1, "x", true) - left) / sampleRate;
  const group = Math.max(1, Math.floor(1 / pixelsPerSample));
  const lineTo = (i: number): void =>
    ctx.lineTo(left + i * pixelsPerSample, row.top + (row.height / 2) * (1 - samples[i] / gain));
  ctx.lineWidth = uPlot.pxRatio;
  ctx.lineJoin = "bevel";
  ctx.beginPath();
  for (let first = 0; first < samples.length; first += group) {
    let lowest = first;
    let highest = first;
    for (let i = first + 1; i < Math.min(first + group, samples.length); i++) {
      if (samples[i] < samples[lowest]) lowest = i;
      if (samples[i] > samples[highest]) highest = i;
    }
    if (Number.isFinite(samples[first])) {
      lineTo(Math.min(lowest, highest));
      if (lowest !== highest) lineTo(Math.max(lowest, highest));
    } else {
      ctx.stroke();
      ctx.beginPath();
    }
  }
  ctx.stroke();
}
