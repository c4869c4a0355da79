// Plays a recording back as a monitor would have shown it. Scoring is causal, so hiding the future is all it takes.
import { button, choice } from "../../report/charts/dom.js";
import type { Shortcut } from "../../report/charts/keys.js";
import type { View } from "../../report/charts/view.js";

const SPEEDS = [1, 5, 20, 60, 300];
const USUAL_SPEED = 5;
/** How much of the past a replay shows at first, in seconds. */
const TREND_LENGTH = 1800;
/** A tab that was hidden must not leap ahead. */
const LONGEST_FRAME = 0.25;

export class Replay {
  readonly controls: HTMLElement[];
  readonly shortcut: Shortcut = {
    keys: "Space, Escape",
    does: "Start or pause a replay; end it",
    actions: { " ": () => this.toggle(), escape: () => this.end() },
  };
  private readonly view: View;
  private readonly play = button("Replay", "Replay from the cursor as a live monitor (Space)", () => this.toggle());
  private readonly leave = button("End replay", "Show the whole recording again (Escape)", () => this.end());
  private readonly speed: HTMLSelectElement;
  private frame = 0;

  constructor(view: View) {
    this.view = view;
    this.speed = choice(
      "Replay speed",
      SPEEDS.map((speed) => [speed, `${speed}×`]),
      () => {},
    );
    this.speed.value = String(USUAL_SPEED);
    this.leave.hidden = true;
    this.controls = [this.play, this.speed, this.leave];
  }

  toggle(): void {
    if (this.frame) this.pause();
    else this.start();
  }

  pause(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    this.play.textContent = "Resume";
  }

  end(): void {
    if (this.leave.hidden) return;
    this.pause();
    this.play.textContent = "Replay";
    if (document.activeElement === this.leave) this.play.focus();
    this.leave.hidden = true;
    this.view.setLive(false);
    this.view.showAll();
  }

  private start(): void {
    const { view } = this;
    if (view.cursor >= view.end) view.point(view.start);
    if (view.length > TREND_LENGTH && this.leave.hidden) view.show(view.cursor - TREND_LENGTH, view.cursor);
    view.setLive(true);
    this.play.textContent = "Pause";
    this.leave.hidden = false;
    let before: number | undefined;
    const advance = (now: number): void => {
      const elapsed = Math.min((now - (before ?? now)) / 1000, LONGEST_FRAME);
      before = now;
      const next = view.cursor + elapsed * Number(this.speed.value);
      // The trend moves on a stretch at a time, as on a monitor, and so is not redrawn every frame.
      if (next > view.to) view.pan(view.length / 4);
      view.point(next);
      if (next < view.end) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.frame = requestAnimationFrame(advance);
  }
}
