// The page's side of the worker: one recording at a time, and only the latest request counts.
import type { OpenOptions } from "../../formats/types.js";
import { VIEWER_WORKER } from "../../generated/viewer-worker.js";
import type { OnProgress } from "../../pool/jobs.js";
import { Scheduler } from "../../pool/scheduler.js";
import { WebExecutor, workerFromText } from "../../pool/web/executor.js";
import type { ScoreSettings } from "../../scoring/types.js";
import type { Opened, Source, ViewerTasks } from "../tasks.js";

export interface Request {
  source: Source;
  options: OpenOptions;
  /** By default, the first that is or may be EEG. */
  channel?: number;
  settings: ScoreSettings;
}

export type ViewerWorker = Scheduler<ViewerTasks>;

export type Scored = Awaited<ReturnType<Session["score"]>>;

export class Session {
  readonly worker: ViewerWorker = new Scheduler(new WebExecutor(1, () => workerFromText(VIEWER_WORKER)));
  private working: AbortController | undefined;
  private held: { request: Request; opened: Opened } | undefined;

  /** Ends the worker if it is busy, and with it the open recording. */
  cancel(): void {
    if (!this.working) return;
    this.working.abort();
    this.working = undefined;
    this.held = undefined;
  }

  /** `onOpened` hears of the recording before its scoring starts. */
  async score(request: Request, onOpened: (opened: Opened, channel?: number) => void, report: OnProgress) {
    this.cancel();
    const working = new AbortController();
    this.working = working;
    try {
      const opened = await this.open(request, working.signal);
      const channel = request.channel ?? opened.first;
      onOpened(opened, channel);
      const scores = await this.worker.run("score", { channel, settings: request.settings }, working.signal, report);
      return { opened, ...scores };
    } finally {
      if (this.working === working) this.working = undefined;
    }
  }

  private async open(request: Request, signal: AbortSignal): Promise<Opened> {
    const { source, options } = request;
    if (this.held?.request.source === source && this.held.request.options === options) return this.held.opened;
    this.held = undefined;
    const opened = await this.worker.run("open", { source, options }, signal);
    this.held = { request, opened };
    return opened;
  }
}
