// An object of any size in bounded memory. Each request's body is held whole, so that it can be sent again.
import { statSync } from "node:fs";
import type { CompletedPart } from "@aws-sdk/client-s3";
import { Budget } from "./budget.js";
import { writing } from "./failures.js";
import { readPieces } from "./local-files.js";
import { bucketAndKey } from "./paths.js";
import { request, type Send } from "./s3-request.js";
import type { Pieces } from "./types.js";

/** S3 takes 10,000 parts of at least 5 MiB, which with this size makes 80 GB. */
const PART_BYTES = 8 << 20;
const TIDYING_MS = 3000;

/** All parts but the last are of exactly one size, as some servers demand. The last is shorter, and may be empty. */
async function* partsOf(pieces: Pieces): AsyncGenerator<Uint8Array, void> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const piece of pieces) {
    // A copy, since the writer may fill its buffer again.
    const bytes = Buffer.from(piece);
    held.push(bytes);
    for (heldBytes += bytes.length; heldBytes >= PART_BYTES; heldBytes -= PART_BYTES) {
      const all = held.length === 1 ? held[0] : Buffer.concat(held);
      held = [all.subarray(PART_BYTES)];
      yield all.subarray(0, PART_BYTES);
    }
  }
  yield Buffer.concat(held);
}

/** So that a browser shows a report, and does not save it. */
const contentTypeOf = (path: string): string | undefined =>
  path.endsWith(".html") ? "text/html; charset=utf-8" : undefined;

export async function upload(path: string, pieces: Pieces, signal?: AbortSignal): Promise<void> {
  const object = bucketAndKey(path);
  const described = { ...object, ContentType: contentTypeOf(path) };
  const send = <Result>(work: Send<Result>): Promise<Result> => request(path, "write", signal, work);
  const Parts: CompletedPart[] = [];
  let UploadId: string | undefined;
  try {
    for await (const Body of partsOf(pieces)) {
      if (UploadId === undefined && Body.length < PART_BYTES) {
        await send((s3, options) => s3.putObject({ ...described, Body }, options));
        return;
      }
      if (Body.length === 0) break;
      UploadId ??= (await send((s3, options) => s3.createMultipartUpload(described, options))).UploadId;
      const part = { ...object, UploadId, PartNumber: Parts.length + 1, Body };
      const { ETag } = await send((s3, options) => s3.uploadPart(part, options));
      Parts.push({ PartNumber: part.PartNumber, ETag });
    }
    await send((s3, options) =>
      s3.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts } }, options),
    );
  } catch (error) {
    const abort: Send<unknown> = (s3, options) => s3.abortMultipartUpload({ ...object, UploadId }, options);
    if (UploadId !== undefined) await request(path, "write", AbortSignal.timeout(TIDYING_MS), abort).catch(() => {});
    throw error;
  }
}

/** Where scoring outruns the link, files wait on disk: 4 large ones are sent at once, or 32 small. */
const SENDING_BYTES = 4 * PART_BYTES;
const LEAST_COST_BYTES = SENDING_BYTES / 32;
let sending: Budget | undefined;

export function uploadFile(localPath: string, path: string, signal?: AbortSignal): Promise<void> {
  const cost = Math.min(
    Math.max(
      writing(path, () => statSync(localPath).size),
      LEAST_COST_BYTES,
    ),
    PART_BYTES,
  );
  sending ??= new Budget(SENDING_BYTES);
  return sending.spend(cost, () => upload(path, readPieces(localPath), signal));
}
