import { checkNumber } from "../errors/checks.js";
import type { Channel } from "../formats/types.js";
import { Bridge } from "./bridge.js";
import { Feed } from "./feed.js";
import type { Graph } from "./graph.js";
import { marginAt } from "./resampling.js";
import type { Series } from "./series.js";

const LOWEST_RATE = 10;
const HIGHEST_RATE = 200_000;

/** The channels that a scorer may draw on, and a feed for each that it does. */
export class Inputs {
  readonly channels: readonly Channel[];
  readonly feeds: { index: number; feed: Feed }[] = [];
  private readonly graph: Graph;
  private readonly waveforms = new Map<number, Feed>();
  private readonly raw: boolean;

  constructor(graph: Graph, channels: readonly Channel[], raw: boolean) {
    this.raw = raw;
    this.graph = graph;
    this.channels = channels;
  }

  waveform(index: number): Feed {
    let feed = this.waveforms.get(index);
    if (!feed) {
      const sampleRate = checkNumber("sampleRate", this.channels[index].sampleRate, LOWEST_RATE, HIGHEST_RATE);
      const bridge = this.raw ? undefined : new Bridge(sampleRate);
      // The first waveform is the one that is scored.
      if (bridge && this.waveforms.size === 0) this.graph.atEnd(() => this.report(bridge, sampleRate));
      feed = this.open(index, marginAt(sampleRate), bridge);
      this.waveforms.set(index, feed);
    }
    return feed;
  }

  /** The latest sample before the end of each second. */
  trend(index: number): Series {
    return this.graph.derive(`trend ${index}`, 1, () => {
      const feed = this.open(index, 0);
      return (out, count) => {
        for (let row = 0; row < count; row++) out.set(row, 0, feed.at(feed.startOf(this.graph.elapsed + row + 1) - 1));
      };
    });
  }

  private report({ gaps, samples }: Bridge, sampleRate: number): void {
    const counted = `${gaps} ${gaps === 1 ? "gap" : "gaps"} of up to 50 ms, ${+(samples / sampleRate).toFixed(3)} s in all`;
    if (gaps > 0) this.graph.warn("bridged-gaps", `Bridged by prediction: ${counted}.`);
  }

  private open(index: number, margin: number, bridge?: Bridge): Feed {
    const feed = new Feed(this.channels[index].sampleRate, margin, bridge);
    this.feeds.push({ index, feed });
    return feed;
  }
}
