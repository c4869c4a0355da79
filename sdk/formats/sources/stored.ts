// A file on disk or an object in a bucket, by its path. Only the Node entry reaches this.
import { isBucketPath } from "../../store/paths.js";
import type { ByteSource } from "../types.js";
import { fileSource } from "./file.js";

export async function storedSource(path: string): Promise<ByteSource> {
  return isBucketPath(path) ? (await import("./object.js")).objectSource(path) : fileSource(path);
}
