// The colours live in the style sheet, which follows the system's light or dark setting. Canvases read them from there.
import type uPlot from "uplot";
import { element } from "./dom.js";

export type Colour =
  "paper" | "ink" | "muted" | "grid" | "edge" | "band" | "blue" | "orange" | "green" | "pink" | "sky" | "gold";

/** After Okabe and Ito, so that they stay apart under colour blindness. */
export const PALETTE: readonly Colour[] = ["blue", "orange", "green", "pink", "sky", "gold"];

export const FONT_FAMILY = "system-ui, sans-serif";
const FONT = `11px ${FONT_FAMILY}`;

const styled = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

export const colour = (name: Colour): string => styled(name);

/** The room left and right of every plot on a time axis. */
export const cssPixels = (name: "gutter" | "margin"): number => Number.parseFloat(styled(name));

/** Whether the page has its layout for phones, whose gutter holds no more than a number. */
export const isNarrow = (): boolean => styled("narrow") === "1";

export function axis(options: uPlot.Axis): uPlot.Axis {
  const grid = { stroke: () => colour("grid"), width: 1 };
  return { stroke: () => colour("muted"), font: FONT, grid, ticks: { show: false }, ...options };
}

/** The sample of a line that stands before its name in a legend. */
export function swatch(name: Colour): HTMLElement {
  const sample = element("i", { className: "swatch" });
  sample.style.color = `var(--${name})`;
  return sample;
}

/** Calls `redraw` when the box's size or the colours change, until `signal` aborts. */
export function onAppearanceChange(box: HTMLElement, redraw: () => void, signal?: AbortSignal): void {
  const observer = new ResizeObserver(redraw);
  observer.observe(box);
  signal?.addEventListener("abort", () => observer.disconnect());
  for (const query of ["(prefers-color-scheme: dark)", "print"]) {
    matchMedia(query).addEventListener("change", redraw, { signal });
  }
}
