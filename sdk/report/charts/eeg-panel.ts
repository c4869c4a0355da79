// The signal itself, over the seconds that lead up to the cursor.
import { clock, figure } from "../text.js";
import { EXCERPT_SECONDS, type Excerpt } from "../timeline.js";
import { choice, element } from "./dom.js";
import { framePanel, GUTTER, type Panel, timeAxis } from "./panel.js";
import { axis, colour } from "./theme.js";
import type { View } from "./view.js";

export interface EegSource {
  title: string;
  /** The excerpt to show for a cursor at `time`, and the time at which it ends. */
  read(time: number): Promise<{ excerpt: Excerpt; end: number }>;
}

/** In µV. The gain is fixed, as on a monitor, so that a flat trace looks flat. */
const GAINS = [25, 50, 100, 250, 1000];
const USUAL_GAIN = 100;

export function eegPanel(source: EegSource, view: View): Panel {
  let gain = USUAL_GAIN;
  let end = 0;
  let shown: number | undefined;
  let busy = false;
  const note = element("p", { className: "note" });
  const gains = choice(
    "EEG scale",
    GAINS.map((microvolts) => [microvolts, `±${microvolts} µV`]),
    (value) => {
      gain = Number(value);
      plot.setData(plot.data);
    },
  );
  gains.value = String(gain);
  const { root, plot } = framePanel({
    title: source.title,
    height: 136,
    readings: [note, gains],
    options: {
      scales: { x: { time: false, range: () => [end - EXCERPT_SECONDS, end] }, y: { range: () => [-gain, gain] } },
      axes: [
        timeAxis(),
        axis({
          size: GUTTER,
          splits: () => [-gain, -gain / 2, 0, gain / 2, gain],
          values: (_, values) => values.map((value) => `${figure(value)} µV`),
        }),
      ],
      series: [{}, { stroke: () => colour("ink"), width: 1, pxAlign: 0, points: { show: false } }],
    },
  });

  /** One read at a time: a cursor that moves meanwhile is caught up with afterwards. */
  async function follow(): Promise<void> {
    if (busy) return;
    busy = true;
    try {
      while (shown !== view.cursor) {
        shown = view.cursor;
        const found = await source.read(shown);
        const { start, sampleRate, samples } = found.excerpt;
        end = found.end;
        const times = Array.from(samples, (_, i) => start + i / sampleRate);
        plot.setData([times, Array.from(samples, (sample) => (Number.isFinite(sample) ? sample : null))]);
        note.textContent = `Unfiltered, up to ${clock(end)}`;
      }
    } catch (error) {
      plot.setData([[], []]);
      note.textContent = (error as Error).message;
    } finally {
      busy = false;
    }
  }

  return { root, plot, draw: () => plot.setData(plot.data), read: () => void follow() };
}
