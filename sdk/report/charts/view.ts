// What the panels share: the stretch of time in view and the cursor.
import { clamp } from "./dom.js";

const SHORTEST_VIEW = 30;

export class View {
  readonly duration: number;
  from = 0;
  to: number;
  cursor = 0;
  /** Nothing later than this is drawn. A replay moves it. */
  now = Infinity;
  private readonly listeners: (() => void)[] = [];
  private frame = 0;

  constructor(duration: number) {
    this.duration = Math.max(duration, 1);
    this.to = this.duration;
  }

  get length(): number {
    return this.to - this.from;
  }

  /** Listeners are called once a frame, however much has changed. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  show(from: number, to: number): void {
    const length = Math.min(Math.max(to - from, SHORTEST_VIEW), this.duration);
    this.from = clamp((from + to - length) / 2, 0, this.duration - length);
    this.to = this.from + length;
    this.cursor = clamp(this.cursor, this.from, this.to);
    this.changed();
  }

  showAll(): void {
    this.show(0, this.duration);
  }

  /** Scales the view by `factor`, leaving the time `about` where it is on the screen. */
  zoom(factor: number, about = this.cursor): void {
    const scale = Math.max(factor, SHORTEST_VIEW / this.length);
    this.show(about - (about - this.from) * scale, about + (this.to - about) * scale);
  }

  pan(seconds: number): void {
    this.show(this.from + seconds, this.to + seconds);
  }

  /** Moves the cursor, and the view as far as it must to keep the cursor in sight. */
  point(time: number): void {
    this.cursor = clamp(time, 0, this.duration);
    if (this.now < Infinity) this.now = this.cursor;
    this.pan(this.cursor - clamp(this.cursor, this.from, this.to));
  }

  /** Takes up the place of another view of the same recording. */
  follow({ from, to, cursor }: View): void {
    this.show(from, to);
    this.point(cursor);
  }

  /** While live, the cursor is the present and the future is hidden. */
  setLive(live: boolean): void {
    this.now = live ? this.cursor : Infinity;
    this.changed();
  }

  private changed(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      for (const listener of this.listeners) listener();
    });
  }
}
