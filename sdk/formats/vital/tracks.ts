// Collects the tracks of a `.vital` file from its packets.
import type { Warning } from "../../errors/error.js";
import { type Encoding, numberEncoding, type Scale, UNSCALED } from "../encodings.js";
import { shortestFloat32 } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { type Body, PACKET, type Pieces, scanPackets } from "./packets.js";
import { type Stretch, StretchJoiner } from "./stretches.js";

export const TRACK = { wave: 1, number: 2, text: 5 } as const;
const FORGET_EVENTS = 6;

/** A track may be declared again with another scaling, which then holds for the records that follow. */
export interface Scaling {
  encoding: Encoding;
  scale: Scale;
  /** Of an integer type: what it can hold. */
  range?: [number, number];
}

/** By the number of the format, from 1. */
const SAMPLE_TYPES: readonly [type: string, range?: [number, number]][] = [
  ["f4"],
  ["f8"],
  ["i1", [-0x80, 0x7f]],
  ["u1", [0, 0xff]],
  ["i2", [-0x8000, 0x7fff]],
  ["u2", [0, 0xffff]],
  ["i4", [-0x80000000, 0x7fffffff]],
  ["u4", [0, 0xffffffff]],
];

export interface Track {
  name: string;
  /** With the name of its device. */
  label: string;
  device: number;
  type: number;
  unit: string;
  sampleRate: number;
  scaling: Scaling | undefined;
  joiner: StretchJoiner<Scaling>;
  stretches: Stretch<Scaling>[];
  /** The bytes of a wave's samples, where they are kept. */
  bytes: Uint8Array | undefined;
  byteCount: number;
  /** When each number or text came. */
  times: number[];
  values: number[];
  texts: string[];
  unusableRecords: number;
}

interface Header {
  /** 0 where it is not stated. */
  start: number;
  /** From UTC to the recorder's clock. */
  zoneSeconds: number;
  /** Each wave is one record, with its gaps filled. */
  isPacked: boolean;
}

function parseHeader(body: Body): Header {
  const minutesBehindUtc = (body.u16() << 16) >> 16;
  body.skip(8); // The recorder.
  const start = body.f64();
  body.skip(8); // The end.
  return { start, zoneSeconds: -60 * minutesBehindUtc, isPacked: body.u8() === 1 };
}

/** Gain and offset apply to integers only. A packed file fills gaps with the end of the range that is not 0. */
function scalingOf(format: number, gain: number, offset: number, isPacked: boolean): Scaling | undefined {
  if (!(format - 1 in SAMPLE_TYPES)) return undefined;
  const [type, range] = SAMPLE_TYPES[format - 1];
  const scale = range ? { gain, offset, missing: isPacked ? range[0] || range[1] : undefined } : UNSCALED;
  return { encoding: numberEncoding(type), scale, range };
}

function parseTrack(body: Body, isPacked: boolean) {
  const id = body.u16();
  const type = body.u8();
  const format = body.u8();
  const name = body.text();
  const unit = body.text();
  body.skip(12); // How it is drawn.
  const sampleRate = shortestFloat32(body.f32());
  const scaling = scalingOf(format, body.f64() || 1, body.f64(), isPacked);
  body.skip(1);
  return { id, scaling, described: { name, device: body.u32(), type, unit, sampleRate } };
}

function keepBytes(track: Track, held: Uint8Array, added: Uint8Array): void {
  track.bytes = held;
  if (track.byteCount + added.length > held.length) {
    track.bytes = new Uint8Array(Math.max(track.byteCount + added.length, Math.ceil(1.5 * held.length)));
    track.bytes.set(held);
  }
  track.bytes.set(added, track.byteCount);
}

function addWave(track: Track, time: number, body: Body, scaling: Scaling): boolean {
  const count = body.u32();
  const from = body.at;
  if (!body.skip(count * scaling.encoding.bytes) || !(track.sampleRate > 0)) return false;
  if (count === 0) return true;
  track.joiner.add(time, count, track.byteCount, scaling);
  if (track.bytes) keepBytes(track, track.bytes, body.bytes.subarray(from, body.at));
  track.byteCount += body.at - from;
  return true;
}

