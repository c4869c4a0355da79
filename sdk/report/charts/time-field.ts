// Where the cursor is, as a field in which another time can be typed.
import { parseElapsed, parseTimeOfDay } from "../times.js";
import { button, choice, element } from "./dom.js";
import type { View } from "./view.js";

/** The time that `field` holds, read as the view shows times. Otherwise NaN, and the field is marked invalid. */
export function timeIn(field: HTMLInputElement, view: View): number {
  const { clockOffset, start, end, cursor } = view;
  const time =
    clockOffset === undefined ? parseElapsed(field.value) : parseTimeOfDay(field.value, clockOffset, end, cursor);
  // The end is shown rounded, and must be accepted as it is shown.
  const isInside = time >= start && time <= Math.ceil(end);
  const forms = clockOffset === undefined ? "h:mm:ss, m:ss, seconds, or such as 90 min" : "hh:mm or hh:mm:ss";
  field.setCustomValidity(
    isInside ? "" : `Give a time from ${view.format(start)} to ${view.format(end)}, as ${forms}.`,
  );
  return isInside ? Math.min(time, end) : Number.NaN;
}

export class TimeField {
  readonly root: HTMLElement;
  readonly input = element("input", { className: "time", ariaLabel: "Go to time", title: "Type a time to go to (G)" });
  private readonly view: View;
  private readonly pin: HTMLButtonElement;

  /** `onLeave` takes the focus back, so that the keys work again. */
  constructor(view: View, onLeave: () => void) {
    this.view = view;
    this.pin = button(
      "Pin",
      "Hold the cursor in place (a click on a chart), or let it follow the pointer (Escape)",
      () => (view.pinned ? view.unpin() : view.pin(view.cursor)),
    );
    this.root = element("div", { className: "time-field" }, this.pin, this.input);
    if (view.startTime !== undefined) this.root.append(this.clockChooser());
    this.input.onfocus = () => this.input.select();
    this.input.oninput = () => this.input.setCustomValidity("");
    this.input.onblur = () => view.changed();
    this.input.onkeydown = ({ key }) => {
      if (key === "Escape" || (key === "Enter" && this.go())) onLeave();
    };
  }

  update(): void {
    this.pin.ariaPressed = String(this.view.pinned);
    if (document.activeElement === this.input) return;
    this.input.value = this.view.format(this.view.cursor);
    this.input.setCustomValidity("");
  }

  private go(): boolean {
    const time = timeIn(this.input, this.view);
    if (!Number.isNaN(time)) this.view.pin(time);
    return this.input.reportValidity();
  }

  private clockChooser(): HTMLSelectElement {
    const list = choice("Time shown", Object.entries({ elapsed: "Elapsed", clock: "Clock" }), (value) => {
      this.view.showsTimeOfDay = value === "clock";
      this.view.changed();
    });
    list.value = this.view.showsTimeOfDay ? "clock" : "elapsed";
    return list;
  }
}
