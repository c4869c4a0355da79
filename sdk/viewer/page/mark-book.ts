// The marks of the open recording, on all its channels.
import type { Stretch } from "../../report/timeline.js";
import { type Mark, markTime } from "../marks.js";

type Place = Pick<Mark, "channel" | "start" | "end">;

const isSamePlace = (a: Place, b: Place): boolean => a.channel === b.channel && a.start === b.start && a.end === b.end;

/** What a mark is about: an accepted and a rejected spike are about the same. */
const subjectOf = ({ label, origin }: Mark): string => (origin === "rejected" ? label.replace(/^not /, "") : label);

export function verdictOn(channel: string, kind: string, event: Stretch, accepted: boolean): Mark {
  const place = { channel, start: markTime(event.onset), end: markTime(event.onset + event.duration) };
  return accepted
    ? { ...place, label: kind, origin: "accepted" }
    : { ...place, label: `not ${kind}`, origin: "rejected" };
}

export class MarkBook {
  /** By start. Every change makes a new list. */
  marks: readonly Mark[] = [];
  private saved = this.marks;
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  get hasUnsaved(): boolean {
    return this.marks !== this.saved && this.marks.length + this.saved.length > 0;
  }

  /** The mark that says the same as this one, or its opposite. */
  rivalOf(mark: Mark): Mark | undefined {
    return this.marks.find((other) => isSamePlace(other, mark) && subjectOf(other) === subjectOf(mark));
  }

  add(mark: Mark): void {
    const rival = this.rivalOf(mark);
    this.change([...this.marks.filter((other) => other !== rival), mark]);
  }

  remove(mark: Mark): void {
    this.change(this.marks.filter((other) => other !== mark));
  }

  /** Takes in the marks of a saved table. Those already here stand. */
  merge(marks: readonly Mark[]): void {
    const wasEmpty = this.marks.length === 0;
    this.change([...this.marks, ...marks.filter((mark) => !this.rivalOf(mark))]);
    if (wasEmpty) this.noteSaved(this.marks);
  }

  noteSaved(marks: readonly Mark[]): void {
    this.saved = marks;
    this.onChange();
  }

  clear(): void {
    this.marks = [];
    this.noteSaved(this.marks);
  }

  private change(marks: Mark[]): void {
    this.marks = marks.sort((a, b) => a.start - b.start);
    this.onChange();
  }
}
