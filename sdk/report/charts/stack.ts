// A channel's panels on one time axis, with one cursor and one zoom. The report and the viewer both show this.
import { FLAG_CAUTION, span } from "../text.js";
import type { Series, Timeline } from "../timeline.js";
import { button, choice, element } from "./dom.js";
import { type EegSource, eegPanel } from "./eeg-panel.js";
import { steerView } from "./gestures.js";
import { imageOf } from "./image.js";
import { chartShortcuts, keyHelp, listenToKeys, type Shortcut } from "./keys.js";
import { type LanePanel, lanePanel } from "./lane-panel.js";
import { groupOf, labelOf, layOut } from "./layout.js";
import { linePanel } from "./line-panel.js";
import { fitBox, type Panel } from "./panel.js";
import { savePng } from "./save.js";
import { type ReadSpectra, spectralPanel } from "./spectral-panel.js";
import { Stepper } from "./stepper.js";
import { onAppearanceChange } from "./theme.js";
import { TimeField } from "./time-field.js";
import { type Track, tracksOf } from "./tracks.js";
import type { View } from "./view.js";

export interface StackContents {
  /** The recording's, for saved images. */
  name: string;
  timeline: Timeline;
  view: View;
  eeg?: EegSource;
  readSpectra?: ReadSpectra;
  /** What is drawn beside the timeline's own. */
  tracks?: readonly Track[];
  shortcuts?: readonly Shortcut[];
  /** Controls for the bar above the EEG, and for the one above the charts. */
  eventControls?: readonly HTMLElement[];
  chartControls?: readonly HTMLElement[];
}

/** Longer than the pause between the repeats of a held key, and shorter than a scroll to the panel takes. */
const REST_MS = 200;
/** In CSS pixels. A panel that shows less than this shows only its margin. */
const LEAST_IN_SIGHT = 24;

export class Stack {
  readonly root: HTMLElement;
  readonly stepper: Stepper;
  /** Takes the pointer for all panels but the EEG. */
  readonly surface = element("div", { className: "surface", tabIndex: 0, role: "slider", ariaLabel: "Time cursor" });
  private readonly contents: StackContents;
  private readonly rows = element("div", { className: "rows" }, this.surface);
  private readonly cursor = element("div", { className: "cursor" });
  /** Shows which seconds the page of EEG holds. */
  private readonly pageBox = element("div", { className: "page-box" });
  private readonly time: TimeField;
  private readonly panels = new Set<Panel>();
  private readonly lanes: LanePanel;
  private readonly eeg: Panel | undefined;
  private readonly closing = new AbortController();
  private drawn = "";
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor(contents: StackContents) {
    const { timeline, view, eeg, eventControls = [], chartControls = [] } = contents;
    const tracks = [...tracksOf(timeline), ...(contents.tracks ?? [])];
    const { leading, following, others, unasked } = layOut(timeline);
    this.contents = contents;
    this.stepper = new Stepper(tracks, view);
    this.time = new TimeField(view, () => this.surface.focus({ preventScroll: true }));
    this.lanes = lanePanel(tracks, timeline, view);
    this.eeg = eeg && eegPanel(eeg, tracks, view);
    const shortcuts = [...chartShortcuts(view, this.stepper, this.time.input), ...(contents.shortcuts ?? [])];

    const eventBar = element(
      "div",
      { className: "toolbar" },
      ...this.stepper.controls,
      ...eventControls,
      this.time.root,
    );
    const review = element("div", { className: "review" }, eventBar);
    if (this.eeg) this.add(this.eeg, review);
    if (timeline.spectra) this.add(spectralPanel(timeline.spectra, timeline, view, contents.readSpectra));
    for (const group of leading) this.add(linePanel(group, timeline, view));
    this.add(this.lanes);
    for (const group of following) this.add(linePanel(group, timeline, view));

    const chartBar = element(
      "div",
      { className: "toolbar" },
      button("Zoom in", "Zoom in (+)", () => view.zoom(0.5)),
      button("Zoom out", "Zoom out (−)", () => view.zoom(2)),
      button("Whole", "Show the whole recording (0)", () => view.showAll()),
      ...(others.length > 0 ? [this.seriesChooser(others, unasked)] : []),
      ...chartControls,
      button("Save image", "Save all the charts as one PNG image", () => this.save([...this.panels], "charts")),
      ...keyHelp(shortcuts),
    );
    this.root = element("div", { className: "stack" }, review, chartBar, this.rows, ...notesOn(timeline));

    Object.assign(this.surface, { ariaValueMin: String(view.start), ariaValueMax: String(view.end) });
    this.surface.append(this.pageBox, this.cursor);
    steerView(this.surface, view, (time, clientY) => {
      const found = this.lanes.eventAt(time, clientY);
      if (found) this.stepper.visit(found.track, found.item);
      return found !== undefined;
    });
    listenToKeys(shortcuts, this.closing.signal);
    view.onChange(() => this.update(), this.closing.signal);
    onAppearanceChange(this.root, () => this.redraw(), this.closing.signal);
  }

