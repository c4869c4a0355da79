// A lease is a mark that a process keeps fresh while it writes results. Of two that would write different things,
// one gives way.
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { throwIfAborted } from "../../errors/abort.js";
import { EegDepthError } from "../../errors/error.js";
import { hasExited, processTag } from "../processes.js";
import { type LeaseMarks, leaseMarks } from "./lease-marks.js";

const SILENT_FOR_DEAD_MS = 30_000;
/** A holder that has been silent this long, half way to dead, makes sure of its lease before it writes. */
const SILENT_FOR_DOUBT_MS = SILENT_FOR_DEAD_MS / 2;
/** Looks at a rival come at random times, so that two that gave way to each other do not meet again. */
const MEAN_LOOK_MS = 100;

export interface Lease {
  /** A new path for an unfinished file, from which the results' store can move it in. */
  temporaryPath(): string;
  /** Throws if the holder has been taken for dead, as after a long outage or sleep. */
  confirm(): Promise<void>;
  release(): Promise<void>;
}

const teamOf = (name: string): string => name.split("-")[0];

function isOfExitedProcess(name: string): boolean {
  const [, space, pid] = name.split("-");
  return hasExited(space, pid);
}

interface Rival {
  name: string;
  lastBeat: number;
  /** For how many more milliseconds it may be silent. */
  grace: number;
}

/** Clears away the leases of the dead. `own` has just been written, and so tells the time by the store's clock. */
async function rivalOf(marks: LeaseMarks, own: string): Promise<Rival | undefined> {
  const beats = await marks.lastBeats();
  const now = beats.get(own) ?? Date.now();
  let rival: Rival | undefined;
  for (const [name, lastBeat] of beats) {
    const grace = SILENT_FOR_DEAD_MS - (now - lastBeat);
    if (grace < 0 || isOfExitedProcess(name)) await marks.remove(name);
    else if (teamOf(name) !== teamOf(own)) rival ??= { name, lastBeat, grace };
  }
  return rival;
}

/** Whether the rival shows a sign of life before it leaves, or its grace runs out. */
async function isAlive(marks: LeaseMarks, { name, lastBeat, grace }: Rival, signal?: AbortSignal): Promise<boolean> {
  const deadline = performance.now() + grace;
  do {
    await sleep(MEAN_LOOK_MS * (0.5 + Math.random()));
    throwIfAborted(signal);
    const beat = (await marks.lastBeats()).get(name);
    if (beat !== lastBeat) return beat !== undefined;
  } while (performance.now() < deadline && !isOfExitedProcess(name));
  return false;
}

function hold(marks: LeaseMarks, name: string, shownAs: string, announced: number): Lease {
  const scratch = marks.scratch(name);
  let lastBeat = announced;
  let beating: Promise<void> | undefined;
  let regaining: Promise<void> | undefined;
  let isHeld = true;
  const isInDoubt = (): boolean => Date.now() - lastBeat > SILENT_FOR_DOUBT_MS;

  async function beat(signal?: AbortSignal): Promise<void> {
    const started = Date.now();
    await marks.beat(name, signal);
    lastBeat = started;
  }

  /** A beat would bring back a mark that a rival has cleared away, so this looks before it and after. */
  async function regain(): Promise<void> {
    isHeld &&= (await marks.lastBeats()).has(name);
    if (isHeld) await beat();
    isHeld &&= !(await rivalOf(marks, name));
  }

  async function confirm(): Promise<void> {
    if (isHeld && isInDoubt()) {
      regaining ??= regain().finally(() => {
        regaining = undefined;
      });
    }
    await regaining;
    if (!isHeld) throw new EegDepthError("locked", `Another run took over ${shownAs} while this one was held up.`);
  }

  function keepFresh(): void {
    if (!isHeld) return;
    if (isInDoubt()) return void confirm().catch(() => {});
    beating = beat(AbortSignal.timeout(marks.beatMs)).catch(() => {});
  }

  const heart = setInterval(keepFresh, marks.beatMs).unref();
  return {
    temporaryPath: scratch.temporaryPath,
    confirm,
    async release() {
      isHeld = false;
      clearInterval(heart);
      await beating;
      scratch.remove();
      await marks.remove(name);
    },
  };
}

/**
 * Takes a lease in `folder`, which only holders of the same `team` may share. A rival that shows signs of life is a
 * `locked` error; one on another machine that has fallen silent is waited out.
 */
export async function takeLease(folder: string, shownAs: string, team?: string, signal?: AbortSignal): Promise<Lease> {
  const marks = leaseMarks(folder, shownAs, signal);
  const nonce = randomBytes(8).toString("hex");
  const name = `${team ?? nonce}-${processTag()}-${nonce}`;
  for (;;) {
    // Announce first, then look: of two that start together, at least one sees the other.
    const announced = Date.now();
    await marks.announce(name);
    const rival = await rivalOf(marks, name);
    if (!rival) return hold(marks, name, shownAs, announced);
    await marks.remove(name);
    if (await isAlive(marks, rival, signal)) {
      const message = `Another run (process ${rival.name.split("-")[2]}) is writing to ${shownAs}. Let it finish, or choose another folder.`;
      throw new EegDepthError("locked", message);
    }
  }
}
