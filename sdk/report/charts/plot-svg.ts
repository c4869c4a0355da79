// A whole plot as SVG: frame, axes, marks, colour bar and legend.
import type { Heat, Mark, Plot } from "../plot.js";
import { shortened } from "../text.js";
import { HEAT_LEVELS, heatColour, heatShape, markShape, type Scales, shape } from "./plot-marks.js";
import { rangeOf, ticksOf } from "./plot-scales.js";
import { type Colour, PALETTE } from "./theme.js";

export type Paint = (name: Colour) => string;

/** All in pixels. */
const FRAME = { top: 8, height: 240, below: 42, right: 16 };
const FONT_SIZE = 11;
/** No font is measured, so that a figure is laid out alike wherever it is opened. */
const CHARACTER_WIDTH = 6.3;
const TICK_SPACE = { x: 50, y: 34 };
const BAR = { gap: 10, width: 10, room: 66 };
const KEY = { height: 17, sample: 18, gap: 5, after: 12 };

/** Grey is lost among the colours of a spectrogram. */
const OVER_HEAT = "#ffffff";

const colourOf = ({ colour }: Mark): Colour => (colour === "grey" ? "muted" : PALETTE[colour % PALETTE.length]);

const label = (text: string, x: number, y: number, anchor = "middle"): SVGElement =>
  shape("text", { x, y, "text-anchor": anchor }, text);

const upright = (text: string, x: number): SVGElement =>
  shape("g", { transform: `translate(${x} ${FRAME.top + FRAME.height / 2}) rotate(-90)` }, label(text, 0, 0));

const upwards =
  ([low, high]: readonly number[]) =>
  (value: number) =>
    FRAME.top + (FRAME.height * (high - value)) / (high - low);

function colourBar(heat: Heat, x: number): SVGElement[] {
  const step = FRAME.height / HEAT_LEVELS;
  const swatches = Array.from({ length: HEAT_LEVELS }, (_, level) =>
    shape("rect", {
      x,
      y: FRAME.top + FRAME.height - (level + 1) * step,
      width: BAR.width,
      height: step,
      fill: heatColour(heat, level),
    }),
  );
  const ticks = ticksOf({}, heat.range, FRAME.height / TICK_SPACE.y);
  return [
    shape("g", { "shape-rendering": "crispEdges" }, ...swatches),
    ...ticks.map(({ value, text }) => label(text, x + BAR.width + 4, upwards(heat.range)(value) + 4, "start")),
    upright(heat.label, x + BAR.room - BAR.gap - 4),
  ];
}

/** The keys in rows from `top` down, and where they end. */
function legend(
  marks: readonly Mark[],
  paint: Paint,
  width: number,
  top: number,
): { keys: SVGElement[]; bottom: number } {
  let x = width;
  let y = top - KEY.height / 2;
  const keys = marks.flatMap((mark) => {
    if (!mark.label) return [];
    const text = shortened(mark.label, Math.floor((width - KEY.sample - KEY.gap) / CHARACTER_WIDTH));
    const room = KEY.sample + KEY.gap + CHARACTER_WIDTH * text.length;
    if (x + room > width) {
      x = 2;
      y += KEY.height;
    }
    const left = x;
    x += room + KEY.after;
    const across = mark.style === "dots" || mark.style === "rings" ? Float32Array.of(0.5) : Float32Array.of(0, 1);
    const style = mark.style === "box" || mark.style === "band" ? "line" : mark.style;
    const scales = { x: (share: number) => left + share * KEY.sample, y: () => y };
    const sample = markShape({ style, colour: mark.colour, x: across, y: across }, paint(colourOf(mark)), scales);
    return [sample, label(text, left + KEY.sample + KEY.gap, y + 4, "start")];
  });
  return { keys, bottom: y + KEY.height / 2 };
}

export function plotSvg({ title, x, y, marks, heat }: Plot, width: number, paint: Paint): SVGElement {
  const xRange = rangeOf(
    x,
    marks.map((mark) => mark.x),
  );
  const yRange = rangeOf(
    y,
    marks.flatMap((mark) => [mark.y, mark.top ?? mark.y]),
  );
  const yTicks = ticksOf(y, yRange, FRAME.height / TICK_SPACE.y);
  const left = 26 + CHARACTER_WIDTH * Math.max(2, ...yTicks.map(({ text }) => text.length));
  const right = width - (heat ? BAR.room : FRAME.right);
  const bottom = FRAME.top + FRAME.height;
  const xTicks = ticksOf(x, xRange, (right - left) / TICK_SPACE.x);
  const scales: Scales = {
    x: (value) => left + ((right - left) * (value - xRange[0])) / (xRange[1] - xRange[0]),
    y: upwards(yRange),
  };
  const grid = [
    ...xTicks.map(({ value }) => `M${scales.x(value).toFixed(1)} ${FRAME.top}V${bottom + 3}`),
    ...yTicks.map(({ value }) => `M${left - 3} ${scales.y(value).toFixed(1)}H${right}`),
  ];
  const frame = { x: left, y: FRAME.top, width: right - left, height: FRAME.height };
  const { keys, bottom: height } = legend(marks, paint, width, bottom + FRAME.below);
  // An inner svg clips what leaves the frame, with no id that could meet another figure's.
  const inner = shape(
    "svg",
    { ...frame, viewBox: Object.values(frame).join(" ") },
    ...(heat ? [heatShape(heat, scales)] : []),
    ...marks.map((mark) => markShape(mark, heat && !heat.isSigned ? OVER_HEAT : paint(colourOf(mark)), scales)),
  );
  return shape(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      fill: paint("ink"),
      "font-family": "Arial, Helvetica, sans-serif",
      "font-size": FONT_SIZE,
    },
    shape("desc", {}, title),
    shape("path", { d: grid.join(""), stroke: paint("grid") }),
    inner,
    shape("rect", { ...frame, fill: "none", stroke: paint("edge") }),
    ...xTicks.map(({ value, text }) => label(text, scales.x(value), bottom + 15)),
    ...yTicks.map(({ value, text }) => label(text, left - 6, scales.y(value) + 4, "end")),
    label(x.label, (left + right) / 2, bottom + 32),
    upright(y.label, 12),
    ...(heat ? colourBar(heat, right + BAR.gap) : []),
    ...keys,
  );
}
