// Pointer and wheel, turned into changes of the view.
import { clamp, element } from "./dom.js";
import type { View } from "./view.js";

/** A shorter drag is a click by an unsteady hand. */
const LEAST_DRAG_PIXELS = 6;
const ZOOM_PER_WHEEL_PIXEL = 0.004;

/** Places are shares of the surface's width. */
interface Pointing {
  hover?(place: number): void;
  click(place: number, event: PointerEvent): void;
  drag?(from: number, to: number): void;
}

function placeOf(surface: HTMLElement, { clientX }: MouseEvent): number {
  const { left, width } = surface.getBoundingClientRect();
  return clamp((clientX - left) / width, 0, 1);
}

/** Tells clicks from drags, and shows a drag while it lasts. */
export function listenToPointer(surface: HTMLElement, { hover, click, drag }: Pointing): void {
  const selection = surface.appendChild(element("div", { className: "selection" }));
  let dragStart: number | undefined;
  const dragOf = (event: MouseEvent): number[] =>
    [dragStart ?? placeOf(surface, event), placeOf(surface, event)].sort((a, b) => a - b);
  const endDrag = (): void => {
    dragStart = undefined;
    selection.style.width = "0";
  };

  surface.onpointerdown = (event) => {
    if (event.button !== 0) return;
    dragStart = placeOf(surface, event);
    surface.setPointerCapture(event.pointerId);
  };
  surface.onpointermove = (event) => {
    const [from, to] = dragOf(event);
    if (drag) Object.assign(selection.style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
    // A finger that scrolls the page points at nothing.
    if (event.pointerType !== "touch") hover?.(placeOf(surface, event));
  };
  surface.onpointerup = (event) => {
    if (dragStart === undefined) return;
    const [from, to] = dragOf(event);
    endDrag();
    if ((to - from) * surface.clientWidth >= LEAST_DRAG_PIXELS) drag?.(from, to);
    else click(from, event);
  };
  surface.onpointercancel = endDrag;
}

/** `surface` lies exactly over the time axis. `pickEvent` says whether a click fell on an event, and went to it. */
export function steerView(
  surface: HTMLElement,
  view: View,
  pickEvent: (time: number, clientY: number) => boolean,
): void {
  const timeOf = (place: number): number => view.from + place * view.length;
  const secondOf = (place: number): number =>
    clamp(Math.round(timeOf(place)), Math.ceil(view.from), Math.floor(view.to));
  listenToPointer(surface, {
    hover(place) {
      // In a replay the cursor is the present, which only a click moves.
      if (!view.pinned && view.now === Infinity) view.point(secondOf(place));
    },
    click(place, { clientY }) {
      if (!pickEvent(timeOf(place), clientY)) view.pin(secondOf(place));
    },
    drag: (from, to) => view.show(timeOf(from), timeOf(to)),
  });
  surface.ondblclick = () => view.showAll();
  // The plain wheel scrolls the page. A pinch arrives as the wheel with Ctrl.
  surface.onwheel = (event) => {
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey || event.metaKey) {
      view.zoom(Math.exp(event.deltaY * ZOOM_PER_WHEEL_PIXEL), timeOf(placeOf(surface, event)));
    } else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) {
      view.pan((sideways / surface.clientWidth) * view.length);
    } else return;
    event.preventDefault();
  };
}
