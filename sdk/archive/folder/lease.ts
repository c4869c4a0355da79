// A lease is a folder that a process keeps while it writes results. It is both the lock and the place for unfinished
// files, so clearing away a dead process's lease also clears its litter, and a process wrongly taken for dead has
// nothing left to publish.
import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, readlinkSync, rmSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { throwIfAborted } from "../../errors/abort.js";
import { EegDepthError } from "../../errors/error.js";
import { attempt, namesIn, shortHash, statIfThere, systemCode, writing } from "../files.js";

const HEARTBEAT_MS = 500;
const SILENT_FOR_DEAD_MS = 30_000;

export interface Lease {
  /** A new path for an unfinished file, on the same file system as the results. */
  temporaryPath(): string;
  release(): void;
}

/** The same for processes that can see each other's ids. Containers may share a host name, but not these. */
function processSpace(): string {
  const boot = attempt(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  return shortHash([hostname(), boot, attempt(() => readlinkSync("/proc/self/ns/pid"))].join()).slice(0, 12);
}

function hasExited(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "ESRCH";
  }
  const isZombie = /\) Z /.test(attempt(() => readFileSync(`/proc/${pid}/stat`, "utf8")) ?? "");
  return isZombie;
}

const lastBeat = (path: string): number | undefined => statIfThere(path)?.mtimeMs;

function remove(path: string): void {
  // Whatever cannot be removed now falls silent, and a later run removes it.
  attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
}

/** The leases whose holders may be alive. The others are cleared away. */
function livingLeases(folder: string, space: string): string[] {
  return namesIn(folder).filter((name) => {
    const [, holderSpace, pid] = name.split("-");
    const silence = Date.now() - (lastBeat(join(folder, name)) ?? Date.now());
    const dead = silence > SILENT_FOR_DEAD_MS || (holderSpace === space && hasExited(Number(pid)));
    if (dead) remove(join(folder, name));
    return !dead;
  });
}

function hold(path: string): Lease {
  const beat = (): void => attempt(() => utimesSync(path, new Date(), new Date()));
  const heart = setInterval(beat, HEARTBEAT_MS).unref();
  let files = 0;
  return {
    temporaryPath: () => join(path, String(files++)),
    release() {
      clearInterval(heart);
      remove(path);
    },
  };
}

/**
 * Takes a lease in `folder`, which only holders of the same `team` may share. A rival that shows signs of life is a
 * `locked` error; one on another machine that has fallen silent is waited out.
 */
export async function takeLease(folder: string, shownAs: string, team?: string, signal?: AbortSignal): Promise<Lease> {
  const space = processSpace();
  const nonce = randomBytes(8).toString("hex");
  const prefix = `${team ?? nonce}-`;
  const path = join(folder, `${prefix}${space}-${process.pid}-${nonce}`);
  const rivals = (): string[] => livingLeases(folder, space).filter((name) => !name.startsWith(prefix));
  for (;;) {
    // Announce first, then look: of two that start together, at least one sees the other.
    writing(shownAs, () => mkdirSync(path, { recursive: true }));
    const [rival] = rivals();
    if (rival === undefined) return hold(path);
    remove(path);
    const seen = lastBeat(join(folder, rival));
    do {
      await sleep(50 + 100 * Math.random());
      throwIfAborted(signal);
      if ((lastBeat(join(folder, rival)) ?? seen) !== seen) {
        const message = `Another run (process ${rival.split("-")[2]}) is writing to ${shownAs}. Let it finish, or choose another folder.`;
        throw new EegDepthError("locked", message);
      }
    } while (rivals().includes(rival));
  }
}
