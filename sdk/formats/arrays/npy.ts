// NumPy's `.npy`: a Python dictionary that gives the type, order and shape, then the values.
import { isNumberType, numberEncoding, viewOf } from "../encodings.js";
import { type Contents, corrupt } from "../reader.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { readWorkspace } from "./read.js";
import { storedArray } from "./stored.js";
import { cutWarning, MOST_TEXT_BYTES, sizeOf, type Variable } from "./variables.js";

const TYPE = /^([<>|=])([a-zA-Z])(\d*)(?:\[(\w+)\])?$/;

interface Field {
  name: string;
  kind: string;
  bytes: number;
  little: boolean;
  /** Of a date or a span of time. */
  unit?: string;
}

function fieldOf(source: ByteSource, name: string, type: string): Field {
  const [, order, kind, size, unit] = TYPE.exec(type) ?? [];
  if (!kind) throw corrupt(source, "its NumPy header names no known type");
  return { name, kind, bytes: Number(size) * (kind === "U" ? 4 : 1), little: order !== ">", unit };
}

async function readHeader(source: ByteSource, name: string) {
  const opening = await source.read(0, 12);
  if (opening.length < 12 || opening[0] !== 0x93) throw corrupt(source, "its NumPy header is cut or damaged");
  const at = opening[6] === 1 ? 10 : 12;
  const size = opening[6] === 1 ? viewOf(opening).getUint16(8, true) : viewOf(opening).getUint32(8, true);
  const text = new TextDecoder().decode(await source.read(at, Math.min(size, MOST_TEXT_BYTES))).replaceAll('"', "'");
  const lengths = /'shape': ?\(([\dL, ]*)\)/.exec(text)?.[1];
  const order = /'fortran_order': ?(True|False)/.exec(text)?.[1];
  const [, plain, listed] = /'descr': ?(?:'([^']*)'|\[(.*)\])/.exec(text) ?? [];
  if (lengths === undefined || !order || !(plain || listed))
    throw corrupt(source, "its NumPy header is cut or damaged");
  const pairs = [...(listed ?? "").matchAll(/\('([^']*)', ?'([^']*)'\)/g)];
  // Fields that are arrays or structures themselves have more brackets.
  const isNested = listed !== undefined && pairs.map(([pair]) => pair).join(", ") !== listed;
  const fields = plain
    ? [fieldOf(source, name, plain)]
    : pairs.map(([, field, type]) => fieldOf(source, `${name}.${field}`, type));
  const shape = (lengths.match(/\d+/g) ?? []).slice(0, 64).map(Number);
  return { start: at + size, shape, columnMajor: order === "True", fields: isNested ? [] : fields };
}

async function readTexts(source: ByteSource, start: number, count: number, { kind, bytes, little }: Field) {
  if (!(bytes > 0 && count * bytes <= MOST_TEXT_BYTES)) return [];
  const stored = await source.read(start, count * bytes);
  return Array.from({ length: Math.floor(stored.length / bytes) }, (_, i) => {
    const item = stored.subarray(i * bytes, (i + 1) * bytes);
    const characterAt = (_: unknown, k: number) => String.fromCharCode(viewOf(item).getUint32(4 * k, little));
    const text =
      kind === "S" ? new TextDecoder().decode(item) : Array.from({ length: bytes / 4 }, characterAt).join("");
    return text.replaceAll("\0", "").trim();
  });
}

/** `source` serves for the header and for texts, and `open` for the values. `end` is where the array should end. */
export async function npyVariables(
  source: ByteSource,
  name: string,
  open: () => Promise<ByteSource>,
): Promise<{ variables: Variable[]; end: number }> {
  const { start, shape, columnMajor, fields } = await readHeader(source, name);
  // Unpickling would run the file's code.
  if (fields.length === 0 || fields.some(({ kind }) => kind === "O")) {
    return { variables: [{ name, is: fields.length > 0 ? "pickled objects" : "nested records" }], end: 0 };
  }
  const itemBytes = fields.reduce((sum, { bytes }) => sum + bytes, 0);
  const variables: Variable[] = [];
  let offset = start;
  for (const field of fields) {
    const { name, kind, bytes, little, unit } = field;
    const type = { b: "u", m: "i", M: "i" }[kind] ?? kind;
    const encoding = isNumberType(type + bytes) && numberEncoding(type + bytes, little);
    if (kind === "U" || kind === "S") {
      variables.push({ name, texts: fields.length > 1 ? [] : await readTexts(source, start, sizeOf(shape), field) });
    } else if (!encoding) variables.push({ name, is: kind === "c" ? "complex" : `of type ${kind}${bytes}` });
    else if (sizeOf(shape) > 0) {
      variables.push({ ...storedArray(name, shape, { open, start: offset, encoding, itemBytes, columnMajor }), unit });
    }
    offset += bytes;
  }
  return { variables, end: start + sizeOf(shape) * itemBytes };
}

export async function readNpy(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const { variables, end } = await npyVariables(source, "data", async () => source);
  return readWorkspace(
    source,
    { format: "NumPy", variables, warnings: end > source.size ? [cutWarning()] : [] },
    options,
  );
}
