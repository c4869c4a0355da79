// MATLAB, NumPy and text files, made from their specifications without any of the product's code.
import { deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { type Files, interleave } from "./builders.js";

export const float64 = (values) => Buffer.from(Float64Array.from(values).buffer);
const uint32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

const element = (type, data) => Buffer.concat([uint32(type, data.length), data, Buffer.alloc(-data.length & 7)]);
const matrix = (name, kind, shape, ...rest) =>
  element(
    14,
    Buffer.concat([element(6, uint32(kind, 0)), element(5, uint32(...shape)), element(1, Buffer.from(name)), ...rest]),
  );

export const mat5 = {
  numbers: (name, values, shape = [1, values.length]) => matrix(name, 6, shape, element(9, float64(values))),
  text: (name, text) => matrix(name, 4, [1, text.length], element(4, Buffer.from(text, "utf16le"))),
  cell: (name, cells) => matrix(name, 1, [1, cells.length], ...cells),
  struct: (name, fields: Record<string, Buffer>) => {
    const names = Buffer.from(
      Object.keys(fields)
        .map((field) => field.padEnd(32, "\0"))
        .join(""),
    );
    return matrix(name, 2, [1, 1], element(5, uint32(32)), element(1, names), ...Object.values(fields));
  },
  /** An array of structures. Numbers and texts stand for themselves, and undefined for an empty array. */
  structs: (items: Record<string, string | number | undefined>[]) => {
    const names = Buffer.from(
      Object.keys(items[0])
        .map((field) => field.padEnd(32, "\0"))
        .join(""),
    );
    const cells = items
      .flatMap(Object.values)
      .map((value) =>
        typeof value === "string" ? mat5.text("", value) : mat5.numbers("", value === undefined ? [] : [value]),
      );
    return matrix("", 2, [1, items.length], element(5, uint32(32)), element(1, names), Buffer.concat(cells));
  },
  /** Rows of characters, padded to one length. */
  rows: (name, texts: string[]) => {
    const width = Math.max(...texts.map((text) => text.length));
    const characters = interleave(...texts.map((text) => text.padEnd(width))).join("");
    return matrix(name, 4, [texts.length, width], element(4, Buffer.from(characters, "utf16le")));
  },
  deflated: (variable) => Buffer.concat([uint32(15, deflateSync(variable).length), deflateSync(variable)]),
  file: (...variables) => Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`), ...variables]),
};

export const mat4 = (name, values, rows = 1) =>
  Buffer.concat([uint32(0, rows, values.length / rows, 0, name.length + 1), Buffer.from(`${name}\0`), float64(values)]);

export function npy(values, shape = [values.length]) {
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(" ")}), }`.padEnd(117)}\n`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, "latin1"), float64(values)]);
}

export const npz = (arrays: Record<string, Buffer>, level: 0 | 6 = 6) =>
  zipSync(Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])), { level });

/** Doubles by name, with their shapes as HDF5 has them. */
export async function mat73(arrays: Record<string, [number[], number[]]>) {
  const h5 = await import("h5wasm");
  const { FS } = await h5.ready;
  const file = new h5.File("made.mat", "w");
  for (const [name, [values, shape]] of Object.entries(arrays)) {
    const packing = values.length > 1 ? { chunks: [100, shape[1]], compression: "gzip" as const } : {};
    file
      .create_dataset({ name, data: Float64Array.from(values), shape, ...packing })
      .create_attribute("MATLAB_class", "double", null, "S6");
  }
  file.close();
  return Buffer.concat([
    Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`.padEnd(512, "\0")),
    FS.readFile("made.mat"),
  ]);
}

export const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");

/** What the formats below may leave unsaid. */
export const TOLD = { sampleRate: 128, unit: "uV" };

