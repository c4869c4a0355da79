// The signal itself, a page at a time.
import uPlot from "uplot";
import { figure } from "../text.js";
import type { Strip } from "../timeline.js";
import { catchUp } from "./catch-up.js";
import { choice, element } from "./dom.js";
import { drawTrace, nameEvents, type Row, shadeEvents } from "./eeg-strips.js";
import { listenToPointer } from "./gestures.js";
import { drawLabel, drawMarkers, LABEL_HEIGHT } from "./labels.js";
import { fitBox, framePanel, type Panel, setText } from "./panel.js";
import { colour, isNarrow, swatch } from "./theme.js";
import { colourOfKind, kindsOf, nameOfKind, type Track } from "./tracks.js";
import type { View } from "./view.js";

export interface EegPage {
  start: number;
  end: number;
  /** The scored channel is the first. */
  strips: Strip[];
  /** What was done to the signal. */
  note: string;
  /** Why the page may not be what the reader takes it for. */
  caution: string;
}

export interface EegSource {
  title: string;
  controls: HTMLElement[];
  /** Changes whenever `read` would give another page. */
  wanted(): string;
  read(): Promise<EegPage>;
  /** Hears of a drag over the page. */
  onSelect?(start: number, end: number): void;
}

/** In µV. The gain is fixed, as on a monitor, so that a flat trace looks flat. */
const GAINS = [10, 25, 50, 100, 250, 500, 1000];
/** In strips: room above the first of several and below the last, into which their large waves may run. */
const HEADROOM = 0.3;
/** More would cover the charts that scroll under them. */
const MOST_STRIPS_KEPT_IN_SIGHT = 8;
/** In characters, which is what the gutter holds. */
const LONGEST_NAME = 11;

/** Channels' names differ at their ends. */
function shortName(name: string): string {
  const bare = name.replace(/^EEG (?=.)/i, "");
  return bare.length > LONGEST_NAME ? `…${bare.slice(1 - LONGEST_NAME)}` : bare;
}

/** What is not EEG, such as the ECG, has another size or unit, and so fills its own strip. */
const ownGain = ({ samples }: Strip): number => samples.reduce((most, x) => Math.max(most, Math.abs(x) || 0), 0) || 1;

export function eegPanel(source: EegSource, tracks: readonly Track[], view: View): Panel {
  let page: EegPage = { start: 0, end: view.pageLength, strips: [], note: "", caution: "" };
  const note = element("p", { className: "note" });
  const caution = element("p", { className: "why" });
  const cursor = element("div", { className: "cursor" });
  const shades = element("ul", { className: "legend" });
  const kinds = (): string[] => kindsOf(page.strips.flatMap(({ events = [] }) => events));
  const gains = choice(
    "EEG scale",
    GAINS.map((microvolts) => [microvolts, `±${microvolts} µV`]),
    (value) => {
      view.gain = Number(value);
      draw();
    },
  );

  /** As shares of the plot's height, from its top. */
  function rowOf(place: number): Row {
    const headroom = page.strips.length > 1 ? HEADROOM : 0;
    const height = 1 / (page.strips.length + 2 * headroom);
    return { top: (headroom + place) * height, height };
  }

  function eachStrip({ bbox }: uPlot, drawOne: (strip: Strip, row: Row) => void): void {
    for (const [place, strip] of page.strips.entries()) {
      const { top, height } = rowOf(place);
      drawOne(strip, { top: bbox.top + top * bbox.height, height: height * bbox.height });
    }
  }

  function drawStrips(plot: uPlot, context: CanvasRenderingContext2D): void {
    const { left, top, width, height } = plot.bbox;
    const line = LABEL_HEIGHT * uPlot.pxRatio;
    eachStrip(plot, (strip, row) => shadeEvents(plot, strip, row, view.now));
    eachStrip(plot, (strip, row) => {
      const isOther = strip.isEeg === false;
      context.strokeStyle = colour(isOther ? "muted" : "ink");
      drawTrace(plot, strip, row, isOther ? ownGain(strip) : view.gain);
    });
    eachStrip(plot, (strip, row) => {
      nameEvents(plot, strip, row, view.now);
      const corner = { left, top: row.top + row.height - line, room: width };
      if (isNarrow() && page.strips.length > 1) drawLabel(context, strip.name, "blue", corner);
    });
    const isOnPage = ({ kind, items }: Track): boolean =>
      kind === undefined && items.some(({ onset, duration }) => onset <= page.end && onset + duration >= page.start);
    for (const [place, track] of tracks.filter(isOnPage).entries()) {
      drawMarkers(plot, track.items, track.colour, top + height - (place + 1) * line, view.now);
    }
  }

  /** One channel has a scale of µV. Several have their names, on their zero lines. */
  function axisMarks(): { at: number; text: string }[] {
    const { strips } = page;
    if (strips.length > 1) {
      return strips.map(({ name }, place) => ({
        at: 1 - 2 * rowOf(place).top - rowOf(place).height,
        text: isNarrow() ? "" : shortName(name),
      }));
    }
    return [-1, -0.5, 0, 0.5, 1].map((at) => ({ at, text: figure(at * view.gain) + (isNarrow() ? "" : " µV") }));
  }

  const frame = framePanel({
    title: source.title,
    look: "eeg",
    view,
    showsTime: true,
    readings: [element("div", { className: "controls" }, ...source.controls, gains), note, shades, caution],
    timeRange: () => [page.start, page.end],
    valueRange: () => [-1, 1],
    valueAxis: {
      space: 1,
      splits: () => axisMarks().map(({ at }) => at),
      values: () => axisMarks().map(({ text }) => text),
    },
    before: drawStrips,
  });
  const { root, plot } = frame;
  const timeOf = (place: number): number => page.start + place * (page.end - page.start);
  const { onSelect } = source;
  plot.over.append(cursor);
  listenToPointer(plot.over, {
    click: (place) => view.pin(Math.round(timeOf(place)), page.start),
    drag: onSelect && ((from, to) => onSelect(timeOf(from), timeOf(to))),
  });

  const description = (): string => (page.strips.length > 1 ? `${page.note}, ${2 * view.gain} µV apart` : page.note);

  function placeCursor(): void {
    cursor.hidden = view.cursor < page.start || view.cursor > page.end;
    cursor.style.left = `${(100 * (view.cursor - page.start)) / (page.end - page.start)}%`;
  }

  function draw(): void {
    gains.value = String(view.gain);
    setText(note, description());
    setText(caution, page.caution);
    shades.replaceChildren(...kinds().map((kind) => element("li", {}, swatch(colourOfKind(kind)), nameOfKind(kind))));
    plot.setData([[], []]);
    placeCursor();
  }

  const follow = catchUp(
    root,
    () => source.wanted(),
    async () => {
      const before = page.strips.length;
      page = await source.read().catch(({ message }: Error) => ({ ...page, strips: [], caution: message }));
      if (!root.isConnected) return;
      if (page.strips.length !== before) {
        root.style.setProperty("--strips", String(page.strips.length));
        root.classList.toggle("tall", page.strips.length > MOST_STRIPS_KEPT_IN_SIGHT);
        fitBox(plot);
      }
      draw();
    },
  );

  return {
    ...frame,
    legend: () => [
      { label: description(), colours: [] },
      ...kinds().map((kind) => ({ label: nameOfKind(kind), colours: [colour(colourOfKind(kind))] })),
    ],
    draw,
    read() {
      follow();
      if (!root.ariaBusy) placeCursor();
    },
  };
}