const oneValue = new Float64Array(1);

/** Returns whether the record could be used. */
function addRecord(track: Track, time: number, body: Body): boolean {
  if (!Number.isFinite(time)) return false;
  if (track.type === TRACK.text) {
    body.skip(4);
    track.texts.push(body.text());
  } else {
    if (!track.scaling) return false;
    if (track.type === TRACK.wave) return addWave(track, time, body, track.scaling);
    const { bytes, decode } = track.scaling.encoding;
    if (track.type !== TRACK.number || !body.skip(bytes)) return false;
    decode(body.view, body.at - bytes, bytes, oneValue, 0, 1, UNSCALED);
    track.values.push(oneValue[0]);
  }
  track.times.push(time);
  return true;
}

/** One pass over the file. Only the waves that `keeps` chooses hold their samples. */
export async function scanTracks(
  source: { name: string },
  pieces: Pieces,
  keeps: (track: Track, index: number) => boolean,
): Promise<{ tracks: Track[]; header: Header; warnings: Warning[] }> {
  const tracks: Track[] = [];
  const byId = new Map<number, Track>();
  const devices = new Map<number, string>();
  const byIdentity = new Map<string, Track>();
  let header: Header = { start: 0, zoneSeconds: 0, isPacked: false };
  let entries = 0;
  let readings = 0;
  let keptBytes = 0;

  function declare(body: Body): void {
    const { id, scaling, described } = parseTrack(body, header.isPacked);
    const identity = JSON.stringify(described);
    let track = byIdentity.get(identity);
    if (!track) {
      const joiner = new StretchJoiner<Scaling>(described.sampleRate);
      const empty = { stretches: joiner.stretches, bytes: undefined, byteCount: 0, times: [], values: [], texts: [] };
      track = { ...described, label: described.name, scaling, joiner, ...empty, unusableRecords: 0 };
      if (keeps(track, tracks.length)) track.bytes = new Uint8Array(0);
      checkLimit(source, "channels", tracks.push(track));
      byIdentity.set(identity, track);
    }
    track.scaling = scaling;
    byId.set(id, track);
  }

  function record(body: Body): void {
    const payload = body.u16() + body.at;
    const time = body.f64();
    const track = byId.get(body.u16());
    if (!track || body.at > body.end) return;
    const before = track.stretches.length + track.texts.length;
    body.at = payload;
    if (track.bytes) keptBytes += Math.max(0, body.end - payload);
    checkLimit(source, "heldBytes", keptBytes);
    if (!addRecord(track, time, body)) track.unusableRecords++;
    entries += track.stretches.length + track.texts.length - before;
    if (track.type === TRACK.number) checkLimit(source, "readings", ++readings);
  }

  const warnings = await scanPackets(source, pieces, (kind, body) => {
    // A recorder that crashed can leave zeros, which read as empty packets.
    if (body.at === body.end) return;
    if (kind === PACKET.track || kind === PACKET.device || kind === PACKET.command) entries++;
    checkLimit(source, "entries", entries);
    if (kind === PACKET.record) {
      record(body);
    } else if (kind === PACKET.track) {
      declare(body);
    } else if (kind === PACKET.device) {
      const id = body.u32();
      const type = body.text();
      checkLimit(source, "channels", devices.set(id, body.text() || type).size);
    } else if (kind === PACKET.header) {
      header = parseHeader(body);
    } else if (kind === PACKET.command && body.u8() === FORGET_EVENTS) {
      for (const track of tracks) if (track.name === "EVENT") Object.assign(track, { times: [], texts: [] });
    }
  });
  for (const track of tracks) {
    track.joiner.end();
    if (devices.get(track.device)) track.label = `${devices.get(track.device)}/${track.name}`;
  }
  return { tracks, header, warnings };
}
