// The viewer's script: it connects the page's controls.
import { readAddress } from "./address.js";
import { byId } from "./screen.js";
import { Viewer } from "./viewer.js";
import "./viewer.css";

const viewer = new Viewer();
const { screen, session } = viewer;

const isJson = ({ name }: File): boolean => /\.json$/i.test(name);

async function add(files: File[]): Promise<void> {
  await viewer.addSettings(files.filter(isJson));
}

async function drop(files: File[]): Promise<void> {
  await (files.every(isJson) ? add(files) : viewer.open(files));
}

async function openFromAddress(): Promise<void> {
  const { source, options, settings } = await readAddress();
  await viewer.readSettings(settings);
  await viewer.open(source, options);
}

function connectPicker(id: string, buttons: string[], take: (files: File[]) => Promise<void>): void {
  const picker = byId<HTMLInputElement>(id);
  for (const button of buttons) byId(button).onclick = () => picker.click();
  picker.onchange = () => {
    void take([...(picker.files ?? [])]);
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
  } else void drop([...files]);
};

addEventListener("beforeunload", (event) => viewer.book.hasUnsaved && event.preventDefault());
addEventListener("unhandledrejection", ({ reason }) => screen.showError(reason?.message ?? String(reason)));
addEventListener("error", ({ message }) => screen.showError(message));
addEventListener("hashchange", openFromAddress);
// This also starts the worker while the user looks for a file.
void session.worker.run("choices", undefined).then(({ formats }) => byId("formats").prepend(`${formats.join(", ")}. `));
void openFromAddress();
