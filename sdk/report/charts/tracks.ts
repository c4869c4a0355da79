// A track is whatever can be drawn in a lane and stepped through: the events of one kind, or a list of markers.
import { isArtefact, type Stretch, type Timeline } from "../timeline.js";
import type { Colour } from "./theme.js";

export interface Marker extends Stretch {
  text?: string;
  colour?: Colour;
}

export interface Track {
  /** Its own among the tracks of a chart. */
  name: string;
  /** Tracks with the same lane share a row. */
  lane: string;
  colour: Colour;
  /** The kind of its events. A track without one holds markers, which are drawn with their text. */
  kind?: string;
  /** By onset. */
  items: readonly Marker[];
}

/** In the order in which a reviewer wants them. */
const COLOURS = new Map<string, Colour>([
  ["spike", "orange"],
  ["monophasic", "sky"],
  ["suppression", "pink"],
]);

export const nameOfKind = (kind: string): string => kind.replace(/[_-]/g, " ");

export const colourOfKind = (kind: string): Colour => (isArtefact(kind) ? "muted" : (COLOURS.get(kind) ?? "green"));

function rankOf(kind: string): number {
  return COLOURS.has(kind) ? [...COLOURS.keys()].indexOf(kind) : COLOURS.size + Number(isArtefact(kind));
}

/** Each once, the most telling first. */
export function kindsOf(events: readonly { kind: string }[]): string[] {
  return [...new Set(events.map(({ kind }) => kind))].sort((a, b) => rankOf(a) - rankOf(b));
}

export function tracksOf({ lanes, annotations }: Timeline): Track[] {
  const tracks = lanes
    .toSorted((a, b) => rankOf(a.kind) - rankOf(b.kind))
    .map(({ kind, stretches }): Track => {
      const name = nameOfKind(kind);
      return { name, lane: isArtefact(kind) ? "artefact" : name, colour: colourOfKind(kind), kind, items: stretches };
    });
  const markers: Track = { name: "markers", lane: "markers", colour: "blue", items: annotations };
  return annotations.length > 0 ? [...tracks, markers] : tracks;
}

/** A row of scores is the second that ends at its time, so a stretch has its end and not its start. */
export function covers({ onset, duration }: Stretch, time: number): boolean {
  return duration > 0 ? onset < time && time <= onset + duration : time === onset;
}
