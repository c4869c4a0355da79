// A plot in the page, with buttons that save it for a paper.
import type { Plot } from "../plot.js";
import { button, element } from "./dom.js";
import { plotSvg } from "./plot-svg.js";
import { saveFile, savePng } from "./save.js";
import { type Colour, colour, onAppearanceChange } from "./theme.js";

/** In pixels. A saved figure is the same whatever the window. */
const SAVED_WIDTH = 480;
const NARROWEST = 240;
/** Gives a column of 9 cm over 500 dots an inch. */
const PNG_SCALE = 4;

/** Paper is white, even where the screen is dark. */
const ON_PAPER: Partial<Record<Colour, string>> = {
  ink: "#000000",
  muted: "#5d6975",
  grid: "#e8e8e8",
  edge: "#808080",
  blue: "#0072b2",
  orange: "#d55e00",
  green: "#009e73",
  pink: "#cc79a7",
  sky: "#56b4e9",
  gold: "#e69f00",
};

function svgText(plot: Plot): string {
  const text = new XMLSerializer().serializeToString(plotSvg(plot, SAVED_WIDTH, (name) => ON_PAPER[name] ?? "none"));
  // XML allows no control characters, and a label may hold any.
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");
}

async function savePicture(plot: Plot): Promise<void> {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svgText(plot))}` });
  await image.decode();
  const canvas = element("canvas", { width: PNG_SCALE * image.naturalWidth, height: PNG_SCALE * image.naturalHeight });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  savePng(canvas, plot.title);
}

export function plotFigure(plot: Plot): HTMLElement {
  const { title, caption = "", x, y } = plot;
  const box = element("div", { className: "plot", role: "img", ariaLabel: `${title}: ${y.label} against ${x.label}` });
  const draw = (): void =>
    box.replaceChildren(plotSvg(plot, Math.max(NARROWEST, box.clientWidth), (name) => colour(name).trim()));
  onAppearanceChange(box, draw);
  const head = element(
    "div",
    { className: "figure-head" },
    element("h3", {}, title),
    button("SVG", "Save as SVG", () => saveFile(new Blob([svgText(plot)], { type: "image/svg+xml" }), `${title}.svg`)),
    button("PNG", "Save as PNG", () => savePicture(plot)),
  );
  return element("figure", {}, head, box, element("figcaption", {}, caption));
}
