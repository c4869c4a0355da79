// PhysioNet's WFDB: a text header (`.hea`) that names one or more signal files.
import type { Warning } from "../../errors/error.js";
import { scaledRange } from "../encodings.js";
import { baseName, withExtension } from "../paths.js";
import { type Contents, corrupt, missingCompanion, type StoredChannel, unsupported } from "../reader.js";
import { onTimeline } from "../runs.js";
import type { ByteSource } from "../types.js";
import { readWfdbAnnotations } from "./annotations.js";
import { readWfdbHeader, type WfdbHeader, type WfdbSignal } from "./header.js";
import { STORAGES } from "./storage.js";

/** The channels of the signals that share one file. */
function channelsOfFile(data: ByteSource, signals: WfdbSignal[], header: WfdbHeader, warnings: Warning[]) {
  const [{ format, byteOffset }] = signals;
  const storage = STORAGES.get(format);
  if (!storage || signals.some((signal) => signal.format !== format)) {
    const formats = [...new Set(signals.map((signal) => signal.format))].join(" and ");
    throw unsupported(
      data,
      `it is in WFDB format ${formats}, and a file must be in one of ${[...STORAGES.keys()].join(", ")}`,
    );
  }
  const frameSamples = signals.reduce((sum, { perFrame }) => sum + perFrame, 0);
  const whole = Math.floor((8 * (data.size - byteOffset)) / (storage.bits * frameSamples));
  if (whole <= 0) throw corrupt(data, "the signal file is cut or empty");
  const frames = Math.min(whole, header.frames ?? whole);
  if (header.frames !== undefined && header.frames > whole) {
    const lost = Number(((header.frames - whole) / header.frameRate).toFixed(3));
    warnings.push({ code: "cut-file", message: `${baseName(data.name)} is cut. The last ${lost} s are lost.` });
  } else if (whole > frames + Math.max(header.frameRate, ...signals.map(({ skew }) => skew))) {
    const message = `${baseName(data.name)} holds ${whole} frames, and only the ${frames} that the header states are read.`;
    warnings.push({ code: "stray-bytes", message });
  }
  const least = (1 << (storage.bits - 2)) * -2;
  const reading = storage.open(data, byteOffset, frameSamples);
  let next = 0;
  return signals.flatMap(({ label, unit, gain, baseline, perFrame, skew }): StoredChannel[] => {
    const within = next;
    next += perFrame;
    const scale = { gain: 1 / gain, offset: -baseline * (1 / gain), missing: least };
    if (!Number.isFinite(scale.offset + least * scale.gain)) {
      const message = "Its gain or baseline is unreadable, so it is left out.";
      warnings.push({ code: "unusable-channel", channel: label, message });
      return [];
    }
    const run = { at: 0, stored: skew * perFrame, count: Math.max(0, Math.min(frames, whole - skew)) * perFrame };
    return [
      {
        label,
        unit,
        sampleRate: header.frameRate * perFrame,
        sampleCount: frames * perFrame,
        range: scaledRange(least + 1, -least - 1, scale),
        step: Math.abs(scale.gain),
        read: onTimeline([run], reading(within, perFrame, scale)).read,
      },
    ];
  });
}

export async function readWfdb(source: ByteSource): Promise<Contents> {
  const header = await readWfdbHeader(source);
  const warnings: Warning[] = [];
  const channels: StoredChannel[] = [];
  const files = [...new Set(header.signals.map(({ file }) => file))];
  const missing: string[] = [];
  for (const file of files) {
    const data = await source.sibling?.(file);
    const signals = header.signals.filter((signal) => signal.file === file);
    if (data) channels.push(...channelsOfFile(data, signals, header, warnings));
    else missing.push(baseName(file));
  }
  if (missing.length > 0 && missing.length === files.length) throw missingCompanion(source, missing[0]);
  for (const file of missing) {
    warnings.push({ code: "missing-companion", message: `${file} is missing, so its signals are left out.` });
  }
  async function annotations() {
    const file = await source.sibling?.(withExtension(source.name, "atr"));
    return file ? readWfdbAnnotations(file, header.frameRate) : [];
  }
  return { format: "WFDB", channels, warnings, startTime: header.startTime, annotations };
}
