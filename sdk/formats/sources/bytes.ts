import { EegDepthError } from "../../../bindings/errors.js";
import type { ByteSource } from "../types.js";

export function bytesSource(bytes: Uint8Array, name = "recording"): ByteSource {
  return { name, size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

export function unreadable(name: string, cause: unknown): EegDepthError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new EegDepthError("unreadable", `${name} cannot be read: ${reason}.`, { cause });
}

export function blobSource(blob: Blob & { name?: string }): ByteSource {
  const name = blob.name ?? "recording";
  return {
    name,
    size: blob.size,
    async read(offset, length) {
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (error) {
        throw unreadable(name, error);
      }
    },
  };
}
