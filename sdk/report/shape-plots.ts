// The charts of one channel's wave shape.
import type { ShapeEpoch } from "../shape/epochs.js";
import { SHAPE_RATE } from "../shape/extended-alpha.js";
import type { ShapeOverview } from "../shape/overview.js";
import { type Mark, mark, type Plot } from "./plot.js";
import { clock } from "./text.js";

type Example = NonNullable<ShapeOverview["example"]>;

const FORMS = [
  { form: "original", label: "As recorded", colour: 0 },
  { form: "sawtooth", label: "Sawtooth", colour: 1 },
  { form: "square", label: "Square", colour: 2 },
] as const;

const TRIANGULARITY = "Triangularity, dB";
/** Where the bands of BetaRatio and PowerFastSlow end, in Hz. */
const TOP_FREQUENCY = 47;
const BIN_DB = 0.5;
const WIDEST_DB = 8;

const pointStyle = (count: number): Mark["style"] => (count > 30 ? "dots" : "rings");

function courses(epochs: readonly ShapeEpoch[]): Plot[] {
  const x = { label: "Minutes", range: [0, epochs[epochs.length - 1].time / 60 + 0.5] as [number, number] };
  const minutes = epochs.map(({ time }) => time / 60);
  const course = (
    name: Exclude<keyof ShapeEpoch, "reason" | "band" | "reconstruction">,
    look: Omit<Mark, "style" | "x" | "y">,
  ) =>
    mark(
      { style: pointStyle(epochs.length), ...look },
      minutes,
      epochs.map((epoch) => epoch[name]),
    );
  return [
    {
      title: "Triangularity",
      caption: "Each point is an epoch. One that scores like the noise has no more shape than its spectrum gives it.",
      x,
      y: { label: TRIANGULARITY },
      marks: [
        course("baseline", { label: "Noise with the same spectrum", colour: 1 }),
        course("triangularity", { label: "As recorded", colour: 0 }),
      ],
    },
    {
      title: "Symmetry",
      caption: "A symmetric wave has 0.5.",
      x,
      y: { label: "Share of a cycle" },
      marks: [
        course("riseDecay", { label: "Rising", colour: 0 }),
        course("peakTrough", { label: "In its peak", colour: 1 }),
      ],
    },
    {
      title: "Dominant alpha frequency",
      caption: "A value near 7 Hz usually means that there is no alpha peak.",
      x,
      y: { label: "Hz", range: [6.5, 17.5] },
      marks: [course("alphaFrequency", { colour: 0 })],
    },
  ];
}

/** One second from the middle of an epoch's signal. */
function middleSecond(look: Omit<Mark, "style" | "x" | "y">, samples: Float64Array): Mark {
  const second = samples.subarray(samples.length >> 1).subarray(0, SHAPE_RATE);
  return mark(
    { style: "line", ...look },
    second.map((_, i) => i / SHAPE_RATE),
    second,
  );
}

function examplePlots({ time, band, reconstruction }: Example): Plot[] {
  const centres = Array.from({ length: (2 * WIDEST_DB) / BIN_DB + 1 }, (_, bin) => bin * BIN_DB - WIDEST_DB);
  const counts = centres.map(
    (centre) => band.triangularity.filter((value) => Math.round((value - centre) / BIN_DB) === 0).length,
  );
  const epoch = `the epoch that ends at ${clock(time)}`;
  const axes = { x: { label: "Seconds" }, y: { label: "µV" } };
  return [
    {
      title: "The waves that are measured",
      caption: `The 7-17 Hz band, in the middle of ${epoch}.`,
      ...axes,
      marks: [middleSecond({ colour: 0 }, band.samples)],
    },
    {
      title: "Single peaks and troughs",
      caption: `All those of ${epoch}. Flat ones lie left of 0, and pointed ones right of it.`,
      x: { label: TRIANGULARITY },
      y: { label: "Count" },
      marks: [mark({ style: "line", colour: 0 }, centres, counts)],
    },
    {
      title: "Alpha redrawn",
      caption: "The same second, within 1 Hz of the dominant frequency. All three have equal power there.",
      ...axes,
      marks: FORMS.map(({ form, ...look }) => middleSecond(look, reconstruction[form].alpha as Float64Array)),
    },
  ];
}

function spectralPlot(change: NonNullable<ShapeOverview["spectralChange"]>): Plot {
  const frequencies = change.frequencies.filter((hertz) => hertz <= TOP_FREQUENCY);
  const marks = [FORMS[1], FORMS[2]].flatMap(({ form, label, colour }) =>
    (["lower", "median", "upper"] as const).map((quartile) => {
      const look = quartile === "median" ? ({ label, style: "line" } as const) : ({ style: "dashed" } as const);
      return mark(
        { ...look, colour },
        frequencies,
        change[form].map((bin) => bin[quartile]),
      );
    }),
  );
  return {
    title: "What redrawing does to the spectrum",
    caption: "The median and quartiles over epochs. The harmonics of alpha add power where no rhythm was added.",
    x: { label: "Hz" },
    y: { label: "Change in power, dB" },
    marks,
  };
}

function betaRatioPlot(epochs: readonly ShapeEpoch[]): Plot {
  const all = epochs.flatMap(({ reconstruction }) => reconstruction ?? []);
  return {
    title: "What redrawing does to BetaRatio",
    caption: "Each point is an epoch. A higher BetaRatio reads as lighter anaesthesia.",
    x: { label: "Change in triangularity, dB" },
    y: { label: "Change in BetaRatio" },
    marks: [FORMS[1], FORMS[2]].map(({ form, ...look }) => {
      const change = (name: "triangularity" | "betaRatio") => all.map((one) => one[form][name] - one.original[name]);
      return mark({ ...look, style: pointStyle(all.length) }, change("triangularity"), change("betaRatio"));
    }),
  };
}

export function shapePlots({ epochs, example, spectralChange }: ShapeOverview): Plot[] {
  if (!example || !spectralChange) return [];
  return [...courses(epochs), ...examplePlots(example), spectralPlot(spectralChange), betaRatioPlot(epochs)];
}
