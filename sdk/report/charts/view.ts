// What the panels share: the stretch of time in view, the cursor, and the page of EEG around it.
import { clock } from "../text.js";
import type { Span } from "../timeline.js";
import { timeOfDay } from "../times.js";
import { clamp } from "./dom.js";

/** In seconds. Shorter than this, a row a second makes no line. */
const SHORTEST_VIEW = 30;
/** In seconds: a page of paper EEG. */
const USUAL_PAGE = 10;
/** In µV: room for the slow waves of anaesthesia. */
const USUAL_GAIN = 100;

/** It outlives the charts, so that another channel or other settings open at the same place. */
export class View {
  /** The part of the recording that was scored. */
  readonly start: number;
  readonly end: number;
  /** The recorder's clock at 0 s, in seconds since some midnight. */
  readonly startTime: number | undefined;
  from: number;
  to: number;
  cursor = 0;
  /** Whether the cursor stays where it is as the pointer passes. */
  pinned = false;
  /** Nothing later than this is drawn. A replay moves it. */
  now = Infinity;
  pageStart = 0;
  pageLength = USUAL_PAGE;
  /** In µV from a trace's middle to its edge. */
  gain = USUAL_GAIN;
  /** The name of the track that is stepped through, once the user has chosen. */
  track: string | undefined;
  showsTimeOfDay = false;
  private readonly changes = new EventTarget();
  private frame = 0;

  constructor({ start, end }: Span, startTime?: number) {
    this.start = this.from = start;
    this.end = this.to = Math.max(end, start + 1);
    this.startTime = startTime;
    this.point(Math.round((this.start + this.end) / 2));
  }

  get length(): number {
    return this.to - this.from;
  }

  /** What to add to a time of the recording to get the time that is shown. Undefined for elapsed time. */
  get clockOffset(): number | undefined {
    return this.showsTimeOfDay ? this.startTime : undefined;
  }

  format(time: number): string {
    return this.clockOffset === undefined ? clock(time) : timeOfDay(this.clockOffset + time);
  }

  /** Listeners are called once a frame, however much has changed, until `signal` aborts. */
  onChange(listener: () => void, signal: AbortSignal): void {
    this.changes.addEventListener("change", listener, { signal });
  }

  changed(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.changes.dispatchEvent(new Event("change"));
    });
  }

  /** A pinned cursor may be left outside. */
  show(from: number, to: number): void {
    const length = Math.min(Math.max(to - from, SHORTEST_VIEW), this.end - this.start);
    this.from = clamp((from + to - length) / 2, this.start, this.end - length);
    this.to = this.from + length;
    if (!this.pinned && !this.holds(this.cursor)) this.place(clamp(this.cursor, this.from, this.to));
    this.changed();
  }

  showAll(): void {
    this.show(this.start, this.end);
  }

  /** Scales the view by `factor`, leaving the time `about` where it is on the screen. */
  zoom(factor: number, about = this.holds(this.cursor) ? this.cursor : (this.from + this.to) / 2): void {
    const scale = Math.max(factor, SHORTEST_VIEW / this.length);
    this.show(about - (about - this.from) * scale, about + (this.to - about) * scale);
  }

  pan(seconds: number): void {
    this.show(this.from + seconds, this.to + seconds);
  }

  isOf({ start, end }: Span): boolean {
    return start === this.start && end === this.end;
  }

  holds(time: number): boolean {
    return this.from <= time && time <= this.to;
  }

  /** Moves the cursor, and the view if the cursor has left it. By default the page is centred on the cursor. */
  point(time: number, pageStart?: number): void {
    this.place(time, pageStart);
    this.pan(this.holds(this.cursor) ? 0 : this.cursor - (this.from + this.to) / 2);
  }

  pin(time: number, pageStart?: number): void {
    this.pinned = true;
    this.point(time, pageStart);
  }

  unpin(): void {
    this.pinned = false;
    this.changed();
  }

  /** Moves the cursor and the page together. */
  shift(seconds: number): void {
    this.pin(this.cursor + seconds, this.pageStart + seconds);
  }

  setPageLength(seconds: number): void {
    this.pageLength = seconds;
    this.point(this.cursor);
  }

  /** While live, the cursor is the present and the future is hidden. */
  setLive(live: boolean): void {
    this.now = live ? this.cursor : Infinity;
    this.pin(this.cursor);
  }

  private place(time: number, pageStart = time - this.pageLength / 2): void {
    const lastStart = Math.max(this.start, Math.ceil(this.end) - this.pageLength);
    this.cursor = clamp(time, this.start, this.end);
    if (this.now < Infinity) this.now = this.cursor;
    this.pageStart =
      this.now < Infinity ? this.now - this.pageLength : clamp(Math.round(pageStart), this.start, lastStart);
  }
}
