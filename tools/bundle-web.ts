// Bundles a script for browsers into text, which a page or a Blob then carries inside it.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type Metafile } from "esbuild";
import type { Assets } from "../sdk/report/document.js";

/** The oldest engines with WebAssembly SIMD and everything else that the code calls. */
export const FOR_BROWSERS = { bundle: true, platform: "browser", target: "es2022" } satisfies BuildOptions;

const sha256 = (text: string): string => createHash("sha256").update(text).digest("base64");

/** The licence of each library that went into a bundle, as those licences ask. */
export function licencesOf({ outputs }: Metafile): string {
  const used = Object.values(outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const folders = used.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 && !path.endsWith(".css") ? (/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []) : [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file to ship with it.`);
    const text = readFileSync(`${folder}/${file}`, "utf8").replace(/\s+/g, " ").trim();
    return `/*! ${folder.replace(/^.*node_modules\//, "")}: ${text} */\n`;
  });
  return notices.join("");
}

export async function bundleWeb(entry: string, external: string[] = []): Promise<Assets> {
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSERS,
    entryPoints: [entry],
    external,
    format: "iife",
    // h5wasm asks for its own address, which a worker has under this name.
    define: { "import.meta.url": "location.href" },
    minify: true,
    legalComments: "none",
    metafile: true,
    write: false,
    outdir: "dist",
  });
  const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "";
  const [script, style] = [textOf(".js") + licencesOf(metafile), textOf(".css")];
  return { script, scriptHash: sha256(script), style, styleHash: sha256(style) };
}

/** Writes a module of sdk/generated that exports one constant. */
export function writeConstant(file: string, name: string, value: string | object): void {
  const type = typeof value === "string" ? ": string" : "";
  mkdirSync("sdk/generated", { recursive: true });
  writeFileSync(
    `sdk/generated/${file}.ts`,
    `// Written by the build.\nexport const ${name}${type} = ${JSON.stringify(value)};\n`,
  );
}
