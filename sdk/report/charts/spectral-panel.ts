// The density spectral array: power by frequency and time, in viridis, with the spectral edge drawn over it.
import { interpolateViridis } from "d3-scale-chromatic";
import type uPlot from "uplot";
import { figure } from "../text.js";
import { decibelsOf, isArtefact, NO_LEVEL, type Spectra, type Timeline, valueAt } from "../timeline.js";
import { whyWithheld } from "../withheld.js";
import { catchUp } from "./catch-up.js";
import { choice, clamp, element } from "./dom.js";
import { framePanel, type Panel, reading, setText } from "./panel.js";
import { type Groups, groupsIn, reduce, timesOf } from "./reduce.js";
import { colour, isNarrow } from "./theme.js";
import type { View } from "./view.js";

/** Gives spectra of short windows, from `start` to `end`. */
export type ReadSpectra = (start: number, end: number) => Promise<Spectra>;

/** In seconds. In a longer view a pixel spans more than a suppression lasts, and the scores' own spectra do as well. */
const LONGEST_FINE_VIEW = 1200;

/** In dB re 1 µV²/Hz. Fixed scales let one case be compared with another. */
const COLOUR_SCALES = [
  { name: "Usual", low: -15, high: 25 },
  { name: "Low", low: -25, high: 15 },
  { name: "High", low: -5, high: 35 },
  { name: "Wide", low: -40, high: 40 },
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

function pixelsOf({ levels, frequencies }: Spectra, groups: Groups, colours: Uint32Array): ImageData {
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

const GRADIENT = Array.from({ length: 17 }, (_, stop) => interpolateViridis(stop / 16));
const UNIT = "dB re 1 µV²/Hz";

function colourBar(onChoose: (scale: ColourScale) => void): HTMLElement {
  const bar = element("div", { className: "colour-bar" });
  bar.style.background = `linear-gradient(to right, ${GRADIENT.join()})`;
  const ticks = element("div", { className: "colour-ticks" });
  const label = ({ low, high }: ColourScale): void =>
    ticks.replaceChildren(...[0, 1, 2, 3, 4].map((n) => element("span", {}, figure(low + (n * (high - low)) / 4))));
  label(COLOUR_SCALES[0]);
  const scales = choice("Colour scale", [...COLOUR_SCALES.map(({ name }) => name).entries()], (place) => {
    label(COLOUR_SCALES[Number(place)]);
    onChoose(COLOUR_SCALES[Number(place)]);
  });
  const unit = element("span", { className: "note" }, UNIT);
  return element("div", { className: "colour-key" }, element("div", {}, bar, ticks), unit, scales);
}

/** The lowest and highest frequency that the bins reach. */
function bandOf({ frequencies }: Spectra): [number, number] {
  const halfBin = (frequencies[1] - frequencies[0]) / 2;
  return [frequencies[0] - halfBin, frequencies[frequencies.length - 1] + halfBin];
}

export function spectralPanel(spectra: Spectra, timeline: Timeline, view: View, readSpectra?: ReadSpectra): Panel {
  const edge = timeline.series.find(({ name }) => name === "sef95");
  const edgeReading = reading(element("i", { className: "swatch edge" }), "SEF95, Hz", edge?.description);
  const why = element("p", { className: "why" });
  const artefacts = timeline.lanes.flatMap(({ kind, stretches }) => (isArtefact(kind) ? stretches : []));
  const canvas = element("canvas");
  let scale = COLOUR_SCALES[0];
  let colours = coloursOf(scale);
  let fine: Spectra | undefined;
  let fineOf = "";
  const wantsFine = (): boolean => view.length <= LONGEST_FINE_VIEW;
  const wanted = (): string => (wantsFine() ? `${view.from} ${view.to}` : "");

  /** On a dark page, a hole would pass for low power. */
  function drawGrey(plot: uPlot, from: number, to: number): void {
    const x = (time: number): number => Math.round(plot.valToPos(Math.min(time, view.now), "x", true));
    plot.ctx.fillStyle = colour("edge");
    plot.ctx.fillRect(x(from), plot.bbox.top, x(to) - x(from), plot.bbox.height);
  }

  function drawSpectra(plot: uPlot, shown: Spectra): void {
    const { start, interval, frequencies, levels } = shown;
    const groups = groupsIn(view, shown, levels.length / frequencies.length, plot.bbox.width);
    if (groups.count === 0) return;
    Object.assign(canvas, { width: groups.count, height: frequencies.length });
    canvas.getContext("2d")?.putImageData(pixelsOf(shown, groups, colours), 0, 0);
    const timeOf = (place: number): number => start + place * interval;
    const left = plot.valToPos(timeOf(groups.first), "x", true);
    const right = plot.valToPos(timeOf(groups.first + groups.count * groups.size), "x", true);
    const [bottom, top] = bandOf(shown).map((frequency) => plot.valToPos(frequency, "y", true));
    drawGrey(plot, timeOf(groups.first), timeOf(groups.end));
    plot.ctx.imageSmoothingEnabled = shown === fine;
    plot.ctx.drawImage(canvas, left, top, right - left, bottom - top);
  }

  function drawArray(plot: uPlot): void {
    // The fine spectra of the view before stand in until the next arrive.
    if (!fine || fineOf !== wanted()) drawSpectra(plot, spectra);
    if (!fine || !wantsFine()) return;
    drawSpectra(plot, fine);
    // A dead line would be a stripe too.
    for (const { onset, duration } of artefacts) {
      if (onset < view.to && onset + duration > view.from) drawGrey(plot, onset, onset + duration);
    }
  }

  const bar = colourBar((chosen) => {
    scale = chosen;
    colours = coloursOf(scale);
    frame.plot.redraw();
  });
  const frame = framePanel({
    title: "Spectral array",
    look: "spectral",
    view,
    showsTime: true,
    readings: edge ? [edgeReading.root, bar, why] : [bar],
    valueRange: () => [0, bandOf(spectra)[1]],
    valueAxis: { space: 18, values: (_, values) => values.map((hz) => (isNarrow() ? hz : `${hz} Hz`)) },
    series: [{ stroke: "#fff", width: 1.2, points: { show: false } }],
    behind: drawArray,
  });

  const refine = catchUp(frame.root, wanted, async () => {
    const asked = wanted();
    // The EEG's panel names what cannot be read, and the scores' own spectra remain.
    fine = wantsFine() ? await readSpectra?.(view.from, view.to).catch(() => undefined) : undefined;
    fineOf = asked;
    if (fine && frame.root.isConnected) frame.plot.redraw();
  });

  return {
    ...frame,
    legend: () => [
      { label: `${figure(scale.low)} to ${scale.high} ${UNIT}`, colours: GRADIENT },
      { label: "No value", colours: [colour("edge")] },
      ...(edge ? [{ label: "White line: SEF95", colours: [] }] : []),
    ],
    draw() {
      const values = edge?.values ?? new Float32Array();
      const groups = groupsIn(view, timeline, values.length, frame.plot.width / EDGE_PIXELS_PER_GROUP);
      frame.plot.setData([timesOf(groups, timeline), reduce(values, groups)[0]]);
      refine();
    },
    read() {
      if (!edge) return;
      const reason = whyWithheld(edge, timeline, view.cursor);
      edgeReading.set(figure(valueAt(edge.values, timeline, view.cursor), 1));
      setText(why, reason ? `No value: ${reason}` : "");
    },
  };
}
