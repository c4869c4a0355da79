// The colours live in the style sheet, which follows the system's light or dark setting. Canvases read them from there.
import type uPlot from "uplot";
import { element } from "./dom.js";

export type Colour = "ink" | "muted" | "grid" | "edge" | "band" | "blue" | "orange" | "green" | "pink" | "sky" | "gold";

/** After Okabe and Ito, so that they stay apart under colour blindness. */
export const PALETTE: readonly Colour[] = ["blue", "orange", "green", "pink", "sky", "gold"];

export const FONT = "11px system-ui, sans-serif";

export function colour(name: Colour): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function axis(options: uPlot.Axis): uPlot.Axis {
  const grid = { stroke: () => colour("grid"), width: 1 };
  return { stroke: () => colour("muted"), font: FONT, labelFont: FONT, grid, ticks: { show: false }, ...options };
}

/** The sample of a line that stands before its name in a legend. */
export function swatch(name: Colour, style = "line"): HTMLElement {
  const sample = element("i", { className: `swatch ${style}` });
  sample.style.color = `var(--${name})`;
  return sample;
}

/** Calls `redraw` when the box's width or the colours change, until `signal` aborts. */
export function onAppearanceChange(box: HTMLElement, redraw: () => void, signal?: AbortSignal): void {
  let width = 0;
  const observer = new ResizeObserver(() => {
    if (box.clientWidth === width) return;
    width = box.clientWidth;
    redraw();
  });
  observer.observe(box);
  signal?.addEventListener("abort", () => observer.disconnect());
  for (const query of ["(prefers-color-scheme: dark)", "print"]) {
    matchMedia(query).addEventListener("change", redraw, { signal });
  }
}
