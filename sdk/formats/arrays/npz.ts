// NumPy's `.npz`: a zip archive of `.npy` files. Its members are walked from the front, so that a cut file still opens.
import type { Warning } from "../../errors/error.js";
import { viewOf } from "../encodings.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt, unsupported } from "../reader.js";
import { partOf, piecesOf } from "../sources/bytes.js";
import { createCrc32 } from "../sources/crc32.js";
import { damagedPart, inflatePart } from "../sources/deflate.js";
import { seekable } from "../sources/seekable.js";
import { type Stash, stashed, withStash } from "../sources/stash.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { npyVariables } from "./npy.js";
import { readWorkspace } from "./read.js";
import { cutWarning, type Variable, type Workspace } from "./variables.js";

const MEMBER = 0x04034b50;
const DIRECTORY = 0x02014b50;
const HEADER_BYTES = 30;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
const STREAMED = 8;
/** A size that stands in the Zip64 field instead. */
const ELSEWHERE = 0xffffffff;

interface Member {
  name: string;
  start: number;
  size: number;
  isDeflated: boolean;
  checksum: number;
}

function zip64Size(extra: DataView): number | undefined {
  for (let at = 0; at + 20 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) === 1) return Number(extra.getBigUint64(at + 12, true));
  }
  return undefined;
}

async function memberAt(source: ByteSource, at: number): Promise<Member | "end" | "cut"> {
  const header = viewOf(await source.read(at, HEADER_BYTES));
  if (header.byteLength >= 4 && header.getUint32(0, true) === DIRECTORY) return "end";
  if (header.byteLength < HEADER_BYTES) return "cut";
  if (header.getUint32(0, true) !== MEMBER) throw corrupt(source, `its zip header at byte ${at} is damaged`);
  const [flags, method, nameBytes, extraBytes] = [6, 8, 26, 28].map((field) => header.getUint16(field, true));
  if (flags & (ENCRYPTED | STREAMED) || (method !== STORED && method !== DEFLATED)) {
    throw unsupported(
      source,
      "it is encrypted, streamed or packed in an unusual way. Save it to a file with numpy.savez",
    );
  }
  const start = at + HEADER_BYTES + nameBytes + extraBytes;
  if (start + HEADER_BYTES > source.size) return "cut";
  const rest = await source.read(at + HEADER_BYTES, nameBytes + extraBytes);
  const stated = header.getUint32(18, true);
  return {
    name: new TextDecoder().decode(rest.subarray(0, nameBytes)),
    start,
    size: (stated === ELSEWHERE ? zip64Size(viewOf(rest.subarray(nameBytes))) : undefined) ?? stated,
    isDeflated: method === DEFLATED,
    checksum: header.getUint32(14, true),
  };
}

async function variablesOf(source: ByteSource, { name, start, size, isDeflated, checksum }: Member, stash: Stash) {
  const part = partOf(source, start, size);
  const isCut = part.size < size;

  async function* checked(): AsyncGenerator<Uint8Array> {
    const crc = createCrc32();
    for await (const piece of isDeflated ? inflatePart(part, "deflate-raw", isCut) : piecesOf(part)) {
      crc.add(piece);
      yield piece;
    }
    if (!isCut && crc.value() !== checksum) throw damagedPart(source);
  }

  async function openChecked(): Promise<ByteSource> {
    if (isDeflated) return stashed(source.name, checked, stash);
    for await (const _ of checked());
    return part;
  }

  let opened: Promise<ByteSource> | undefined;
  const front = isDeflated ? await seekable(source.name, checked, false) : part;
  return (await npyVariables(front, name.slice(0, -".npy".length), () => (opened ??= openChecked()))).variables;
}

async function workspaceOf(source: ByteSource, stash: Stash): Promise<Workspace> {
  const variables: Variable[] = [];
  const warnings: Warning[] = [];
  for (let at = 0, count = 1; ; count++) {
    checkLimit(source, "variables", count);
    const member = await memberAt(source, at);
    if (member === "cut") warnings.push(cutWarning());
    if (typeof member === "string") break;
    at = member.start + member.size;
    if (!member.name.endsWith(".npy")) continue;
    const found = variablesOf(source, member, stash);
    // The cut may fall within the member's own header.
    variables.push(...(await (at > source.size ? found.catch(() => []) : found)));
    at = Math.min(at, source.size);
  }
  return { format: "NumPy", variables, warnings };
}

export function readNpz(source: ByteSource, options: OpenOptions): Promise<Contents> {
  return withStash(async (stash) => readWorkspace(source, await workspaceOf(source, stash), options));
}
