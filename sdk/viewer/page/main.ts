// The viewer's script: it turns what the user does into requests, and shows what comes of them.
import type { EegDepthError } from "../../errors/error.js";
import type { OpenOptions } from "../../formats/types.js";
import type { EegSource } from "../../report/charts/eeg-panel.js";
import { saveFile } from "../../report/charts/save.js";
import { settingsInWords } from "../../report/text.js";
import type { Source } from "../tasks.js";
import { askFileOptions, optionsFor, optionsFrom, type Problem } from "./file-options.js";
import { askSettings } from "./measure-options.js";
import { byId, Screen } from "./screen.js";
import { type Request, Session } from "./session.js";
import "./viewer.css";

const SIMULATED_NOTE = "synthetic signal, not a patient";

const screen = new Screen();
const session = new Session();
let request: Request = { source: [], options: {}, settings: {} };

const eeg: EegSource = {
  title: "EEG at the cursor",
  read: async (end) => ({ excerpt: await session.worker.run("excerpt", end), end }),
};

async function load(change: Partial<Request>): Promise<void> {
  const mine = { ...request, ...change };
  screen.showOpening(!change.source && !change.options);
  request = mine;
  const notes = [...(mine.source === "simulated" ? [SIMULATED_NOTE] : []), ...settingsInWords(mine.settings)];
  try {
    const { timeline, warnings } = await session.score(
      mine,
      (opened, channel) => screen.showOpened(opened, channel, notes),
      (fraction) => screen.showProgress(fraction),
    );
    screen.showScores(timeline, warnings, eeg);
    const doubt = warnings.find((warning) => optionsFor(warning).length > 0);
    if (doubt && (change.source || change.options)) await changeOptions(doubt);
  } catch (error) {
    if (request !== mine) return;
    const { code, message } = error as EegDepthError;
    screen.showWelcome(code === "aborted" ? "Cancelled." : "");
    if (code === "aborted") return;
    screen.showError(message);
    if (optionsFor({ code, message }).length > 0) await changeOptions({ code, message });
  }
}

function open(source: Source, options: OpenOptions = {}): void {
  document.querySelector("dialog")?.close();
  if (source.length > 0) void load({ source, options, channel: undefined });
}

async function changeOptions(problem?: Problem): Promise<void> {
  const options = await askFileOptions(request.options, problem);
  // Other options may give other channels, so only a unit, which is asked of the chosen one, leaves it chosen.
  if (options) await load({ options, channel: problem?.code === "needs-unit" ? request.channel : undefined });
}

async function changeSettings(): Promise<void> {
  const settings = await askSettings(await session.worker.run("choices", undefined), request.settings);
  if (settings) await load({ settings });
}

async function download(): Promise<void> {
  const file = await session.worker.run("table", undefined);
  saveFile(file, file.name);
}

/** The part of an address after # never reaches a server: #file=case.edf&sampleRate=128 */
function openFromAddress(): void {
  const given = new URLSearchParams(location.hash.slice(1));
  const urls = given.getAll("file").map((file) => new URL(file, location.href));
  if (urls.some(({ origin, protocol }) => origin !== location.origin || !protocol.startsWith("http"))) {
    screen.showError("This page opens only files from its own server. Save the file and drop it here.");
  } else open(urls.map(String), optionsFrom(given));
}

const picker = byId<HTMLInputElement>("files");
const channels = byId<HTMLSelectElement>("channel");
byId("open").onclick = byId("browse").onclick = () => picker.click();
byId("simulated").onclick = () => open("simulated");
byId("cancel").onclick = () => session.cancel();
byId("file-options").onclick = () => changeOptions();
byId("choose-measures").onclick = changeSettings;
byId("download").onclick = download;
channels.onchange = () => load({ channel: Number(channels.value) });
picker.onchange = () => {
  open([...(picker.files ?? [])]);
  picker.value = "";
};

document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  const { files = [], items = [] } = event.dataTransfer ?? {};
  if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
    screen.showError("That is a folder. Drop the files of one recording.");
  } else open([...files]);
};

addEventListener("unhandledrejection", ({ reason }) => screen.showError(reason?.message ?? String(reason)));
addEventListener("error", ({ message }) => screen.showError(message));
addEventListener("hashchange", openFromAddress);
openFromAddress();
