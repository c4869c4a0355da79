// What the user can ask of the viewer, and what it keeps between requests.
import type { EegDepthError } from "../../errors/error.js";
import type { OpenOptions } from "../../formats/types.js";
import { saveFile } from "../../report/charts/save.js";
import { View } from "../../report/charts/view.js";
import { settingsInWords } from "../../report/text.js";
import type { Overlay } from "../overlay.js";
import type { Source } from "../tasks.js";
import { viewerCharts } from "./charts.js";
import type { EegChoices } from "./eeg-source.js";
import { askFileOptions, optionsFor, type Problem } from "./file-options.js";
import { MarkBook } from "./mark-book.js";
import { askSettings } from "./measure-options.js";
import { Screen } from "./screen.js";
import { type Request, type Scored, Session } from "./session.js";
import { type AddedTable, openTable } from "./tables.js";

const SIMULATED_NOTE = "synthetic signal, not a patient";

export class Viewer {
  readonly screen = new Screen();
  readonly session = new Session();
  readonly book = new MarkBook(() => {
    this.screen.showMarks(this.book);
    this.view?.changed();
  });
  private request: Request = { source: [], options: {}, settings: {} };
  /** The latest of this recording, which stays while the next is being scored. */
  private scored: Scored | undefined;
  private view: View | undefined;
  private choices: EegChoices = { conditioned: true };
  /** By the name of their file. */
  private readonly tables = new Map<string, AddedTable>();
  /** Tables that came with the recording, to be opened once it is scored. */
  private waiting: AddedTable[] = [];

  /** Settings carry over to the next recording. Marks and tables do not. */
  async open(source: Source, options: OpenOptions = {}, tables: AddedTable[] = []): Promise<void> {
    if (source.length === 0) return;
    if (this.book.hasUnsaved && !confirm("Your marks are not saved. Open another recording, and lose them?")) return;
    document.querySelector("dialog")?.close();
    this.book.clear();
    this.tables.clear();
    this.waiting = tables;
    this.scored = this.view = undefined;
    await this.load({ source, options, channel: undefined });
  }

  async load(change: Partial<Request>): Promise<void> {
    const { screen } = this;
    const request = { ...this.request, ...change };
    const reopens = change.source !== undefined || change.options !== undefined;
    this.request = request;
    screen.showOpening(!reopens);
    // The same index may be another channel.
    if (reopens) this.choices.channels = undefined;
    const notes = [...(request.source === "simulated" ? [SIMULATED_NOTE] : []), ...settingsInWords(request.settings)];
    try {
      this.scored = await this.session.score(
        request,
        (opened, channel) => screen.showOpened(opened, channel, notes),
        (fraction) => screen.showProgress(fraction),
      );
      await this.showCharts();
      const doubt = this.scored.warnings.find((warning) => optionsFor(warning).length > 0);
      if (doubt && reopens) await this.changeOptions(doubt);
    } catch (error) {
      if (this.request !== request) return;
      const { code, message } = error as EegDepthError;
      screen.showWelcome(code === "aborted" ? "Cancelled." : "");
      if (code === "aborted") return;
      screen.showError(message);
      if (optionsFor({ code, message }).length > 0) await this.changeOptions({ code, message });
      return;
    }
    await this.addTables(this.waiting.splice(0), false);
  }

  async changeOptions(problem?: Problem): Promise<void> {
    const options = await askFileOptions(this.request.options, problem);
    // Other options may give other channels, so only a unit, which is asked of the chosen one, leaves it chosen.
    const channel = problem?.code === "needs-unit" ? this.request.channel : undefined;
    if (options) await this.load({ options, channel });
  }

  async changeSettings(): Promise<void> {
    const settings = await askSettings(this.session.worker, this.request.settings);
    if (settings) await this.load({ settings });
  }

  /** Takes models and settings for whatever is scored next. If one file is wrong, none is taken. */
  async readSettings(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    let { settings } = this.request;
    for (const file of files) settings = await this.session.worker.run("settingsFile", { file, current: settings });
    this.request = { ...this.request, settings };
  }

  /** Scores again with these models or settings, if there is something to score. */
  async addSettings(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    await this.readSettings(files);
    if (this.request.source.length > 0) await this.load({});
    else this.screen.showWelcome(`The next recording will be scored with ${files.map(({ name }) => name).join(", ")}.`);
  }

  /** A table takes the place of one with its name. Saved marks join the book. */
  async addTables(tables: readonly AddedTable[], asksPatient = true): Promise<void> {
    for (const given of tables) {
      if (!this.screen.hasCharts) throw new Error(`Open a recording first, and then ${given.file.name} beside it.`);
      const opened = await openTable(this.session.worker, given, asksPatient);
      if (!opened) continue;
      const marks = opened.overlays.flatMap((overlay) => overlay.marks);
      if (marks.length > 0) this.book.merge(marks);
      else this.tables.set(given.file.name, opened.table);
      await this.showCharts();
    }
  }

  async saveTable(): Promise<void> {
    const file = await this.session.worker.run("table", undefined);
    saveFile(file, file.name);
  }

  async saveMarks(): Promise<void> {
    const { marks } = this.book;
    const file = await this.session.worker.run("marksFile", { name: this.scored?.opened.name ?? "", marks });
    saveFile(file, file.name);
    this.book.noteSaved(marks);
  }

  private async showCharts(): Promise<void> {
    const { scored, request, choices, book, session } = this;
    const overlays: Overlay[] = [];
    const failures: Problem[] = [];
    for (const table of this.tables.values()) {
      // Other file options may give the recording another length, which a table then no longer fits.
      await session.worker.run("overlays", table).then(
        (found) => overlays.push(...found),
        (error) => failures.push(error),
      );
    }
    if (!scored || this.request !== request) return;
    const { timeline, opened } = scored;
    const view = this.view?.isOf(timeline) ? this.view : new View(timeline, opened.startTime);
    this.view = view;
    this.screen.showCharts(
      () => viewerCharts({ worker: session.worker, scored, overlays, view, choices, book }),
      [...scored.warnings, ...overlays.flatMap(({ warnings }) => warnings), ...failures],
    );
  }
}