/** The signal of `inEveryFormat`, as text and as arrays. */
export async function inTextAndArrays(digitsA: number[], digitsB: number[]): Promise<Record<string, Files>> {
  const [a, b] = [digitsA, digitsB].map((digits) => digits.map((digit) => digit / 10));
  const [both, count] = [interleave(a, b), a.length];
  const time = a.map((_, i) => i / 128);
  const csv = `time (s),Fp1 (uV),Fp2 (uV),event\n${lines(count, (i) => `${time[i]},${a[i]},${b[i]},${i === 9 ? "go" : ""}`)}`;
  const clock = (i) => new Date(1e12 + 1000 * time[i]).toISOString();
  const variables = [mat5.numbers("eeg", [...a, ...b], [count, 2]), mat5.numbers("t", time)];
  const structure = mat5.struct("EEG", {
    data: mat5.numbers("", both, [2, count]),
    srate: mat5.numbers("", [128]),
    labels: mat5.cell("", [mat5.text("", "Fp1"), mat5.text("", "Fp2")]),
  });
  const scalars = (fields) =>
    Object.entries<number[]>(fields).map(([name, values]) => mat5.numbers(name, values, [values.length, 1]));
  const set = mat5.struct("EEG", {
    ...Object.fromEntries(
      Object.entries({ nbchan: 2, pnts: count, srate: 128 }).map(([name, value]) => [name, mat5.numbers("", [value])]),
    ),
    data: mat5.numbers("", both, [2, count]),
    event: mat5.structs([
      { type: "go", latency: 9 },
      { type: 2, latency: 99 },
    ]),
  });
  const spike2 = (x, c) =>
    `"CHANNEL"\t"${c}"\n"Waveform"\n""\n"EEG"\n\n"uV"\t128\n"START"\t0.00000\t0.00781\n${x.join("\n")}\n\n`;
  const arrays = { data: npy([...a, ...b], [2, count]), fs: npy([128], []) };
  return {
    CSV: { "a.csv": csv },
    "gzipped CSV": { "a.csv.gz": gzipSync(csv) },
    "CSV in UTF-16, with decimal commas": {
      "A.CSV": Buffer.from(`\ufeff${csv.replaceAll(",", ";").replaceAll(".", ",")}`, "utf16le"),
    },
    "TSV with dates": { "a.tsv": lines(count, (i) => `${clock(i)}\t${a[i]}\t${b[i]}`) },
    "bare text": { "a.txt": lines(count, (i) => `  ${a[i].toExponential(7)}  ${b[i].toExponential(7)}`) },
    "text with a row a channel": { "a.csv": `${a}\n${b}\n` },
    OpenBCI: {
      "a.txt": `%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 128.0 Hz\n${lines(count, (i) => `${i % 256}, ${a[i]}, ${b[i]}, 0.04`)}`,
    },
    "LabChart text": {
      "a.txt": `Interval=\t0.0078125 s\nChannelTitle=\tFp1\tFp2\nRange=\t500 µV\t500 µV\n${lines(count, (i) => `${time[i]}\t${a[i]}\t${b[i]}`)}`,
    },
    "BIOPAC text": {
      "a.txt": `a.acq\n7.8125 msec/sample\n2 channels\nFp1\nuV\nFp2\nuV\nCH1\tCH2\n${count}\t${count}\n${lines(count, (i) => `${a[i]}\t${b[i]}`)}`,
    },
    Spike2: { "a.txt": [a, b].map(spike2).join("") },
    EEGLAB: { "a.set": mat5.file(set) },
    "LabChart for MATLAB": {
      "a.mat": mat5.file(
        ...scalars({
          data: [...a, ...b],
          datastart: [1, count + 1],
          dataend: [count, 2 * count],
          samplerate: [128, 128],
        }),
      ),
    },
    "MATLAB v4": { "a.mat": Buffer.concat([mat4("eeg", both, 2), mat4("fs", [128])]) },
    "MATLAB v5": { "a.mat": mat5.file(...variables) },
    "MATLAB v5 structure": { "a.mat": mat5.file(structure) },
    "deflated MATLAB v5": { "a.mat": mat5.file(...variables.map(mat5.deflated)) },
    "MATLAB v7.3": { "a.mat": await mat73({ eeg: [both, [count, 2]], fs: [[128], [1, 1]] }) },
    ".npy": { "a.npy": npy(both, [count, 2]) },
    ".npz": { "a.npz": npz(arrays, 0) },
    "deflated .npz": { "a.npz": npz(arrays) },
  };
}