  /** Aborts when the stack is closed. */
  get signal(): AbortSignal {
    return this.closing.signal;
  }

  /** Puts the stack on the page. The style sheet shares out the height of the window that is left there. */
  showAfter(place: Element): void {
    const measure = (): void => {
      const above = this.root.getBoundingClientRect().top + scrollY;
      this.root.style.setProperty("--taken", `${above + this.lanes.root.offsetHeight}px`);
    };
    place.after(this.root);
    measure();
    addEventListener("resize", measure, { signal: this.signal });
  }

  close(): void {
    this.closing.abort();
    for (const { plot } of this.panels) plot.destroy();
    this.root.remove();
  }

  /** For a track whose items have changed. */
  redrawTracks(): void {
    this.eeg?.draw();
    this.lanes.draw();
    this.contents.view.changed();
  }

  private redraw(): void {
    for (const { plot } of this.panels) fitBox(plot);
    this.drawn = this.wanted();
    for (const panel of this.panels) panel.draw();
    this.update();
  }

  /** A cursor that moves within the view costs no drawing, and nor does a replay until it has a new row to show. */
  private wanted(): string {
    const { from, to, now, clockOffset } = this.contents.view;
    return [from, to, Math.floor(now), clockOffset].join();
  }

  /** Half the panels lie below a laptop's window. They wait until the view has come to rest. */
  private drawInSight(): void {
    const below = [...this.panels].filter(
      ({ root }) => root.getBoundingClientRect().top > innerHeight - LEAST_IN_SIGHT,
    );
    this.drawn = this.wanted();
    for (const panel of this.panels) if (!below.includes(panel)) panel.draw();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      for (const panel of below) if (panel.root.isConnected) panel.draw();
    }, REST_MS);
  }

  private add(panel: Panel, parent: HTMLElement = this.rows): void {
    const save = button("PNG", `Save “${panel.title}” as an image`, () => this.save([panel], panel.title));
    panel.root.append(element("div", { className: "corner" }, Object.assign(save, { ariaLabel: save.title })));
    this.panels.add(panel);
    parent.append(panel.root);
  }

  private async save(panels: readonly Panel[], title: string): Promise<void> {
    this.redraw();
    // uPlot paints in a microtask.
    await Promise.resolve();
    const { name, timeline } = this.contents;
    savePng(imageOf(`${name} · ${timeline.channel}`, panels, this.lanes), `${name} ${title}`);
  }

  /** A list of the series that have no standard panel. Choosing one gives it a panel, which can be closed again. */
  private seriesChooser(others: Series[], unasked: Series[]): HTMLSelectElement {
    const { timeline, view } = this.contents;
    const show = (series: Series): Panel => {
      const place = others.indexOf(series);
      const option = list.options[place + 1];
      const panel = linePanel(groupOf(series, place), timeline, view);
      const close = button("×", `Hide ${labelOf(series)}`, () => {
        this.panels.delete(panel);
        panel.plot.destroy();
        panel.root.remove();
        option.disabled = false;
        list.focus({ preventScroll: true });
      });
      option.disabled = true;
      this.add(panel);
      panel.root.lastElementChild?.append(Object.assign(close, { ariaLabel: close.title }));
      return panel;
    };
    const options = others.map((series, place) => [place, labelOf(series)] as const);
    const list = choice("Add a chart", [["", "Add a chart…"], ...options], (place) => {
      show(others[Number(place)]).root.scrollIntoView({ block: "nearest" });
      list.value = "";
      this.redraw();
    });
    unasked.forEach(show);
    return list;
  }

  private update(): void {
    const { view } = this.contents;
    const { from, cursor, length } = view;
    if (this.wanted() !== this.drawn) this.drawInSight();
    for (const panel of this.panels) panel.read();
    this.stepper.update();
    this.time.update();
    const share = (seconds: number): string => `${(100 * seconds) / length}%`;
    this.cursor.style.left = share(cursor - from);
    this.cursor.classList.toggle("pinned", view.pinned);
    Object.assign(this.pageBox.style, { left: share(view.pageStart - from), width: share(view.pageLength) });
    const readings = [...this.rows.querySelectorAll(".reading, .here, .why")].map(({ childNodes }) =>
      Array.from(childNodes, (node) => node.textContent).join(" "),
    );
    this.surface.ariaValueNow = String(cursor);
    this.surface.ariaValueText = [view.format(cursor), ...readings].filter(Boolean).join(";");
  }
}

function notesOn({ interval, step, series, cutoffs }: Timeline): HTMLElement[] {
  const notes = [
    ...(interval > step ? [`Each value here is the mean of ${span(interval)}.`] : []),
    ...(series.some(({ name }) => Object.hasOwn(cutoffs, name)) ? [FLAG_CAUTION] : []),
  ];
  return notes.map((text) => element("p", { className: "note" }, text));
}
