// The keyboard. One list gives both the actions and their help.
import { button, element } from "./dom.js";
import type { Stepper } from "./stepper.js";
import type { View } from "./view.js";

export interface Shortcut {
  /** As the help shows them. */
  keys: string;
  does: string;
  /** By `KeyboardEvent.key`, in lower case. */
  actions?: Record<string, (event: KeyboardEvent) => void>;
}

export function chartShortcuts(view: View, stepper: Stepper, timeField: HTMLElement): Shortcut[] {
  const move = (direction: number, byPage: boolean): void => view.shift(direction * (byPage ? view.pageLength : 1));
  const zoomIn = (): void => view.zoom(0.5);
  return [
    {
      keys: "Click, Escape",
      does: "Pin the cursor; let it follow the pointer",
      actions: { escape: () => view.unpin() },
    },
    {
      keys: "N, P",
      does: "Next and previous event of the chosen kind, or click its lane",
      actions: { n: () => stepper.step(1), p: () => stepper.step(-1) },
    },
    {
      keys: "← →",
      does: "Move by a second; with Shift, by a page",
      actions: { arrowleft: ({ shiftKey }) => move(-1, shiftKey), arrowright: ({ shiftKey }) => move(1, shiftKey) },
    },
    {
      keys: "Page Up, Page Down",
      does: "Turn the page of EEG",
      actions: { pageup: () => move(-1, true), pagedown: () => move(1, true) },
    },
    {
      keys: "G, Home, End",
      does: "Go to a time, the start, the end",
      actions: { g: () => timeField.focus(), home: () => view.pin(view.start), end: () => view.pin(view.end) },
    },
    {
      keys: "+ −",
      does: "Zoom; or drag, pinch, or Ctrl + wheel",
      actions: { "+": zoomIn, "=": zoomIn, "-": () => view.zoom(2) },
    },
    { keys: "0", does: "Show the whole; or double-click", actions: { "0": () => view.showAll() } },
    { keys: "Shift + wheel", does: "Pan" },
  ];
}

/** Keys work wherever the focus is, so that none is lost after a click on a control, but for the control's own. */
export function listenToKeys(shortcuts: readonly Shortcut[], signal: AbortSignal): void {
  const onKey = (event: KeyboardEvent): void => {
    const key = event.key.toLowerCase();
    const isControlsOwn = (event.target as Element).closest(key === " " ? "input, button, select, summary" : "input");
    const isCovered = document.querySelector("dialog[open], :popover-open");
    if (isControlsOwn || isCovered || event.ctrlKey || event.metaKey || event.altKey) return;
    for (const { actions = {} } of shortcuts) {
      if (!Object.hasOwn(actions, key)) continue;
      event.preventDefault();
      actions[key](event);
    }
  };
  document.addEventListener("keydown", onKey, { signal });
}

export function keyHelp(shortcuts: readonly Shortcut[]): HTMLElement[] {
  const rows = shortcuts.flatMap(({ keys, does }) => [element("dt", {}, keys), element("dd", {}, does)]);
  const help = element("div", { className: "key-help", popover: "auto" }, element("dl", {}, ...rows));
  return [
    Object.assign(
      button("Keys", "Keys and gestures", () => {}),
      { popoverTargetElement: help },
    ),
    help,
  ];
}
