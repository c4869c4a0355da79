// Collects the tracks of a `.vital` file from its packets.
import type { Warning } from "../../errors/error.js";
import { type Encoding, encoding, INT16 } from "../encodings.js";
import { shortestFloat32 } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { type Body, PACKET, type Pieces, scanPackets } from "./packets.js";

export const TRACK = { wave: 1, number: 2, text: 5 } as const;
const FORGET_EVENTS = 6;

export interface SampleFormat {
  encoding: Encoding;
  /** Integer formats only: what they can hold, and which value fills the gaps of a packed file. */
  integers?: { least: number; greatest: number; filler: number };
}

const signed = (greatest: number) => ({ least: -greatest - 1, greatest, filler: -greatest - 1 });
const unsigned = (greatest: number) => ({ least: 0, greatest, filler: greatest });

const SAMPLE_FORMATS: Record<number, SampleFormat | undefined> = {
  1: { encoding: encoding(4, (view, at) => view.getFloat32(at, true)) },
  2: { encoding: encoding(8, (view, at) => view.getFloat64(at, true)) },
  3: { encoding: encoding(1, (view, at) => view.getInt8(at)), integers: signed(0x7f) },
  4: { encoding: encoding(1, (view, at) => view.getUint8(at)), integers: unsigned(0xff) },
  5: { encoding: INT16, integers: signed(0x7fff) },
  6: { encoding: encoding(2, (view, at) => view.getUint16(at, true)), integers: unsigned(0xffff) },
  7: { encoding: encoding(4, (view, at) => view.getInt32(at, true)), integers: signed(0x7fffffff) },
  8: { encoding: encoding(4, (view, at) => view.getUint32(at, true)), integers: unsigned(0xffffffff) },
};

/** A track may be declared again with another scaling, which then holds for the records that follow. */
export interface Declaration {
  format: SampleFormat | undefined;
  gain: number;
  offset: number;
}

/** Wave records that follow on from each other. Their samples lie side by side from byte `start` of the track's. */
export interface Stretch {
  time: number;
  count: number;
  start: number;
  declaration: Declaration;
}

export interface Track {
  name: string;
  device: number;
  type: number;
  unit: string;
  sampleRate: number;
  declaration: Declaration;
  stretches: Stretch[];
  /** The bytes of a wave's samples, where they are kept. */
  bytes: Uint8Array | undefined;
  byteCount: number;
  /** When each number or text came. */
  times: number[];
  values: number[];
  texts: string[];
  unusableRecords: number;
}

export interface VitalTracks {
  tracks: Track[];
  devices: Map<number, string>;
  /** As the header says, or 0. */
  start: number;
  warnings: Warning[];
}

function parseTrack(body: Body) {
  const [id, type, format, name, unit] = [body.u16(), body.u8(), body.u8(), body.text(), body.text()];
  body.skip(12); // How it is drawn.
  const [sampleRate, gain, offset] = [shortestFloat32(body.f32()), body.f64() || 1, body.f64()];
  body.skip(1);
  const declaration = { format: SAMPLE_FORMATS[format], gain, offset };
  return { id, described: { name, device: body.u32(), type, unit, sampleRate, declaration } };
}

function keepBytes(track: Track, held: Uint8Array, added: Uint8Array): void {
  track.bytes = held;
  if (track.byteCount + added.length > held.length) {
    track.bytes = new Uint8Array(Math.max(track.byteCount + added.length, Math.ceil(1.5 * held.length)));
    track.bytes.set(held);
  }
  track.bytes.set(added, track.byteCount);
}

function addWave(track: Track, time: number, body: Body, width: number): boolean {
  const count = body.u32();
  const from = body.at;
  if (!body.skip(count * width) || !(track.sampleRate > 0)) return false;
  if (count === 0) return true;
  const { stretches, declaration } = track;
  const last = stretches.at(-1);
  if (last?.declaration === declaration && Math.abs((time - last.time) * track.sampleRate - last.count) <= 0.5) {
    last.count += count;
  } else {
    stretches.push({ time, count, start: track.byteCount, declaration });
  }
  if (track.bytes) keepBytes(track, track.bytes, body.bytes.subarray(from, body.at));
  track.byteCount += count * width;
  return true;
}

const UNSCALED = { gain: 1, offset: 0 };
const oneValue = new Float64Array(1);

/** Returns whether the record could be used. */
function addRecord(track: Track, time: number, body: Body): boolean {
  if (!Number.isFinite(time)) return false;
  if (track.type === TRACK.text) {
    body.skip(4);
    track.texts.push(body.text());
  } else {
    const { format } = track.declaration;
    if (!format) return false;
    const { bytes, decode } = format.encoding;
    if (track.type === TRACK.wave) return addWave(track, time, body, bytes);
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
): Promise<VitalTracks> {
  const tracks: Track[] = [];
  const byId = new Map<number, Track>();
  const devices = new Map<number, string>();
  const byIdentity = new Map<string, Track>();
  let [start, entries, readings, keptBytes] = [0, 0, 0, 0];

  function declare(body: Body): void {
    const { id, described } = parseTrack(body);
    const identity = JSON.stringify({ ...described, declaration: undefined });
    let track = byIdentity.get(identity);
    if (!track) {
      const empty = { stretches: [], bytes: undefined, byteCount: 0, times: [], values: [], texts: [] };
      track = { ...described, ...empty, unusableRecords: 0 };
      if (keeps(track, tracks.length)) track.bytes = new Uint8Array(0);
      checkLimit(source, "channels", tracks.push(track));
      byIdentity.set(identity, track);
    }
    track.declaration = described.declaration;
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
      const [id, type, name] = [body.u32(), body.text(), body.text()];
      checkLimit(source, "channels", devices.set(id, name || type).size);
    } else if (kind === PACKET.header) {
      body.skip(10);
      start = body.f64();
    } else if (kind === PACKET.command && body.u8() === FORGET_EVENTS) {
      for (const track of tracks) if (track.name === "EVENT") Object.assign(track, { times: [], texts: [] });
    }
  });
  return { tracks, devices, start, warnings };
}
