// A channel's panels on one time axis, with one cursor and one zoom. The report and the viewer both show this.
import { clock, FLAG_CAUTION, span } from "../text.js";
import type { Series, Timeline } from "../timeline.js";
import { button, choice, element } from "./dom.js";
import { type EegSource, eegPanel } from "./eeg-panel.js";
import { GESTURE_HELP, listenToKeys, listenToPointer } from "./gestures.js";
import { lanePanel, onsetsOf } from "./lane-panel.js";
import { groupOf, labelOf, layOut } from "./layout.js";
import { fitWidth, type Panel } from "./panel.js";
import { spectralPanel } from "./spectral-panel.js";
import { onAppearanceChange } from "./theme.js";
import { tracePanel } from "./trace-panel.js";
import { View } from "./view.js";

export class Stack {
  readonly root: HTMLElement;
  readonly toolbar: HTMLElement;
  readonly view: View;
  /** Takes the pointer and the keyboard for all panels. */
  readonly surface = element("div", { className: "surface", tabIndex: 0, role: "slider", ariaLabel: "Time cursor" });
  private readonly timeline: Timeline;
  private readonly rows = element("div", { className: "rows" }, this.surface);
  private readonly cursor = element("div", { className: "cursor" });
  private readonly time = element("b", { className: "time" });
  private readonly panels = new Set<Panel>();
  private readonly eeg: Panel | undefined;
  private readonly closing = new AbortController();
  private drawn = "";

  constructor(timeline: Timeline, eeg?: EegSource) {
    const view = new View(timeline.duration);
    this.view = view;
    this.timeline = timeline;
    this.eeg = eeg && eegPanel(eeg, view);
    const { groups, others, unasked } = layOut(timeline);
    if (timeline.spectra) this.add(spectralPanel(timeline.spectra, timeline, view));
    for (const group of groups) this.add(tracePanel(group, timeline, view));
    this.add(lanePanel(timeline, view));

    this.toolbar = element(
      "div",
      { className: "toolbar" },
      button("Zoom in", "Zoom in (+)", () => view.zoom(0.5)),
      button("Zoom out", "Zoom out (−)", () => view.zoom(2)),
      button("Whole", "Show the whole recording (0)", () => view.showAll()),
      ...(others.length > 0 ? [this.seriesChooser(others, unasked)] : []),
      this.time,
    );
    const { interval, step } = timeline;
    const grain = interval > step ? ` Each value here is the mean of ${span(interval)}.` : "";
    const help = element("p", { className: "note help" }, GESTURE_HELP + grain);
    this.root = element("div", { className: "stack" }, this.toolbar, this.eeg?.root ?? "", this.rows, help);
    const hasCutoffs = timeline.series.some(({ name }) => Object.hasOwn(timeline.cutoffs, name));
    if (hasCutoffs) this.root.append(element("p", { className: "note help" }, FLAG_CAUTION));

    const selection = element("div", { className: "selection" });
    Object.assign(this.surface, { ariaValueMin: "0", ariaValueMax: String(view.duration) });
    this.surface.append(selection, this.cursor);
    listenToPointer(this.surface, selection, view);
    listenToKeys(this.surface, view, onsetsOf(timeline));
    view.point(Math.round(view.duration / 2));
    view.onChange(() => this.update());
    onAppearanceChange(this.root, () => this.redraw(), this.closing.signal);
  }

  close(): void {
    this.closing.abort();
    for (const { plot } of this.panels) plot.destroy();
    this.eeg?.plot.destroy();
    this.root.remove();
  }

  private add(panel: Panel): void {
    this.panels.add(panel);
    this.rows.append(panel.root);
  }

  /** A list of the series that have no standard panel. Choosing one gives it a panel, which can be closed again. */
  private seriesChooser(others: Series[], unasked: Series[]): HTMLSelectElement {
    const show = (series: Series): void => {
      const place = others.indexOf(series);
      const option = list.options[place + 1];
      const panel = tracePanel(groupOf(series, place), this.timeline, this.view);
      const close = button("×", `Hide ${labelOf(series)}`, () => {
        this.panels.delete(panel);
        panel.plot.destroy();
        panel.root.remove();
        option.disabled = false;
        list.focus();
      });
      panel.root.append(Object.assign(close, { className: "close", ariaLabel: close.title }));
      option.disabled = true;
      this.add(panel);
    };
    const options = others.map((series, place) => [place, labelOf(series)] as const);
    const list = choice("Add a chart", [["", "Add a chart…"], ...options], (place) => {
      show(others[Number(place)]);
      list.value = "";
      this.redraw();
    });
    unasked.forEach(show);
    return list;
  }

  private redraw(): void {
    this.drawn = "";
    for (const { plot } of this.panels) fitWidth(plot);
    if (this.eeg) fitWidth(this.eeg.plot);
    this.eeg?.draw();
    this.update();
  }

  private update(): void {
    if (this.closing.signal.aborted) return;
    const { from, to, now, cursor, length } = this.view;
    // A cursor that moves within the view costs no drawing, and nor does a replay until it has a new row to show.
    const wanted = [from, to, Math.floor(now)].join();
    if (wanted !== this.drawn) for (const panel of this.panels) panel.draw();
    this.drawn = wanted;
    for (const panel of this.panels) panel.read();
    this.eeg?.read();
    this.cursor.style.left = `${(100 * (cursor - from)) / length}%`;
    this.time.textContent = clock(cursor);
    const readings = [...this.rows.querySelectorAll(".reading, .here")].map(({ childNodes }) =>
      Array.from(childNodes, (node) => node.textContent).join(" "),
    );
    Object.assign(this.surface, {
      ariaValueNow: String(cursor),
      ariaValueText: [clock(cursor), ...readings].join(";"),
    });
  }
}
