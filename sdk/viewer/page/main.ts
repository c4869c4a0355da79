// The viewer's script: it connects the page's controls.
import { readAddress } from "./address.js";
import { askForm, field, listOf } from "./dialog.js";
import { byId } from "./screen.js";
import { Viewer } from "./viewer.js";
import "./viewer.css";

const viewer = new Viewer();
const { screen, session } = viewer;

const showFailure = (error?: Error): void => screen.showError(error?.message ?? String(error));
const isJson = ({ name }: File): boolean => /\.json$/i.test(name);
const mayBeTable = ({ name }: File): boolean => /\.(csv|tsv|txt|xlsx|jsonl|parquet)$/i.test(name);

async function add(files: File[]): Promise<void> {
  await viewer.addSettings(files.filter(isJson));
  await viewer.addTables(files.filter((file) => !isJson(file)).map((file) => ({ file, options: {} })));
}

/** Text may hold events or EEG, and only the user knows which was meant. */
async function drop(files: File[]): Promise<void> {
  if (files.every(isJson)) return add(files);
  if (!screen.hasCharts || !files.every((file) => mayBeTable(file) || isJson(file))) return viewer.open(files);
  const uses = Object.entries({ beside: "A table beside this recording", instead: "Another recording" });
  const form = await askForm(files.map(({ name }) => name).join(", "), [field("Open as", listOf("use", uses))], "Open");
  if (form) await (form.get("use") === "beside" ? add(files) : viewer.open(files));
}

async function openFromAddress(): Promise<void> {
  const { source, options, settings, tables } = await readAddress();
  await viewer.readSettings(settings);
  await viewer.open(source, options, tables);
}

function connectPicker(id: string, buttons: string[], take: (files: File[]) => Promise<void>): void {
  const picker = byId<HTMLInputElement>(id);
  for (const button of buttons) byId(button).onclick = () => picker.click();
  picker.onchange = () => {
    take([...(picker.files ?? [])]).catch(showFailure);
    picker.value = "";
  };
}

const channels = byId<HTMLSelectElement>("channel");
connectPicker("files", ["open", "browse"], (files) => viewer.open(files));
connectPicker("additions", ["add"], add);
byId("simulated").onclick = () => viewer.open("simulated");
byId("cancel").onclick = () => session.cancel();
byId("dismiss").onclick = () => byId("error").toggleAttribute("hidden");
byId("file-options").onclick = () => viewer.changeOptions();
byId("choose-measures").onclick = () => viewer.changeSettings();
byId("download").onclick = () => viewer.saveTable();
byId("save-marks").onclick = () => viewer.saveMarks();
channels.onchange = () => viewer.load({ channel: Number(channels.value) });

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
  } else drop([...files]).catch(showFailure);
};

addEventListener("beforeunload", (event) => viewer.book.hasUnsaved && event.preventDefault());
addEventListener("unhandledrejection", ({ reason }) => showFailure(reason));
addEventListener("error", ({ message }) => screen.showError(message));
addEventListener("hashchange", () => openFromAddress().catch(showFailure));
// This also starts the worker while the user looks for a file.
void session.worker.run("choices", undefined).then(({ formats }) => byId("formats").prepend(`${formats.join(", ")}. `));
openFromAddress().catch(showFailure);
