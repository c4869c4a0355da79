// The events of every channel on the page of EEG. Those beside the scored one are found a block at a time, between the
// page's other requests, so that none of these waits for a whole channel.
import type { Recording } from "../formats/types.js";
import { scoreChannel } from "../scoring/channel.js";
import type { ScoreEvent, ScoreSettings, Scores } from "../scoring/types.js";

/** The columns that come with events. Leaving out the others saves most of the work. */
const WITH_EVENTS = ["bsr", "epileptiform", "misleading"];

export class ChannelEvents {
  readonly finished = new Map<number, readonly ScoreEvent[]>();
  private readonly begun = new Map<number, { blocks: AsyncGenerator<Scores>; events: ScoreEvent[] }>();
  private readonly recording: Recording;
  private readonly settings: ScoreSettings;

  /** `columns` are those that `settings` give. */
  constructor(recording: Recording, settings: ScoreSettings, columns: readonly string[]) {
    this.recording = recording;
    this.settings = { ...settings, measures: ["artefact", ...columns.filter((name) => WITH_EVENTS.includes(name))] };
  }

  /** Scores one more block of the channel. Gives whether its events are all found. */
  async advance(index: number): Promise<boolean> {
    if (this.finished.has(index)) return true;
    const work = this.begun.get(index) ?? { blocks: scoreChannel(this.recording, index, this.settings), events: [] };
    // After an error the generator would claim to be done.
    this.begun.delete(index);
    const { done, value } = await work.blocks.next();
    if (done) this.finished.set(index, work.events);
    else
      this.begun
        .set(index, work)
        .get(index)
        ?.events.push(...value.events);
    return done === true;
  }
}
