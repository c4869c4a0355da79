// For loaders that cannot require an ES module, such as Jest's. Node itself takes the ES modules either way.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

/** Copies the entries of dist and all that they import, file for file, so that they still share their chunks. */
export function buildCommonJs(entries: string[]): void {
  mkdirSync("dist/cjs");
  const files = new Set(entries);
  for (const file of files) {
    const source = readFileSync(`dist/${file}`, "utf8");
    for (const [, imported] of source.matchAll(/(?:from |import[ (])"\.\/([\w-]+\.js)"/g)) files.add(imported);
    const required = source
      .replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, "Promise.resolve().then(() => require($1))")
      // Worker files stay where they are, one folder up.
      .replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__dirname).href');
    writeFileSync(`dist/cjs/${file}`, transformSync(required, { format: "cjs", platform: "node" }).code);
  }
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
  cpSync("dist/types", "dist/cjs/types", { recursive: true });
}
