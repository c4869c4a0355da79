// What the page's address asks for. The part after # never reaches a server: #file=case.edf&sampleRate=128
import type { OpenOptions } from "../../formats/types.js";
import { optionsFrom } from "./file-options.js";
import { type AddedTable, tableOptionsFrom } from "./tables.js";

export interface Address {
  source: string[];
  options: OpenOptions;
  /** Models and settings. */
  settings: File[];
  tables: AddedTable[];
}

async function fetchFile(url: URL): Promise<File> {
  const name = decodeURIComponent(url.pathname.split("/").at(-1) ?? "");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${name} cannot be read: the server answered ${response.status}.`);
  return new File([await response.blob()], name);
}

export async function readAddress(): Promise<Address> {
  const given = new URLSearchParams(location.hash.slice(1));
  const urlsOf = (key: string): URL[] => given.getAll(key).map((path) => new URL(path, location.href));
  const files = urlsOf("file");
  const settings = urlsOf("settings");
  const tables = urlsOf("table");
  const isOwn = ({ origin, protocol }: URL): boolean => origin === location.origin && protocol.startsWith("http");
  if (![...files, ...settings, ...tables].every(isOwn)) {
    throw new Error("This page opens only files from its own server. Save the file and drop it here.");
  }
  return {
    source: files.map(String),
    options: optionsFrom(given),
    settings: await Promise.all(settings.map(fetchFile)),
    tables: await Promise.all(
      tables.map(async (url) => ({ file: await fetchFile(url), options: tableOptionsFrom(given) })),
    ),
  };
}
