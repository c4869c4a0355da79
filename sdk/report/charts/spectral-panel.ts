// The density spectral array: power by frequency and time, in viridis, with the spectral edge drawn over it.
import { interpolateViridis } from "d3-scale-chromatic";
import type uPlot from "uplot";
import { figure } from "../text.js";
import { decibelsOf, NO_LEVEL, type Spectra, type Timeline } from "../timeline.js";
import { choice, clamp, element } from "./dom.js";
import { framePanel, GUTTER, type Panel, paint, reading, timeAxis, timeScale } from "./panel.js";
import { type Groups, groupsIn, reduce, timesOf, valueAt } from "./reduce.js";
import { axis, colour } from "./theme.js";
import type { View } from "./view.js";

/** In dB re 1 µV²/Hz. Fixed scales let one case be compared with another. */
const COLOUR_SCALES = [
  { name: "Usual power", low: -15, high: 25 },
  { name: "Low power", low: -25, high: 15 },
  { name: "High power", low: -5, high: 35 },
  { name: "Wide range", low: -40, high: 40 },
];
type ColourScale = (typeof COLOUR_SCALES)[number];

/** Neighbouring spectra overlap, so a few of them give the same picture as all. */
const MOST_SPECTRA_PER_PIXEL = 8;
const EDGE_PIXELS_PER_GROUP = 3;

/** RGBA bytes for each level. A missing one is transparent. */
function coloursOf({ low, high }: ColourScale): Uint32Array {
  const bytes = new Uint8Array(256 * 4);
  for (let level = NO_LEVEL + 1; level < 256; level++) {
    const rgb = Number.parseInt(interpolateViridis(clamp((decibelsOf(level) - low) / (high - low), 0, 1)).slice(1), 16);
    bytes.set([rgb >> 16, rgb >> 8, rgb, 255], level * 4);
  }
  return new Uint32Array(bytes.buffer);
}

function imageOf({ levels, frequencies }: Spectra, groups: Groups, colours: Uint32Array): ImageData {
  const { first, size, count, end } = groups;
  const bins = frequencies.length;
  const image = new ImageData(count, bins);
  const pixels = new Uint32Array(image.data.buffer);
  const stride = Math.ceil(size / MOST_SPECTRA_PER_PIXEL);
  for (let group = 0; group < count; group++) {
    const start = first + group * size;
    const stop = Math.min(start + size, end);
    for (let bin = 0; bin < bins; bin++) {
      let sum = 0;
      let present = 0;
      for (let place = start; place < stop; place += stride) {
        const level = levels[place * bins + bin];
        sum += level;
        if (level !== NO_LEVEL) present++;
      }
      if (present > 0) pixels[(bins - 1 - bin) * count + group] = colours[Math.round(sum / present)];
    }
  }
  return image;
}

function colourBar(onChoose: (scale: ColourScale) => void): HTMLElement {
  const bar = element("div", { className: "colour-bar" });
  const stops = Array.from({ length: 17 }, (_, stop) => interpolateViridis(stop / 16));
  bar.style.background = `linear-gradient(to right, ${stops.join()})`;
  const ticks = element("div", { className: "colour-ticks" });
  const label = ({ low, high }: ColourScale): void =>
    ticks.replaceChildren(...[0, 1, 2, 3, 4].map((n) => element("span", {}, figure(low + (n * (high - low)) / 4))));
  label(COLOUR_SCALES[0]);
  const scales = choice("Colour scale", [...COLOUR_SCALES.map(({ name }) => name).entries()], (place) => {
    label(COLOUR_SCALES[Number(place)]);
    onChoose(COLOUR_SCALES[Number(place)]);
  });
  return element("div", {}, element("p", { className: "note" }, "Power, dB re 1 µV²/Hz"), bar, ticks, scales);
}

export function spectralPanel(spectra: Spectra, timeline: Timeline, view: View): Panel {
  const { frequencies, interval, levels } = spectra;
  const halfBin = (frequencies[1] - frequencies[0]) / 2;
  const [bottom, top] = [frequencies[0] - halfBin, frequencies[frequencies.length - 1] + halfBin];
  const edge = timeline.series.find(({ name }) => name === "sef95");
  const edgeReading = reading(element("i", { className: "swatch edge" }), "SEF95, Hz", edge?.description);
  const canvas = element("canvas");
  let colours = coloursOf(COLOUR_SCALES[0]);

  function drawArray(plot: uPlot, context: CanvasRenderingContext2D): void {
    const groups = groupsIn(view, interval, levels.length / frequencies.length, plot.bbox.width);
    if (groups.count === 0) return;
    Object.assign(canvas, { width: groups.count, height: frequencies.length });
    canvas.getContext("2d")?.putImageData(imageOf(spectra, groups, colours), 0, 0);
    const x = (place: number): number => plot.valToPos(place * interval, "x", true);
    const y = (frequency: number): number => plot.valToPos(frequency, "y", true);
    const [left, right] = [x(groups.first), x(groups.first + groups.count * groups.size)];
    // On a dark page, a hole would pass for low power.
    context.fillStyle = colour("edge");
    context.fillRect(left, y(top), x(groups.end) - left, y(bottom) - y(top));
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, left, y(top), right - left, y(bottom) - y(top));
  }

  const bar = colourBar((scale) => {
    colours = coloursOf(scale);
    plot.redraw();
  });
  const { root, plot } = framePanel({
    title: "Density spectral array",
    height: 196,
    readings: edge ? [edgeReading.root, bar] : [bar],
    options: {
      scales: { x: timeScale(view), y: { range: () => [0, top] } },
      axes: [timeAxis(), axis({ size: GUTTER, space: 26, values: (_, values) => values.map((hz) => `${hz} Hz`) })],
      series: [{}, { stroke: "#fff", width: 1.2, points: { show: false } }],
      hooks: { drawAxes: [(plot) => paint(plot, (context) => drawArray(plot, context))] },
    },
  });

  return {
    root,
    plot,
    draw() {
      const values = edge?.values ?? new Float32Array();
      const groups = groupsIn(view, timeline.interval, values.length, plot.width / EDGE_PIXELS_PER_GROUP);
      plot.setData([timesOf(groups, timeline), reduce(values, groups)[0]]);
    },
    read: () => edgeReading.set(figure(edge && valueAt(edge.values, timeline, view.cursor), 1)),
  };
}
