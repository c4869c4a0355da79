// Judging a channel's events, and marking stretches of it.
import { button } from "../../report/charts/dom.js";
import type { Shortcut } from "../../report/charts/keys.js";
import type { Stack } from "../../report/charts/stack.js";
import type { Colour } from "../../report/charts/theme.js";
import type { Marker, Track } from "../../report/charts/tracks.js";
import type { View } from "../../report/charts/view.js";
import { type Mark, markTime } from "../marks.js";
import { type MarkBook, verdictOn } from "./mark-book.js";
import { askMark } from "./mark-form.js";

const COLOURS: Record<Mark["origin"], Colour> = { accepted: "green", rejected: "muted", added: "blue" };
const USUAL_LABELS = ["spike", "monophasic", "suppression", "artefact", "awake", "none"];

export class Review {
  readonly track: Track = { name: "marks", lane: "marks", colour: "blue", items: [] };
  private readonly accept = button("Accept", "It is what the flag says (A)", () => this.judge(true));
  private readonly reject = button("Reject", "It is not what the flag says (R)", () => this.judge(false));
  private readonly clear = button("Clear", "Remove this verdict or mark (Delete)", () => this.remove());
  private readonly add = button("Mark…", "Label this page, or drag over the EEG (M)", () => this.markPage());
  readonly controls = [this.accept, this.reject, this.clear, this.add];
  readonly shortcuts: Shortcut[] = [
    {
      keys: "A, R",
      does: "Accept or reject the event, and go to the next",
      // A held key must not judge what nobody has seen.
      actions: { a: ({ repeat }) => repeat || this.judge(true), r: ({ repeat }) => repeat || this.judge(false) },
    },
    { keys: "M", does: "Add a mark; or drag over the EEG", actions: { m: () => this.markPage() } },
    {
      keys: "Delete",
      does: "Remove a verdict or mark",
      actions: { delete: () => this.remove(), backspace: () => this.remove() },
    },
  ];
  private readonly book: MarkBook;
  private readonly channel: string;
  private readonly view: View;
  private markOf = new Map<Marker | undefined, Mark>();
  private shown: readonly Mark[] | undefined;
  private stack: Stack | undefined;
  private lastLabel = "";

  constructor(book: MarkBook, channel: string, view: View) {
    this.book = book;
    this.channel = channel;
    this.view = view;
  }

  attach(stack: Stack): void {
    this.stack = stack;
    this.view.onChange(() => this.update(), stack.signal);
    this.update();
  }

  /** Rows of scores are whole seconds, and so are marks. */
  async markStretch(from: number, to: number): Promise<void> {
    const { view, book, channel } = this;
    const end = markTime(Math.min(Math.max(Math.round(to), Math.round(from) + 1), view.end));
    const start = Math.max(view.start, Math.min(Math.round(from), Math.ceil(end) - 1));
    const used = book.marks.filter(({ origin }) => origin === "added").map(({ label }) => label);
    const mark = await askMark(
      { channel, start, end, label: this.lastLabel },
      [...new Set([...used, ...USUAL_LABELS])],
      view,
    );
    if (!mark) return;
    this.lastLabel = mark.label;
    book.add(mark);
  }

  private markPage(): void {
    void this.markStretch(this.view.pageStart, this.view.pageStart + this.view.pageLength);
  }

  /** The mark that would record this verdict on the event at the cursor. */
  private verdict(accepted: boolean): Mark | undefined {
    const { track, current } = this.stack?.stepper ?? {};
    return track?.kind !== undefined && current ? verdictOn(this.channel, track.kind, current, accepted) : undefined;
  }

  private judge(accepted: boolean): void {
    const verdict = this.verdict(accepted);
    const stepper = this.stack?.stepper;
    if (!verdict || !stepper?.track) return;
    this.book.add(verdict);
    // From the event itself, wherever in it the cursor was.
    stepper.visit(stepper.track, stepper.current);
    stepper.step(1);
  }

  /** The verdict on the event at the cursor, or else the mark that the cursor is on. */
  private markHere(): Mark | undefined {
    const verdict = this.verdict(true);
    const { cursor } = this.view;
    return (
      (verdict && this.book.rivalOf(verdict)) ??
      this.markOf.get(this.stack?.stepper.current) ??
      [...this.markOf.values()].findLast(
        ({ origin, start, end }) => origin === "added" && start < cursor && cursor <= end,
      )
    );
  }

  private remove(): void {
    const mark = this.markHere();
    if (mark) this.book.remove(mark);
  }

  private update(): void {
    if (this.shown !== this.book.marks) this.showMarks();
    const mark = this.markHere();
    const canJudge = this.verdict(true) !== undefined;
    Object.assign(this.accept, { ariaDisabled: !canJudge, ariaPressed: canJudge && mark?.origin === "accepted" });
    Object.assign(this.reject, { ariaDisabled: !canJudge, ariaPressed: canJudge && mark?.origin === "rejected" });
    this.clear.ariaDisabled = String(!mark);
  }

  private showMarks(): void {
    this.shown = this.book.marks;
    const own = this.shown.filter(({ channel }) => channel === this.channel || channel === "");
    const markers = own.map(({ start, end, label, origin }): Marker => {
      return {
        onset: start,
        duration: end - start,
        text: origin === "accepted" ? `✓ ${label}` : label,
        colour: COLOURS[origin],
      };
    });
    this.markOf = new Map(markers.map((marker, place) => [marker, own[place]]));
    this.track.items = markers;
    this.stack?.redrawTracks();
  }
}
