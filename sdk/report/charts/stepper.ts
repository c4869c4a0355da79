// Walks the cursor through the events of one kind.
import { span } from "../text.js";
import { button, choice, element } from "./dom.js";
import { covers, type Marker, type Track } from "./tracks.js";
import type { View } from "./view.js";

/** The share of the page that shows what led up to an event which is too long to centre. */
const LEAD_IN = 0.2;

/** The first row of scores that belongs to the event. */
const cursorFor = ({ onset, duration }: Marker): number => onset + Math.min(duration, 1);

export class Stepper {
  readonly controls: HTMLElement[];
  private readonly tracks: readonly Track[];
  private readonly view: View;
  private readonly list: HTMLSelectElement;
  private readonly status = element("output", { className: "step-status", ariaLabel: "Event" });
  /** Tells apart events that begin together. */
  private visited: { item: Marker; cursor: number } | undefined;

  constructor(tracks: readonly Track[], view: View) {
    this.tracks = tracks;
    this.view = view;
    const options = tracks.map(({ name }, place) => [place, name] as const);
    this.list = choice("Kind of event", options, (place) => this.visit(tracks[+place], tracks[+place].items[0]));
    const previous = button("Previous", "The previous event of this kind (P)", () => this.step(-1));
    const next = button("Next", "The next event of this kind (N)", () => this.step(1));
    this.controls = tracks.length > 0 ? [this.list, previous, next, this.status] : [];
  }

  get track(): Track | undefined {
    return this.tracks.find(({ name }) => name === this.view.track) ?? this.tracks[0];
  }

  /** The event of the chosen kind that the cursor is on. */
  get current(): Marker | undefined {
    return this.justVisited() ?? this.track?.items.findLast((item) => covers(item, this.view.cursor));
  }

  /** A cursor that is not pinned lies wherever the pointer left it, so the walk then begins at the view's edge. */
  step(direction: 1 | -1): void {
    const { track, view } = this;
    if (!track) return;
    const { items } = track;
    const visited = this.justVisited();
    const after = (): Marker | undefined =>
      items.find((item) => (view.pinned ? cursorFor(item) > view.cursor : cursorFor(item) >= view.from));
    const before = (): Marker | undefined =>
      items.findLast((item) => (view.pinned ? cursorFor(item) < view.cursor : cursorFor(item) <= view.to));
    this.visit(track, visited ? items[items.indexOf(visited) + direction] : direction > 0 ? after() : before());
  }

  visit(track: Track, item: Marker | undefined): void {
    const { view } = this;
    view.track = track.name;
    view.changed();
    if (!item) return;
    const lead = Math.max(LEAD_IN * view.pageLength, (view.pageLength - item.duration) / 2);
    view.pin(cursorFor(item), Math.min(Math.round(item.onset - lead), Math.floor(item.onset)));
    this.visited = { item, cursor: view.cursor };
  }

  update(): void {
    const { track, current } = this;
    if (!track) return;
    this.list.value = String(this.tracks.indexOf(track));
    const count = track.items.length;
    const length = current && current.duration > 0 ? ` · ${lengthOf(current)}` : "";
    const text = current ? `${track.items.indexOf(current) + 1} of ${count}${length}` : `${count} in all`;
    if (this.status.value !== text) this.status.value = text;
  }

  private justVisited(): Marker | undefined {
    const { visited } = this;
    return visited?.cursor === this.view.cursor && this.track?.items.includes(visited.item) ? visited.item : undefined;
  }
}

/** Suppressions last for fractions of a second. */
const lengthOf = ({ duration }: Marker): string => (duration < 10 ? `${+duration.toFixed(1)} s` : span(duration));
