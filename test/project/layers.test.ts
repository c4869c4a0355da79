import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../support/command.js";

/** A file imports from its own layer and from those before it. */
const LAYERS =
  `errors store bindings signal formats engine quality measures simulation scoring shape results analysis report pool
  archive viewer cli entries`.split(/\s+/);
/** Only these may import Node. */
const NODE_ONLY = [
  "sdk/archive/",
  "sdk/cli/",
  "sdk/formats/open-node.ts",
  "sdk/formats/sources/file.ts",
  "sdk/pool/cpu-quota.ts",
  "sdk/pool/heap-limit.ts",
  "sdk/formats/sources/object.ts",
  "sdk/pool/piscina.ts",
  "sdk/pool/serve.ts",
  "sdk/pool/shipped.ts",
  "sdk/pool/node.ts",
  "sdk/results/",
  "sdk/store/",
  "sdk/viewer/server.ts",
];

const files = ["bindings", "sdk"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`.replaceAll("\\", "/")))
  .filter((path) => path.endsWith(".ts") && !path.includes("/generated/"));

const imports = files.flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g)].map(([, name]) => ({
    file,
    target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
  })),
);

const layerOf = (path) => (path.startsWith("bindings/") ? "bindings" : /^sdk\/(\w+)\//.exec(path)?.[1]);
const rankOf = (path) => LAYERS.indexOf(layerOf(path));

function circlesIn(edges) {
  const targets = new Map();
  for (const { file, target } of edges)
    targets.set(file, [...(targets.get(file) ?? []), target.replace(/\.js$/, ".ts")]);
  const done = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) return [[...trail.slice(trail.indexOf(file)), file].join(" → ")];
    if (done.has(file)) return [];
    done.add(file);
    return (targets.get(file) ?? []).flatMap((target) => visit(target, [...trail, file]));
  }
  return [...targets.keys()].flatMap((file) => visit(file, []));
}

describe("imports", () => {
  it("are in folders whose place in the order is known", () => {
    expect(new Set(files.map(layerOf))).toEqual(new Set([...LAYERS, undefined]));
  });

  it("run one way", () => {
    expect(imports.filter(({ file, target }) => rankOf(target) > rankOf(file))).toEqual([]);
  });

  it("make no circle, not even of types", () => {
    expect(
      circlesIn([
        { file: "a.ts", target: "b.js" },
        { file: "b.ts", target: "a.js" },
      ]),
    ).toEqual(["a.ts → b.ts → a.ts"]);
    expect(circlesIn(imports)).toEqual([]);
  });

  it("tell the engine of no measure and no report", () => {
    const fromEngine = imports.filter(({ file }) => layerOf(file) === "engine");
    expect(fromEngine.length).toBeGreaterThan(0);
    expect(fromEngine.filter(({ target }) => ["measures", "report"].includes(layerOf(target)))).toEqual([]);
  });

  it("keep Node out of what browsers share", () => {
    const fromNode = imports.filter(({ target }) => target.startsWith("node:") || target === "piscina");
    expect(fromNode.length).toBeGreaterThan(0);
    expect(fromNode.filter(({ file }) => !NODE_ONLY.some((start) => file.startsWith(start)))).toEqual([]);
  });
});

describe("the kernels' memory", () => {
  const copy = scratchFolder();
  const isOutside = (file) => layerOf(file) !== "bindings";
  /** The raw calls, and the three ways to come by an address. */
  const RAW = /\bkernels\(\)|import \{[^}]*\b(kernels|addressOf)\b[^}]*\} from "[./]*bindings\/|\bnew Rows\(/;

  it("is imported by the bindings alone", () => {
    const users = imports
      .filter(({ target }) => /^bindings\/(memory|generated\/)/.test(target))
      .map(({ file }) => file);
    expect(users.length).toBeGreaterThan(0);
    expect(users.filter(isOutside)).toEqual([]);
  });

  it("is addressed by the bindings alone", () => {
    const users = files.filter((file) => RAW.test(readFileSync(file, "utf8")));
    expect(users.length).toBeGreaterThan(0);
    expect(users.filter(isOutside)).toEqual([]);
  });

  // Only the compiler knows which `.start` is that of a `Rows`. With the field renamed, it names each use.
  it("has no place in it read from a Rows elsewhere", () => {
    for (const path of ["bindings", "sdk", "package.json", "tsconfig.json"])
      cpSync(path, join(copy, path), { recursive: true });
    symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
    const rows = join(copy, "bindings/rows.ts");
    writeFileSync(rows, readFileSync(rows, "utf8").replace(/^ {2}start: number/m, "  hidden: number"));
    const { stdout } = spawnSync("npx tsc --noEmit", { cwd: copy, shell: true, encoding: "utf8" });
    const users = [...stdout.matchAll(/^([^(\n]+)\(.*'start'/gm)].map(([, file]) => file);
    expect(users.length).toBeGreaterThan(0);
    expect(users.filter(isOutside)).toEqual([]);
  });
});
