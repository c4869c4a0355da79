// Pointer, wheel and keyboard, turned into changes of the view.
import { clamp } from "./dom.js";
import type { View } from "./view.js";

export const GESTURE_HELP =
  "Drag to zoom, double-click for the whole. Keys: ← → move (with Shift, faster), + − zoom, 0 whole, N and P next and previous event.";

const LEAST_DRAG_PIXELS = 6;
const KEY_STEPS_PER_VIEW = 200;
const ZOOM_PER_WHEEL_PIXEL = 0.004;

/** `surface` lies exactly over the time axis. `selection` shows a drag. */
export function listenToPointer(surface: HTMLElement, selection: HTMLElement, view: View): void {
  let dragStart: number | undefined;
  const pixelOf = ({ clientX }: MouseEvent): number =>
    clamp(clientX - surface.getBoundingClientRect().left, 0, surface.clientWidth);
  const timeOf = (pixel: number): number => view.from + (pixel / surface.clientWidth) * view.length;
  const dragOf = (event: MouseEvent): number[] => [dragStart ?? pixelOf(event), pixelOf(event)].sort((a, b) => a - b);
  const endDrag = (): void => {
    dragStart = undefined;
    selection.style.width = "0";
  };

  surface.onpointerdown = (event) => {
    if (event.button !== 0) return;
    dragStart = pixelOf(event);
    surface.setPointerCapture(event.pointerId);
  };
  surface.onpointermove = (event) => {
    const [left, right] = dragOf(event);
    Object.assign(selection.style, { left: `${left}px`, width: `${right - left}px` });
    // In a replay the cursor is the present, which only a click moves.
    if (view.now === Infinity) view.point(Math.round(timeOf(pixelOf(event))));
  };
  surface.onpointerup = (event) => {
    if (dragStart === undefined) return;
    const [left, right] = dragOf(event);
    endDrag();
    if (right - left >= LEAST_DRAG_PIXELS) view.show(timeOf(left), timeOf(right));
    else view.point(Math.round(timeOf(left)));
  };
  surface.onpointercancel = endDrag;
  surface.ondblclick = () => view.showAll();
  // The plain wheel scrolls the page. A pinch arrives as the wheel with Ctrl.
  surface.onwheel = (event) => {
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey || event.metaKey)
      view.zoom(Math.exp(event.deltaY * ZOOM_PER_WHEEL_PIXEL), timeOf(pixelOf(event)));
    else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) view.pan(timeOf(sideways) - view.from);
    else return;
    event.preventDefault();
  };
}

export function listenToKeys(surface: HTMLElement, view: View, onsets: readonly number[]): void {
  const jumpTo = (onset: number | undefined): void => {
    if (onset === undefined) return;
    if (onset < view.from || onset > view.to) view.pan(onset - (view.from + view.to) / 2);
    view.point(onset);
  };
  surface.onkeydown = (event) => {
    const step = Math.max(1, Math.round(view.length / KEY_STEPS_PER_VIEW)) * (event.shiftKey ? 10 : 1);
    const actions: Record<string, () => void> = {
      arrowleft: () => view.point(view.cursor - step),
      arrowright: () => view.point(view.cursor + step),
      home: () => view.point(0),
      end: () => view.point(view.duration),
      "+": () => view.zoom(0.5),
      "=": () => view.zoom(0.5),
      "-": () => view.zoom(2),
      "0": () => view.showAll(),
      n: () => jumpTo(onsets.find((onset) => onset > view.cursor)),
      p: () => jumpTo(onsets.findLast((onset) => onset < view.cursor)),
    };
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
}
