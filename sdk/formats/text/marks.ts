// Columns of markers and labels, as annotations.

import { blocksOf } from "../time/blocks.js";
import type { Timeline } from "../time/timeline.js";
import type { Annotation } from "../types.js";
import type { Layout } from "./layout.js";
import { isMissing } from "./numbers.js";
import type { RowIndex } from "./row-index.js";

const MOST_MARKS = 100_000;
const MARKERS = /^(markers?|events?|triggers?|stim)( ?\d| channel)?$/i;
const LABELS = /^(annotations?|labels?|stages?|state|phase|comments?|notes?)$/i;

export const namesMarks = (label: string): boolean =>
  MARKERS.test(label) || LABELS.test(label) || /^elements$/i.test(label);

/** Gathers the cells of a column of text. Equal neighbours make one annotation. */
export function createMarks() {
  const marks: { row: number; count: number; text: string }[] = [];

  function add(row: number, text: string): void {
    const last = marks.at(-1);
    if (last?.text === text && last.row + last.count === row) last.count++;
    else if (text !== "" && marks.length < MOST_MARKS) marks.push({ row, count: 1, text });
  }

  function annotations(timeline: Timeline): Annotation[] {
    return marks.map(({ row, count, text }) => {
      // The newest row may come first.
      const ends = [timeline.timeOf(row), timeline.timeOf(row + count - 1)];
      const onset = Math.min(...ends);
      return { onset, duration: count > 1 ? Math.max(...ends) + 1 / timeline.sampleRate - onset : 0, text };
    });
  }

  return { add, annotations };
}

/** Each such column costs a pass over the file. A marker of 0 is none, while a label of 0 is one. */
export async function readMarks({ columns }: Layout, index: RowIndex, timeline: Timeline): Promise<Annotation[]> {
  const found: Annotation[][] = [];
  for (const [position, { label }] of columns.entries()) {
    const isMarker = MARKERS.test(label);
    if (!isMarker && !LABELS.test(label)) continue;
    const texts = [""];
    function numberOf(cell: string): number {
      if (isMissing(cell) || (isMarker && Number(cell) === 0) || texts.length > MOST_MARKS) return 0;
      return cell === texts.at(-1) ? texts.length - 1 : texts.push(cell) - 1;
    }
    const marks = createMarks();
    for await (const { first, values } of blocksOf(
      index.reader(position, { mark: 0, read: numberOf }),
      index.rowCount,
    )) {
      for (let i = 0; i < values.length; i++) if (values[i] > 0) marks.add(first + i, texts[values[i]]);
    }
    found.push(marks.annotations(timeline));
  }
  return found.flat();
}
