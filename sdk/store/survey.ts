import { diskListing } from "./disk.js";
import { attempt } from "./failures.js";
import { absolutePath, isBucketPath, parentOf } from "./paths.js";
import { storeOf } from "./store.js";
import type { Listing, Stored } from "./types.js";

/** Tells what is at many paths, on disk or in buckets. Below a folder that it has listed, that takes no request. */
export class Survey {
  private readonly listed = new Map<string, { listing: Listing; isShallow: boolean }>();
  private readonly signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  async list(folder: string, isShallow = false): Promise<Listing> {
    const listing = await storeOf(folder, this.signal).list(folder, isShallow);
    this.listed.set(absolutePath(folder), { listing, isShallow });
    return listing;
  }

  /** Nothing is at a path on disk that cannot be reached. In a bucket, only a listing shows a folder. */
  async stat(path: string): Promise<Stored | undefined> {
    if (!isBucketPath(path)) return attempt(() => diskListing.stat(path));
    for (let below = path; parentOf(below) !== below; below = parentOf(below)) {
      const known = this.listed.get(parentOf(below));
      if (known && (below === path || !known.isShallow)) return known.listing.stat(path);
    }
    return storeOf(path, this.signal).stat(path, true);
  }
}
