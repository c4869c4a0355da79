// What a lease is made of, on a disk and in a bucket.
import { mkdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../../store/disk.js";
import { attempt, cannotWrite, writing } from "../../store/failures.js";
import { isBucketPath, joinPath } from "../../store/paths.js";
import { storeOf } from "../../store/store.js";
import { removeFolder, type Scratch, scratchFolder } from "../scratch.js";

export interface LeaseMarks {
  readonly beatMs: number;
  announce(name: string): Promise<void>;
  beat(name: string, signal?: AbortSignal): Promise<void>;
  /** By holder, in milliseconds since 1970. */
  lastBeats(): Promise<Map<string, number>>;
  /** Never fails: a mark that stays falls silent, and a later run removes it. */
  remove(name: string): Promise<void>;
  scratch(name: string): Scratch;
}

const DISK_BEAT_MS = 500;
/** Each is a request that is paid for. */
const BUCKET_BEAT_MS = 3000;
/** A run that is ending does not wait out an outage. */
const BUCKET_REMOVAL_MS = 2000;

async function lastBeats(folder: string, signal?: AbortSignal): Promise<Map<string, number>> {
  const listing = await storeOf(folder, signal).list(folder, true);
  return new Map(
    listing.names(folder).flatMap((name) => {
      const mark = listing.stat(joinPath(folder, name));
      return mark ? [[name, mark.modified]] : [];
    }),
  );
}

/**
 * A mark is a folder, which also holds the unfinished files. So clearing away a dead process's lease clears its
 * litter, and a process wrongly taken for dead has nothing left to publish.
 */
function diskMarks(folder: string, shownAs: string): LeaseMarks {
  return {
    beatMs: DISK_BEAT_MS,
    async announce(name) {
      await makeFolder(folder).catch((cause) => Promise.reject(cannotWrite(shownAs, cause)));
      writing(shownAs, () => mkdirSync(join(folder, name)));
    },
    beat: async (name) => attempt(() => utimesSync(join(folder, name), new Date(), new Date())),
    lastBeats: () => lastBeats(folder),
    remove: async (name) => removeFolder(join(folder, name)),
    scratch(name) {
      let files = 0;
      return { temporaryPath: () => join(folder, name, String(files++)), remove() {} };
    },
  };
}

/** A mark is an empty object, written again for each beat. */
function bucketMarks(folder: string, signal?: AbortSignal): LeaseMarks {
  const write = (name: string, until = signal): Promise<void> =>
    storeOf(folder, until).write(joinPath(folder, name), []);
  return {
    beatMs: BUCKET_BEAT_MS,
    announce: write,
    beat: write,
    lastBeats: () => lastBeats(folder, signal),
    remove: (name) =>
      storeOf(folder, AbortSignal.timeout(BUCKET_REMOVAL_MS))
        .remove(joinPath(folder, name))
        .catch(() => {}),
    scratch: scratchFolder,
  };
}

export const leaseMarks = (folder: string, shownAs: string, signal?: AbortSignal): LeaseMarks =>
  isBucketPath(folder) ? bucketMarks(folder, signal) : diskMarks(folder, shownAs);
