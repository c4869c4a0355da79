// The results folders that a worker holds. Jobs that follow each other share a lease, which in a bucket costs requests.
import { ResultsFolder } from "../folder/results-folder.js";

/** Long enough for the next job to arrive, and too short to turn another run away. */
const LINGER_MS = 100;

interface Held {
  folder: Promise<ResultsFolder>;
  users: number;
  lingering?: NodeJS.Timeout;
}

export class HeldFolders {
  private readonly held = new Map<string, Held>();
  private readonly closing = new Set<Promise<void>>();
  private readonly signal: AbortSignal;

  constructor(signal: AbortSignal) {
    this.signal = signal;
  }

  async use<Result>(out: string, team: string, work: (folder: ResultsFolder) => Promise<Result>): Promise<Result> {
    const key = `${team} ${out}`;
    const held = this.held.get(key) ?? { folder: ResultsFolder.open(out, { team, signal: this.signal }), users: 0 };
    this.held.set(key, held);
    clearTimeout(held.lingering);
    held.users++;
    try {
      return await work(await held.folder);
    } catch (error) {
      // The lease may be lost, so later jobs take a new one.
      this.forget(key, held);
      throw error;
    } finally {
      held.users--;
      if (this.held.get(key) !== held) this.closeIfIdle(key, held);
      else if (held.users === 0) held.lingering = setTimeout(() => this.closeIfIdle(key, held), LINGER_MS);
    }
  }

  /** One that a job still uses closes when that ends. */
  async close(): Promise<void> {
    for (const [key, held] of this.held) {
      this.forget(key, held);
      this.closeIfIdle(key, held);
    }
    await Promise.allSettled(this.closing);
  }

  private forget(key: string, held: Held): void {
    clearTimeout(held.lingering);
    if (this.held.get(key) === held) this.held.delete(key);
  }

  private closeIfIdle(key: string, held: Held): void {
    if (held.users > 0) return;
    this.forget(key, held);
    const closed = held.folder.then((folder) => folder.close()).catch(() => {});
    this.closing.add(closed);
    void closed.then(() => this.closing.delete(closed));
  }
}
