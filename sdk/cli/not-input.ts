import { EegDepthError } from "../errors/error.js";
import { diskListing } from "../store/disk.js";
import { attempt } from "../store/failures.js";
import { absolutePath, isBucketPath } from "../store/paths.js";

const identityOf = (path: string): string | undefined =>
  isBucketPath(path) ? absolutePath(path) : attempt(() => diskListing.stat(path))?.identity;

/** Even --force must not put an output in the place of its source. */
export async function checkNotInput(out: string, inputs: readonly string[]): Promise<void> {
  const target = identityOf(out);
  if (target !== undefined && inputs.some((input) => identityOf(input) === target)) {
    throw new EegDepthError("invalid-argument", `${out} is an input. Choose another name for --out.`);
  }
}
