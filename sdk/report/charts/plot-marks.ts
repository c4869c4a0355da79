// What lies within a plot's frame, as SVG. Everything is an attribute, so that a saved figure needs no style sheet.
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { Heat, Mark } from "../plot.js";
import { clamp } from "./dom.js";

export const SVG = "http://www.w3.org/2000/svg";

/** From a value to its place in the picture. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

/** More dots than this are drawn smaller and fainter, so that their density shows. */
const FEW_DOTS = 200;
const BOX_HALF_WIDTH = 0.22;
const LINE_WIDTHS = { line: 2, thin: 1, dashed: 1.2, rings: 2, box: 1.5 };
const FILL_OPACITY = 0.2;
const FAINT_OPACITY = 0.3;
export const HEAT_LEVELS = 64;

/** Strings become text nodes, so nothing from a file is ever parsed as markup. */
export function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, String(typeof value === "number" ? rounded(value) : value));
  }
  made.append(...children);
  return made;
}

const rounded = (value: number): number => Math.round(100 * value) / 100;
const point = (x: number, y: number): string => `${rounded(x)} ${rounded(y)}`;

/** The stretches of points that have values. */
function runsOf({ x, y, top = y }: Mark): number[][] {
  const runs: number[][] = [];
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i] + y[i] + top[i])) continue;
    if (runs.at(-1)?.at(-1) !== i - 1) runs.push([]);
    runs[runs.length - 1].push(i);
  }
  return runs;
}

export function markShape(mark: Mark, colour: string, scales: Scales): SVGElement {
  const { style, x, y, top = y } = mark;
  const runs = runsOf(mark);
  const along = (run: number[], values: Float32Array): string =>
    run.map((i) => point(scales.x(x[i]), scales.y(values[i]))).join("L");
  const circles = (r: number): SVGElement[] =>
    runs.flat().map((i) => shape("circle", { cx: scales.x(x[i]), cy: scales.y(y[i]), r }));
  if (style === "band") {
    const d = runs.map((run) => `M${along(run, y)}L${along(run.toReversed(), top)}Z`).join("");
    return shape("path", { d, fill: colour, "fill-opacity": FILL_OPACITY });
  }
  const isCrowded = x.length > FEW_DOTS;
  if (style === "dots")
    return shape("g", { fill: colour, "fill-opacity": isCrowded ? 0.4 : 0.7 }, ...circles(isCrowded ? 1.8 : 2.4));
  const stroke = { fill: "none", stroke: colour, "stroke-width": LINE_WIDTHS[style], "stroke-linejoin": "round" };
  if (style === "rings") return shape("g", stroke, ...circles(4.5));
  if (style === "box") {
    const [left, middle, right] = Array.from(x, (value) => rounded(scales.x(value)));
    const bottom = rounded(scales.y(y[0] - BOX_HALF_WIDTH));
    const upper = rounded(scales.y(y[0] + BOX_HALF_WIDTH));
    const d = runs.length > 0 ? `M${left} ${bottom}V${upper}H${right}V${bottom}ZM${middle} ${bottom}V${upper}` : "";
    return shape("path", { ...stroke, d, fill: colour, "fill-opacity": FILL_OPACITY });
  }
  // A round cap and a step of no length show a point that has no neighbour.
  const d = runs.map((run) => `M${along(run, y)}h0`).join("");
  return shape("path", {
    ...stroke,
    d,
    ...(style === "dashed" ? { "stroke-dasharray": "5 4" } : { "stroke-linecap": "round" }),
  });
}

export function heatColour({ isSigned }: Heat, level: number): string {
  const share = (level + 0.5) / HEAT_LEVELS;
  return isSigned ? interpolateRdBu(1 - share) : interpolateViridis(share);
}

/** One path for each colour, which keeps a saved figure small and sharp at any size. */
export function heatShape(heat: Heat, scales: Scales): SVGElement {
  const { values, faint, range } = heat;
  const xs = Array.from(heat.x, (edge) => rounded(scales.x(edge)));
  const ys = Array.from(heat.y, (edge) => rounded(scales.y(edge)));
  const rows = ys.length - 1;
  const paths = new Map<number, string>();
  const paintAt = (cell: number): number =>
    clamp(Math.floor((HEAT_LEVELS * (values[cell] - range[0])) / (range[1] - range[0])), 0, HEAT_LEVELS - 1) +
    (faint?.[cell] ? HEAT_LEVELS : 0);
  for (let column = 0; column + 1 < xs.length; column++) {
    for (let row = 0, end = 1; row < rows; row = end++) {
      const paint = paintAt(column * rows + row);
      while (end < rows && paintAt(column * rows + end) === paint) end++;
      const box = `M${xs[column]} ${ys[row]}H${xs[column + 1]}V${ys[end]}H${xs[column]}Z`;
      if (!Number.isNaN(paint)) paths.set(paint, (paths.get(paint) ?? "") + box);
    }
  }
  const cells = Array.from(paths, ([paint, d]) =>
    shape("path", {
      d,
      fill: heatColour(heat, paint % HEAT_LEVELS),
      "fill-opacity": paint < HEAT_LEVELS ? 1 : FAINT_OPACITY,
    }),
  );
  return shape("g", { "shape-rendering": "crispEdges" }, ...cells);
}
